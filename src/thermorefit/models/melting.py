"""Equations for the melting pressure, and for volumes along the melting curve."""

from collections.abc import Iterator

import numpy as np

from thermorefit.models.base import Faults, Model, Values, first
from thermorefit.models.builtin import BuiltIn, Trials
from thermorefit.models.guess import offsets
from thermorefit.uncertain import Array

_SIMON_AND_GLATZEL = "Simon and Glatzel, Z. Anorg. Chem. 178, 309 (1929)"
# Wide enough for either curvature, and for ice III with its 60.
_EXPONENTS = np.concatenate([np.geomspace(0.05, 100, 34), -np.geomspace(0.05, 100, 14)])


class MeltingPressure(BuiltIn):
    quantity = "melting pressure"
    symbols = ("T", "p")
    absolute_temperature = True

    def unphysical(self, T: Array, p: Values) -> Faults:
        slope = self.slope(T, p)
        yield "the melting curve turns back", slope * slope[0] < 0

    def implausible(self, T: Array, p: Values, y_unit: str) -> Faults:
        slope = self.slope(T, p)
        flattens = (slope[0] > 0) & (slope < 0.99 * np.maximum.accumulate(slope))
        yield "dp/dT falls with temperature, which a melting curve seldom does", flattens


class SimonGlatzel(MeltingPressure):
    """The form that passes through (T0, p0), which is usually the triple point.

    Only three of the four parameters are independent. A falling curve, as of ice, has a < 0 < c.

    The slope for SF6 at its triple point, in MPa/K (Harvey, 2017):

    >>> p = dict(T0=223.555, p0=0.231429, a=223.7, c=1.555)
    >>> print(f"{SimonGlatzel().slope(223.555, p):.2f}")
    1.56
    """

    name = "simon-glatzel"
    equation = "p = p0 + a ((T/T0)^c − 1)"
    formula = "p0 + a*expm1(c*ln(T/T0))"
    source = _SIMON_AND_GLATZEL
    parameters = {"T0": "{x}", "p0": "{y}", "a": "{y}", "c": ""}
    held = temperatures = ("T0",)
    reference_point = ("T0", "p0")

    def trials(self, T: Array, y: Array, fixed: Values) -> Trials:
        return {"T0": T[np.abs(y - fixed.get("p0", 0)).argmin()], "c": _EXPONENTS}


class Simon(MeltingPressure):
    """The same curves as ``simon-glatzel``, whose parameters are less correlated.

    Nitrogen at 256 K, in kgf/cm² (Grilly and Mills, Phys. Rev. 105, 1140 (1957)):

    >>> print(f"{round(Simon().value(256.0, dict(a=-1638.3, b=0.97678, c=1.791)), -2):.0f}")
    18500
    """

    name = "simon"
    equation = "p = a + b T^c"
    formula = "a + b*T^c"
    source = _SIMON_AND_GLATZEL
    parameters = {"a": "{y}", "b": "{y}/{x}^c", "c": ""}

    def trials(self, T: Array, y: Array, fixed: Values) -> Trials:
        return {"c": _EXPONENTS}


class TwoTermMelting(MeltingPressure):
    """Two Simon–Glatzel terms, as with many reference equations of state.

    The slope of Guder and Wagner's curve for SF6 at its triple point, in MPa/K, as Harvey (2017)
    quotes it. The coefficients are from the package pychemqt:

    >>> p = dict(T0=223.555, p0=0.231429, a1=-30.0468473, c1=-20, a2=359.771253, c2=3.25)
    >>> print(f"{TwoTermMelting().slope(223.555, p):.2f}")
    1.83
    """

    name = "two-term-melting"
    equation = "p/p0 = 1 + a1 ((T/T0)^c1 − 1) + a2 ((T/T0)^c2 − 1)"
    formula = "p0*(1 + a1*((T/T0)^c1 - 1) + a2*((T/T0)^c2 - 1))"
    source = "As in Guder and Wagner, J. Phys. Chem. Ref. Data 38, 33 (2009)"
    parameters = {"T0": "{x}", "p0": "{y}", "a1": "", "c1": "", "a2": "", "c2": ""}
    held = ("T0", "p0", "c1", "c2")
    temperatures = ("T0",)
    reference_point = ("T0", "p0")


class Tammann(BuiltIn):
    """The volume change on melting against pressure. A depends on the unit of x.

    That of nitrogen vanishes at 18 500 kgf/cm² (Grilly and Mills, Phys. Rev. 105, 1140 (1957)):

    >>> print(f"{Tammann().value(18500.0, dict(A=0.20707, B=0.048457, C=275.98)):z.4f}")
    0.0000
    """

    name = "tammann"
    equation = "y = A − B log10(x + C)"
    formula = "A - B*log10(x + C)"
    source = "Tammann and Moritz, Z. Anorg. Allg. Chem. 218, 60 (1934)"
    parameters = {"A": "{y}", "B": "{y}", "C": "{x}"}

    def trials(self, x: Array, y: Array, fixed: Values) -> Trials:
        return {"C": offsets(x)}

    def outside(self, x: Array, fixed: Values) -> tuple[int, str] | None:
        C = fixed.get("C", np.inf)
        return first(x + C <= 0, f"is not above −C = {-C:g}")

    def mistaken_for(self) -> Iterator[Model]:
        yield self.variant("y = A − B ln(x + C)", "A - B*ln(x + C)")


class ShiftedPower(BuiltIn):
    """Volumes and expansivities along a melting curve, against pressure.

    Liquid nitrogen at 202 kgf/cm², where 1.1376 cm³/g was measured (Tables I and II there):

    >>> print(f"{ShiftedPower().value(202.0, dict(a=1695.3, b=3.4402, c=-0.14671)):.3f}")
    1.137
    """

    name = "shifted-power"
    equation = "y = b (x + a)^c"
    formula = "b*(x + a)^c"
    source = "Grilly and Mills, Phys. Rev. 105, 1140 (1957), Eq. 2"
    parameters = {"a": "{x}", "b": "{y}/{x}^c", "c": ""}
    from_logarithm = ("b", "c")

    def trials(self, x: Array, y: Array, fixed: Values) -> Trials:
        return {"a": offsets(x)}

    def outside(self, x: Array, fixed: Values) -> tuple[int, str] | None:
        a = fixed.get("a", np.inf)
        return first(x + a <= 0, f"is not above −a = {-a:g}")
