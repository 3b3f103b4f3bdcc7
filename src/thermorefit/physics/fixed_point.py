"""What makes a fixed-point cell's temperature uncertain, in SI units.

Equation numbers, and the values in the examples, are those of Rourke, Metrologia 53, L1 (2016).
"""

from thermorefit.physics.constants import STANDARD_GRAVITY
from thermorefit.uncertain import Number


def overall_maximum_estimate(fraction: Number, cryoscopic_constant: Number) -> Number:
    """Return c / (√3 A) in K, for a mole fraction c of impurities of unknown effect: Eq. 1.

    >>> round(1e6 * overall_maximum_estimate(9e-6, 0.0127), -1)
    410.0
    """
    return fraction / cryoscopic_constant / 3**0.5


def hydrostatic_error(height: Number, density: Number, pressure_coefficient: Number) -> Number:
    """Return (h/2) ρ g dT/dp in K, the effect of the head at half the liquid's depth: Eq. 2.

    >>> round(1e6 * hydrostatic_error(0.0131, 1845, 6.4e-7))
    76
    """
    return height / 2 * density * STANDARD_GRAVITY * pressure_coefficient


def slope_from_head(head_coefficient: Number, density: Number) -> Number:
    """Return a melting curve's dp/dT = −ρ g / (dT/dz) in Pa/K, for a height z in the liquid."""
    return -density * STANDARD_GRAVITY / head_coefficient


def non_uniqueness(T: Number, lower: Number, upper: Number, exponent: Number) -> Number:
    """Return (T − lower)ⁿ (upper − T)ⁿ, the shape of Eq. 3 between two fixed points, for T in K.

    >>> round(0.22 * non_uniqueness(223.55523, 83.8058, 234.3156, 0.75))
    53
    """
    return ((T - lower) * (upper - T)) ** exponent


def static_error(resistance: Number, heat_leak: Number) -> Number:
    """Return R_cs P in K: how far a heat leak P = ΔT_e / R_e lifts the cell above the solid, Eq. 4.

    >>> round(1e6 * static_error(0.42, 4.9e-3 / 94))
    22
    """
    return resistance * heat_leak


def isotope_effect(T: Number, molar_mass: Number, spread: Number) -> Number:
    """Return T ΔM / M³ in K, with both masses in g/mol: the crude estimate of Sec. 4.10."""
    return T * spread / molar_mass**3


def line_variance(u_slope: Number, x: Number, mean: Number, variance: Number) -> Number:
    """Return the variance at `x` of a line that was fitted to points of equal weight.

    `mean` and `variance` are those of the points' own x. At x = 0 this is the intercept's variance.
    """
    return u_slope**2 * (variance + (x - mean) ** 2)
