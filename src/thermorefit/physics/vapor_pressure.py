"""Relations for vapor pressures and their measurement."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from chemicals.virial import BVirial_Pitzer_Curl, CVirial_Orbey_Vera

from thermorefit.physics.constants import GAS_CONSTANT
from thermorefit.physics.constants import GAS_CONSTANT as R
from thermorefit.uncertain import Number, Numbers, OneOrMany, propagate

ACENTRIC_REDUCED_TEMPERATURE = 0.7


def acentric_factor(reduced_pressure: Number) -> Number:
    """Return Pitzer's ω = −log10(p/pc) − 1, for the vapor pressure at T/Tc = 0.7.

    >>> float(acentric_factor(0.01))
    1.0
    """
    return -propagate(np.log10, reduced_pressure) - 1


def ebulliometer_uncertainty(u_T: Number, reference_slope: Number, slope: Number) -> Number:
    """Return σ(p) from the two thermometers of a comparative ebulliometer (NIPER-659, Eq. 1).

    The slopes are dp/dT of the reference fluid and of the sample, at their common pressure.
    """
    return u_T * (reference_slope**2 + slope**2) ** 0.5


def gauge_uncertainty(p: Number, relative: Number, floor: Number) -> Number:
    """Return σ(p) of a piston gauge: a share of the reading, plus a constant (NIPER-659, Eq. 2)."""
    return relative * p + floor


def clapeyron_enthalpy(T: Numbers, slope: Numbers, volume_change: Numbers) -> Numbers:
    """Return ΔH = T ΔV dp/dT (NIPER-659, Eq. 12)."""
    return T * volume_change * slope


def compression_entropy(p: OneOrMany, standard_pressure: Number) -> OneOrMany:
    """Return the molar entropy that an ideal gas gains from `p` to the standard pressure."""
    return GAS_CONSTANT * propagate(np.log, p / standard_pressure)


def third_law_pressure(T: Numbers, dH: Numbers, dS: Numbers, standard_pressure: Number) -> Numbers:
    """Return p = p° exp(−ΔG°/RT), from the standard enthalpy and entropy of sublimation in SI.

    Strictly this is the fugacity, which is lower than p by the fraction −B p / RT.
    """
    return standard_pressure * propagate(np.exp, (dS - dH / T) / GAS_CONSTANT)


@dataclass(frozen=True)
class VirialGas:
    """The coefficients of Z = 1 + B/V + C/V² at `T`, and their derivatives by temperature."""

    T: Numbers
    B: Numbers
    dB: Numbers
    C: Numbers
    dC: Numbers

    @classmethod
    def estimated(cls, T: Numbers, Tc: Number, pc: Number, omega: Number) -> Self:
        """Estimate them by corresponding states.

        B is that of Pitzer and Curl, J. Am. Chem. Soc. 79, 2369 (1957), and C that of Orbey and
        Vera, AIChE J. 29, 107 (1983).
        """
        B, dB = (BVirial_Pitzer_Curl(T, Tc, pc, omega, order) for order in (0, 1))
        C, dC, *_ = CVirial_Orbey_Vera(T, Tc, pc, omega)
        return cls(T, B, dB, C, dC)

    def volume(self, p: Numbers) -> Numbers:
        """Return the molar volume."""
        return R * self.T / p + self.B + self._third * p

    def enthalpy_imperfection(self, p: Numbers) -> Numbers:
        """Return H(ideal gas) − H(real gas) at `p`."""
        T = self.T
        return (T * self.dB - self.B) * p + (T * self._third_slope - self._third) * p**2 / 2

    def entropy_imperfection(self, p: Numbers) -> Numbers:
        """Return S(ideal gas) − S(real gas), both at `p`."""
        return self.dB * p + self._third_slope * p**2 / 2

    @property
    def _third(self) -> Numbers:
        """C′, of the series in pressure."""
        return (self.C - self.B**2) / (R * self.T)

    @property
    def _third_slope(self) -> Numbers:
        return (self.dC - 2 * self.B * self.dB) / (R * self.T) - self._third / self.T
