"""The heat capacity of a liquid and its vapor in a sealed cell (NIPER-659, Eqs. 8–10)."""

from collections.abc import Mapping
from typing import Self, cast

import numpy as np

from thermorefit.models import Model, Values
from thermorefit.models.derived.base import CurveProperty
from thermorefit.physics.heat_capacity import expansion_heat_capacity, two_phase_heat_capacity
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import Array

CURVATURE = "J/(mol*K^2)"
"""The unit of μ″."""
STEP = 0.01
"""In K, for p″ from two slopes. Its error is below 1e-7 of p″."""
_STEPS = (-STEP, 0.0, STEP)
_TINY = 1e-100  # a complex step


class TwoPhaseHeatCapacity(CurveProperty):
    """C of a sealed cell, from a vapor pressure and μ″ whose parameters it shares.

    Its further variables are the molar volume and its slope, scaled so that V p is in J/mol.
    """

    kind = PropertyKind.TWO_PHASE
    name = "two-phase"
    equation = "C = T (V p″ − μ″) + T V′ p′"
    symbols = ("T", "C")
    others = ("V", "dV")

    def __init__(self, pressure: Model, potential: Model) -> None:
        self.curve, self.potential = pressure, potential
        self.parameters = {**pressure.parameters, **potential.parameters}

    def of(self, curve: Model) -> Self:
        return type(self)(curve, self.potential)

    def unit(self, parameter: str, x_unit: str, y_unit: str, *other_units: str) -> str:
        """Return the unit of a parameter of μ″."""
        return self.potential.unit(parameter, x_unit, CURVATURE)

    def of_vapor(self, T: Array, p: Values) -> Array:
        """Return the part of C that the vapor pressure accounts for."""
        return _from_slopes(T, p, {step: self.curve.slope(T + step, p) for step in _STEPS})

    def value(self, T: Array, p: Values) -> Array:
        return np.asarray(self.of_vapor(T, p) - T * self.potential.value(T, p))

    def slope(self, T: Array, p: Values) -> Array:
        moved = cast("Array", T + _TINY * 1j)  # the arithmetic passes complex numbers through
        return np.imag(self.value(moved, p)) / _TINY

    def gradient(self, T: Array, p: Values) -> dict[str, Array]:
        """C is linear in p′ and in μ″, so its derivatives follow from theirs."""
        slopes = {step: self.curve.slope_gradient(T + step, p) for step in _STEPS}
        found = {name: -T * by for name, by in self.potential.gradient(T, p).items()}
        for name in self.curve.parameters:
            of_vapor = _from_slopes(T, p, {step: each[name] for step, each in slopes.items()})
            found[name] = found.get(name, 0.0) + of_vapor
        return found

    def guess(self, T: Array, C: Array, fixed: Values) -> dict[str, float]:
        return self.potential.guess(T, (self.of_vapor(T, fixed) - C) / T, fixed)


def _from_slopes(T: Array, p: Values, slopes: Mapping[float, Array]) -> Array:
    """Return T V p″ + T V′ p′, given p′ at each of the `_STEPS` from T."""
    d2p = (slopes[STEP] - slopes[-STEP]) / (2 * STEP)
    growth = expansion_heat_capacity(T, p["dV"], slopes[0.0])
    return np.asarray(two_phase_heat_capacity(T, p["V"], d2p, 0.0) + growth)
