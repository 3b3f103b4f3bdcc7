"""Equations of state for compressed liquids and solids."""

from collections.abc import Iterator

import numpy as np

from thermorefit.models.base import Faults, Model, Values, first
from thermorefit.models.builtin import BuiltIn, Trials
from thermorefit.uncertain import Array

_USUAL_C = 0.09  # most liquids have about this
_B = "b0 + b1*T + b2*T^2"


class Tait(BuiltIn):
    """The density of a compressed liquid. The variables are T and p, in that order.

    With fewer than three isotherms, fix a2 and b2 at 0; with one, a1 and b1 too.

    Methanol at 300 K and 100 MPa, in kg/m³ (CRC Handbook, as the package chemicals gives it):

    >>> p = dict(a0=784.85, a1=0, a2=0, b0=79.33706, b1=0, b2=0, C=0.099102, p_ref=0.101325)
    >>> print(f"{Tait().value(300.0, p | {'p': 100.0}):.3f}")
    853.745
    """

    name = "tait"
    equation = "ρ = (a0 + a1 T + a2 T^2)/(1 − C ln((B + p)/(B + p_ref))), B = b0 + b1 T + b2 T^2"
    formula = f"(a0 + a1*T + a2*T^2)/(1 - C*ln(({_B} + p)/({_B} + p_ref)))"
    source = "As in the CRC Handbook of Chemistry and Physics (2014)"
    quantity = "density"
    parameters = {
        **{"a0": "{y}", "a1": "{y}/{x}", "a2": "{y}/{x}^2"},
        **{"b0": "{p}", "b1": "{p}/{x}", "b2": "{p}/{x}^2"},
        **{"C": "", "p_ref": "{p}"},
    }
    symbols = ("T", "ρ")
    others = ("p",)
    absolute_temperature = True
    held = ("p_ref",)
    defaults = {"p_ref": "0.1 MPa"}

    def trials(self, T: Array, y: Array, fixed: Values) -> Trials:
        """Try a B that is the same at every T, or as nearly so as what is fixed allows."""
        B = (np.abs(fixed["p"]).max() or 1.0) * np.geomspace(1e-2, 1e5, 36)
        given = fixed.get("b1", 0) * T + fixed.get("b2", 0) * T**2
        return {"b0": B - given.min(), "b1": 0.0, "b2": 0.0, "C": _USUAL_C}

    def unphysical(self, T: Array, p: Values) -> Faults:
        by_pressure = self.value_and_gradient(T, p, ["p"])[1]["p"]
        yield "the density falls as the pressure rises", by_pressure < 0

    def mistaken_for(self) -> Iterator[Model]:
        yield self.variant(
            self.equation.replace("ln", "log10"), self.formula.replace("ln", "log10")
        )


class Isotherm(BuiltIn):
    quantity = "pressure"
    parameters = {"V0": "{x}", "K0": "{y}", "Kp": ""}
    symbols = ("V", "p")

    def trials(self, V: Array, y: Array, fixed: Values) -> Trials:
        beyond = np.geomspace(1e-4, 2, 30)
        return {"V0": V[y.argmin()] * (1 + np.append(beyond, -beyond[:24:3])), "Kp": 4.0}

    def outside(self, V: Array, fixed: Values) -> tuple[int, str] | None:
        return first(V <= 0, "is not a positive volume")

    def unphysical(self, V: Array, p: Values) -> Faults:
        yield "the bulk modulus is negative", self.slope(V, p) > 0


class BirchMurnaghan(Isotherm):
    """Of the third order; ``--fix Kp=4`` gives the second.

    V0, K0 and Kp are the volume, the bulk modulus and its pressure derivative at p = 0.

    Quartz at 96.989 Å³, where 8.905(13) GPa was measured (Angel et al., 1997,
    doi:10.1107/S0021889897000861, as the package peritheos gives it):

    >>> print(f"{BirchMurnaghan().value(96.989, dict(V0=112.981, K0=37.12, Kp=5.99)):.1f}")
    8.9
    """

    name = "birch-murnaghan"
    equation = "p = 1.5 K0 ((V0/V)^(7/3) − (V0/V)^(5/3)) (1 + 0.75 (Kp − 4) ((V0/V)^(2/3) − 1))"
    formula = "1.5*K0*((V0/V)^(7/3) - (V0/V)^(5/3))*(1 + 0.75*(Kp - 4)*((V0/V)^(2/3) - 1))"
    source = "Birch, Phys. Rev. 71, 809 (1947), doi:10.1103/PhysRev.71.809"

    def mistaken_for(self) -> Iterator[Model]:
        yield Vinet()


class Vinet(Isotherm):
    """The parameters are those of ``birch-murnaghan``.

    Aluminum at 9.264 Å³ per atom, where 145 GPa was measured (Dewaele et al., 2004,
    doi:10.1103/PhysRevB.70.094112, as the package peritheos gives it):

    >>> print(f"{Vinet().value(9.264, dict(V0=16.573, K0=74.3, Kp=4.47)):.0f}")
    145
    """

    name = "vinet"
    equation = "p = 3 K0 (1 − η)/η^2 exp(1.5 (Kp − 1) (1 − η)), η = (V/V0)^(1/3)"
    formula = "3*K0*(1 - η)/η^2*exp(1.5*(Kp - 1)*(1 - η))".replace("η", "((V/V0)^(1/3))")
    source = "Vinet et al., J. Geophys. Res. 92, 9319 (1987), doi:10.1029/JB092iB09p09319"

    def mistaken_for(self) -> Iterator[Model]:
        yield BirchMurnaghan()
