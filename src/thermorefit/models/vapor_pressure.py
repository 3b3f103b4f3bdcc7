"""Equations for the vapor pressure of a liquid or a crystal."""

from collections.abc import Iterator

import numpy as np

from thermorefit.data.units import conversion, measures
from thermorefit.models.base import Faults, Model, Values, first
from thermorefit.models.builtin import CELSIUS, ICE_POINT, BuiltIn, Trials
from thermorefit.uncertain import Array

# ΔH/ΔZ has its minimum at T/Tc of 0.8 to 0.85, and falls with T below that.
# Waring, Ind. Eng. Chem. 46, 762 (1954).
_BELOW_MINIMUM = 0.7
# In K. Helium and the hydrogens, which alone are liquid below it with neon, do not follow Waring.
_QUANTUM_FLUIDS = 40.0
# In Pa. Where an equation has no Tc, a higher pressure may be past that minimum.
_FAR_FROM_CRITICAL = 2e5


class VaporPressure(BuiltIn):
    quantity = "vapor pressure"
    symbols = ("T", "p")
    absolute_temperature = True

    def unphysical(self, T: Array, p: Values) -> Faults:
        yield "the vapor pressure falls as the temperature rises", self.slope(T, p) < 0

    def implausible(self, T: Array, p: Values, y_unit: str) -> Faults:
        pressure, slope = self.value(T, p), self.slope(T, p)
        should_fall = T > _QUANTUM_FLUIDS
        if self.critical:
            should_fall &= _BELOW_MINIMUM * p[self.critical] > T
        elif y_unit and measures(y_unit, "Pa"):
            should_fall &= conversion(y_unit, "Pa")(pressure) < _FAR_FROM_CRITICAL
        psi = np.where(should_fall, T**2 * slope / pressure, np.inf)  # ΔH/(R ΔZ)
        # A rise of under 1 % is within the errors of most fits.
        rises = should_fall & (psi > 1.01 * np.minimum.accumulate(psi))
        yield "ΔH/ΔZ of the phase change rises with temperature, as it should only near Tc", rises


class Antoine(VaporPressure):
    """A depends on the unit of p. Over a narrow range data seldom determine C.

    ``--fix C=0`` gives the Clausius–Clapeyron line. With ``--celsius``, T is replaced by t in °C.

    Methane at 100 K, in Pa (Poling et al., 5th ed., as the package chemicals gives it):

    >>> print(f"{Antoine().value(100.0, dict(A=8.7687, B=395.744, C=-6.469)):.1f}")
    34478.4
    """

    source = "Antoine, C. R. Acad. Sci. 107, 681 (1888)"
    from_logarithm = ("A", "B")

    def __init__(self, *, natural: bool = False, celsius: bool = False) -> None:
        self.natural, self.celsius, self.zero = natural, celsius, ICE_POINT * celsius
        self.name, logarithm = ("antoine-ln", "ln") if natural else ("antoine", "log10")
        self.parameters = {"A": "", "B": "{x}", "C": "degC" if celsius else "{x}"}
        self.equation = f"{logarithm} p = A − B/" + (
            f"(t + C), {CELSIUS}" if celsius else "(T + C)"
        )
        exponent = f"A - B/(T - {ICE_POINT} + C)" if celsius else "A - B/(T + C)"
        self.formula = f"exp({exponent})" if natural else f"exp(ln(10)*({exponent}))"

    def trials(self, T: Array, y: Array, fixed: Values) -> Trials:
        usual, remote = np.linspace(-0.8, 0.4, 13), [-0.99, -0.95, -0.9, 1, 2, 4, 10, 30, 100]
        return {"C": T.min() * np.append(usual, remote) + self.zero}

    def outside(self, T: Array, fixed: Values) -> tuple[int, str] | None:
        C = fixed.get("C", np.inf)
        reason = f"is not above −C = {-C:g} {'°C' if self.celsius else 'K'}"
        return super().outside(T, fixed) or first(T - self.zero + C <= 0, reason)

    def unphysical(self, T: Array, p: Values) -> Faults:
        pole = f"{'t' if self.celsius else 'T'} = −C"
        yield f"the equation has passed its pole at {pole}", T - self.zero + p["C"] <= 0
        yield from super().unphysical(T, p)

    def mistaken_for(self) -> Iterator[Model]:
        yield Antoine(natural=not self.natural, celsius=self.celsius)

    def in_celsius(self) -> Model:
        return Antoine(natural=self.natural, celsius=True)


