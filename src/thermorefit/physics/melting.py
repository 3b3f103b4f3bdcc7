"""Relations along a melting curve, in SI units."""

from thermorefit.physics.constants import AVOGADRO, GAS_CONSTANT
from thermorefit.uncertain import Number, Numbers, OneOrMany

MOLECULES_PER_CELL = {"sc": 1, "bcc": 2, "fcc": 4}


def clapeyron_slope(T: OneOrMany, enthalpy: OneOrMany, volume_change: OneOrMany) -> OneOrMany:
    """Return dp/dT = Δh / (T Δv) in Pa/K, for Δh and Δv per mole or per kilogram alike.

    Harvey, J. Phys. Chem. Ref. Data 46, 043102 (2017), Eq. 1, has 1.56 MPa/K:

    >>> round(clapeyron_slope(223.555, 5250.0, 15.06e-6) / 1e6, 2)
    1.56
    """
    return enthalpy / (T * volume_change)


def clapeyron_entropy(slope: OneOrMany, volume_change: OneOrMany) -> OneOrMany:
    """Return Δs = Δv dp/dT."""
    return volume_change * slope


def cryoscopic_constant(T: Number, enthalpy: Number) -> Number:
    """Return A = Δh / (R T²) in 1/K, for Δh in J/mol.

    Rourke, Metrologia 53, L1 (2016), has 0.0127/K:

    >>> round(cryoscopic_constant(223.555, 5280.0), 4)
    0.0127
    """
    return enthalpy / (GAS_CONSTANT * T**2)


def impurity_fraction(depression: Number, T: Number, enthalpy: Number) -> Number:
    """Return the mole fraction x = A ΔT that lowers a freezing point by `depression`.

    This holds for a dilute, ideal solution of impurities that do not enter the solid.
    """
    return cryoscopic_constant(T, enthalpy) * depression


def cubic_molar_volume(lattice_constant: Numbers, molecules_per_cell: int) -> Numbers:
    """Return v = N_A a³ / Z in m³/mol, for a in m."""
    return AVOGADRO * lattice_constant**3 / molecules_per_cell


def salter_volume_law(a: Number, c: Number, T0: Number, R: Number) -> tuple[Number, ...]:
    """Return a′, b′ and c′ of the solid's v = b′ (p + a′)^c′, from Simon's p = a + b T^c.

    As in Grilly and Mills, Phys. Rev. 105, 1140 (1957), Sec. IV B, where a stands for its
    magnitude. b′ has no fixed dimension: give R in the units of p v / T that it is wanted for.
    """
    return -a, R * T0 / (2 * (-a) ** (1 / c)) * (1 + 2 * c) / (c - 1), 1 / c - 1
