"""Equations in τ = 1 − T/Tc, for properties along the saturation curve."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from thermorefit.models.base import Values, first
from thermorefit.models.builtin import BuiltIn, Trials
from thermorefit.models.guess import offsets
from thermorefit.models.polynomials import series
from thermorefit.uncertain import Array


class TowardCritical(BuiltIn):
    symbols = ("T", "y")
    absolute_temperature = True
    temperatures = ("Tc",)
    critical = "Tc"


class CriticalPower(TowardCritical):
    """A property that vanishes at the critical point, such as the surface tension.

    The leading factor of water's at 373.15 K, in mN/m. With the other, 1 − 0.625 τ, it gives the
    58.91 of IAPWS R1-76(2014), Table 1:

    >>> leading = CriticalPower().value(373.15, dict(y0=235.8, Tc=647.096, n=1.256))
    >>> print(f"{leading * (1 - 0.625 * (1 - 373.15 / 647.096)):.2f}")
    58.91
    """

    name = "critical-power"
    equation = "y = y0 (1 − T/Tc)^n"
    formula = "y0*(1 - T/Tc)^n"
    source = "As in IAPWS R1-76(2014)"
    parameters = {"y0": "{y}", "Tc": "{x}", "n": ""}
    from_logarithm = ("y0", "n")

    def trials(self, T: Array, y: Array, fixed: Values) -> Trials:
        return {"Tc": offsets(-T)}

    def value_and_gradient(
        self, T: Any, p: Values, names: Sequence[str]
    ) -> tuple[Any, dict[str, Any]]:
        y, gradient = super().value_and_gradient(T, p, names)
        if "Tc" in gradient:  # for n < 1 it is infinite in a row at Tc, where y is exactly 0
            gradient["Tc"] = np.where(p["Tc"] == T, 0.0, gradient["Tc"])
        return y, gradient

    def outside(self, T: Array, fixed: Values) -> tuple[int, str] | None:
        return super().outside(T, fixed) or self.above_critical(T, fixed)


class Riedel(TowardCritical):
    """The density of a saturated liquid. ρc is rho_c, and ω is omega, the acentric factor.

    Thianthrene at 498.15 K, in kg/m³ (NIPER-659, Tables 2 and 10):

    >>> print(f"{Riedel().value(498.15, dict(Tc=920, omega=0.4917, rho_c=367.7)):.0f}")
    1128
    """

    name = "riedel"
    equation = "ρ/ρc = 1 + 0.85 τ + (1.692 + 0.986 ω) τ^(1/3)"
    formula = "rho_c*(1 + 0.85*(1 - T/Tc) + (1.692 + 0.986*omega)*(1 - T/Tc)^(1/3))"
    source = (
        "Riedel, Chem.-Ing.-Tech. 26, 259 (1954), in the form of Hales and Townsend "
        "(NIPER-659, Eq. 11)"
    )
    quantity = "density"
    parameters = {"Tc": "{x}", "omega": "", "rho_c": "{y}"}
    symbols = ("T", "ρ")
    held = ("Tc", "omega")

    def outside(self, T: Array, fixed: Values) -> tuple[int, str] | None:
        Tc = fixed.get("Tc", np.inf)
        return super().outside(T, fixed) or first(Tc <= T, f"is not below Tc = {Tc:g} K")


class TauPolynomial(TowardCritical):
    """A polynomial in τ, as for the second derivative of the chemical potential.

    At Tc, that of thianthrene is its b0, in J/(K² mol) (NIPER-659, Table 10):

    >>> p = dict(Tc=920, b0=-0.54477, b1=-0.1938, b2=-0.50109)
    >>> print(TauPolynomial("tau-quadratic", 3).value(920.0, p))
    -0.54477
    """

    source = "Report NIPER-659 (1993), Eq. 10"
    held = ("Tc",)

    def __init__(self, name: str, terms: int) -> None:
        names = [f"b{i}" for i in range(terms)]
        self.name, self.equation = name, f"y = {series(names, ' τ')}"
        self.formula = series(names, "*(1 - T/Tc)")
        self.parameters = {"Tc": "{x}"} | dict.fromkeys(names, "{y}")