class Wagner(VaporPressure):
    """Named for its last two exponents, and undefined above Tc.

    Fix pc too, unless the data reach toward Tc.

    Supercooled thianthrene at 395 K, in Pa (NIPER-659, Tables 10 and 15):

    >>> p = dict(Tc=920, pc=3420e3, A=-9.86858, B=5.12487, C=-5.67192, D=-2.575)
    >>> print(f"{Wagner(2.5, 5).value(395.0, p):.1f}")
    31.9
    """

    source = "Wagner, Cryogenics 13, 470 (1973), doi:10.1016/0011-2275(73)90003-9"
    parameters = {"Tc": "{x}", "pc": "{y}", "A": "", "B": "", "C": "", "D": ""}
    held = temperatures = ("Tc",)
    critical = "Tc"
    from_logarithm = ("pc", "A", "B", "C", "D")
    forms = {(2.5, 5): "wagner25", (3, 6): "wagner36"}

    def __init__(self, third: float, fourth: int) -> None:
        self.name, self.exponents = self.forms[third, fourth], (1, 1.5, third, fourth)
        self.equation = f"ln(p/pc) = (Tc/T)(A τ + B τ^1.5 + C τ^{third} + D τ^{fourth})"
        terms = f"A*τ + B*τ^1.5 + C*τ^{third} + D*τ^{fourth}".replace("τ", "(1 - T/Tc)")
        self.formula = f"pc*exp(Tc/T*({terms}))"

    def weighted_guess(self, T: Array, y: Array, weights: Array, fixed: Values) -> dict[str, float]:
        """ln p is linear in ln pc and the coefficients, so for log residuals this is exact."""
        return self.best_trial(T, y, fixed, weights * y)

    def outside(self, T: Array, fixed: Values) -> tuple[int, str] | None:
        return super().outside(T, fixed) or self.above_critical(T, fixed)

    def mistaken_for(self) -> Iterator[Model]:
        return (Wagner(*form) for form, name in self.forms.items() if name != self.name)


class InverseCubic(VaporPressure):
    """For sublimation pressures. A depends on the unit of p.

    Crystalline thianthrene at 410.001 K, in Pa (NIPER-659, Eq. 14 and Table 15):

    >>> p = dict(A=29.3663, B=-7641.7, C=-1.5411e6, D=1.6388e8)
    >>> print(f"{InverseCubic().value(410.001, p):.1f}")
    51.3
    """

    name = "inverse-cubic-ln"
    equation = "ln p = A + B/T + C/T^2 + D/T^3"
    formula = "exp(A + B*(1/T) + C*(1/T)^2 + D*(1/T)^3)"
    source = "Report NIPER-659 (1993), Eq. 14"
    parameters = {"A": "", "B": "{x}", "C": "{x}^2", "D": "{x}^3"}
    from_logarithm = ("A", "B", "C", "D")

    def mistaken_for(self) -> Iterator[Model]:
        yield self.variant(self.equation.replace("ln", "log10"), self.formula.replace("exp", "10^"))


class ClarkeGlew(VaporPressure):
    """dG, dH and dCp are ΔG°, ΔH° and ΔCp° of vaporization or sublimation at theta.

    Over a narrow range, fix dCp at a calorimetric value.

    Water at 313.15 K, in kPa, where IAPWS-95 has 7.385. dG and dH are those of IAPWS-95 at theta
    (as CoolProp gives it), and dCp is from the CRC Handbook (as chemicals gives it):

    >>> p = dict(theta=298.15, p_ref=100.0, dG=8556.0, dH=43987.0, dCp=33.6 - 75.3)
    >>> print(f"{ClarkeGlew().value(313.15, p):.1f}")
    7.4
    """

    name = "clarke-glew"
    equation = "R ln(p/p_ref) = −dG/theta + dH (1/theta − 1/T) + dCp (theta/T − 1 + ln(T/theta))"
    formula = "p_ref*exp((-dG/theta + dH*(1/theta - 1/T) + dCp*(theta/T - 1 + ln(T/theta)))/R)"
    source = "Clarke and Glew, Trans. Faraday Soc. 62, 539 (1966), doi:10.1039/TF9666200539"
    parameters = {"theta": "{x}", "p_ref": "{y}", "dG": "J/mol", "dH": "J/mol", "dCp": "J/(mol K)"}
    held = ("theta", "p_ref")
    defaults = {"theta": "298.15 K", "p_ref": "0.1 MPa"}
    temperatures = ("theta",)
    from_logarithm = ("dG", "dH", "dCp")
