"""Equations for activated processes: viscosity, conductivity, diffusion and rates."""

from collections.abc import Iterator

import numpy as np

from thermorefit.models.base import Faults, Model, Values, first
from thermorefit.models.builtin import CELSIUS, ICE_POINT, BuiltIn, Trials
from thermorefit.uncertain import Array


class Arrhenius(BuiltIn):
    """Ea is negative for what falls with temperature, such as a viscosity.

    The viscosity of 1-butanol at 348.15 K, in Pa s (Viswanath and Natarajan, 1989, as the package
    chemicals gives it):

    >>> p = dict(A=np.exp(-5.9719) / 100, Ea=-1007.0 * 8.314463)
    >>> print(f"{Arrhenius().value(348.15, p):.4e}")
    4.5984e-04
    """

    name = "arrhenius"
    equation = "y = A exp(−Ea/(R T))"
    formula = "A*exp(-Ea/(R*T))"
    source = "Arrhenius, Z. Phys. Chem. 4, 226 (1889)"
    parameters = {"A": "{y}", "Ea": "J/mol"}
    symbols = ("T", "y")
    absolute_temperature = True
    from_logarithm = ("A", "Ea")

    def mistaken_for(self) -> Iterator[Model]:
        yield self.variant("y = A exp(Ea/(R T))", "A*exp(Ea/(R*T))")
        yield self.variant("ln y = A − Ea/(R T)", "exp(A - Ea/(R*T))")


class VogelFulcherTammann(BuiltIn):
    """B is positive for a viscosity, and negative for a conductivity. It takes ``--celsius``.

    A viscosity at 298.15 K, in Pa s (the example of Viswanath_Natarajan_3 in chemicals):

    >>> p = dict(A=10**-5.7173, B=1071.18 * np.log(10), T0=-129.51)
    >>> print(f"{VogelFulcherTammann().value(298.15, p):.4e}")
    6.1298e-04
    """

    name = "vft"
    source = "Fulcher, J. Am. Ceram. Soc. 8, 339 (1925), doi:10.1111/j.1151-2916.1925.tb16731.x"
    symbols = ("T", "y")
    absolute_temperature = True
    temperatures = ("T0",)
    from_logarithm = ("A", "B")

    def __init__(self, *, celsius: bool = False) -> None:
        self.celsius, self.zero = celsius, ICE_POINT * celsius
        self.parameters = {"A": "{y}", "B": "{x}", "T0": "degC" if celsius else "{x}"}
        self.equation, self.formula = self._written("y = A exp(B/{})", "A*exp(B/{})")

    def trials(self, T: Array, y: Array, fixed: Values) -> Trials:
        return {"T0": T.min() * (1 - np.geomspace(0.01, 30, 25)) - self.zero}

    def outside(self, T: Array, fixed: Values) -> tuple[int, str] | None:
        T0 = fixed.get("T0", -np.inf)
        reason = f"is not above T0 = {T0:g} {'°C' if self.celsius else 'K'}"
        return super().outside(T, fixed) or first(T - self.zero <= T0, reason)

    def unphysical(self, T: Array, p: Values) -> Faults:
        yield "the equation has passed its pole at T0", T - self.zero <= p["T0"]

    def mistaken_for(self) -> Iterator[Model]:
        yield self.variant(*self._written("y = A exp(−B/{})", "A*exp(-B/{})"))
        yield self.variant(*self._written("ln y = A + B/{}", "exp(A + B/{})"))
        yield self.variant(*self._written("log10 y = A + B/{}", "10^(A + B/{})"))

    def in_celsius(self) -> Model:
        return VogelFulcherTammann(celsius=True)

    def _written(self, equation: str, formula: str) -> tuple[str, str]:
        if not self.celsius:
            return equation.format("(T − T0)"), formula.format("(T - T0)")
        return f"{equation.format('(t − T0)')}, {CELSIUS}", formula.format(
            f"(T - {ICE_POINT} - T0)"
        )
