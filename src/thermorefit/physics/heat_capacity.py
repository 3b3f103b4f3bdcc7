"""Relations for heat capacities, per mole and in SI units."""

from thermorefit.physics.constants import GAS_CONSTANT
from thermorefit.uncertain import Number, Numbers


def premelting_enthalpy(T: Number, T_tp: Number, impurity: Number) -> Number:
    """Return the enthalpy of the part that has melted at `T`, below the triple point `T_tp`.

    That part is F = x R T_tp² / (Δ_fus H (T_tp − T)), for the mole fraction x of an impurity that
    does not enter the solid.
    """
    return impurity * GAS_CONSTANT * T_tp**2 / (T_tp - T)


def premelting_heat_capacity(T: Numbers, dT: Numbers, T_tp: Number, impurity: Number) -> Numbers:
    """Return what premelting adds to the mean heat capacity over the rise `dT` about `T`."""
    return impurity * GAS_CONSTANT * T_tp**2 / ((T_tp - T) ** 2 - dT**2 / 4)


def two_phase_heat_capacity(
    T: Numbers, V: Numbers, d2p: Numbers, d2mu: Number | Numbers
) -> Numbers:
    """Return C_V = T V p″ − T μ″ of liquid and vapor that together fill the molar volume `V`.

    This is the relation of Yang and Yang. The primes are derivatives along the saturation line.
    """
    return T * (V * d2p - d2mu)


def expansion_heat_capacity(T: Numbers, dV: Numbers, dp: Numbers) -> Numbers:
    """Return T V′ p′, which a volume that grows with temperature adds to C_V.

    V′ is the cell's in NIPER-659, Eq. 9. With the saturated liquid's V and V′, the sum is C_sat.
    """
    return T * dV * dp
