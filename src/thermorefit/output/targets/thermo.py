"""The keyword arguments of a property's class in the package thermo, such as `VaporPressure`."""

import math
from typing import TypeAlias

from thermorefit.files import Json
from thermorefit.fitting.fit import Fit
from thermorefit.models.builtin import R
from thermorefit.models.transport import Arrhenius, VogelFulcherTammann
from thermorefit.models.vapor_pressure import Antoine, ClarkeGlew, InverseCubic, Wagner
from thermorefit.output.targets.correlation import ExportedCurve

METHOD = "thermorefit"
"""The name under which thermo lists the curve."""

_NEAREST = {
    "Pa": "a vapor pressure by antoine, wagner25 or clarke-glew (it has no melting curves)",
    "N/m": "critical-power",
    "Pa s": "vft",
    "J/(mol K)": "shomate",
    "W/(m K)": "polynomial",
    "m^3/mol": "polynomial",
    "J/mol": "critical-power",
}
"""The unit of each of thermo's properties, and the model to offer in place of one that it lacks."""

_PROPERTIES = (
    "a vapor pressure, a surface tension, a viscosity, a thermal conductivity, or a heat capacity, "
    "volume or enthalpy of vaporization per mole"
)
_Form: TypeAlias = tuple[str, dict[str, Json]]


def for_thermo(fit: Fit) -> dict[str, Json]:
    """Return the curve as one of thermo's correlations, in SI units."""
    curve = ExportedCurve.of(fit, "thermo", _NEAREST, _PROPERTIES)
    # A pressure that is a sum of powers is a melting pressure, and would pass for a vapor's.
    form = _exponential(curve) or (None if curve.unit == "Pa" else _sum_of_powers(curve))
    if form is None:
        raise curve.refusal("thermo", _NEAREST[curve.unit])
    name, coefficients = form
    return {f"{name}_parameters": {METHOD: coefficients | {"Tmin": curve.low, "Tmax": curve.high}}}


def _exponential(curve: ExportedCurve) -> _Form | None:
    model, p, ln_factor = curve.model, curve.p, math.log(curve.factor)
    match model:
        case Antoine():
            base = math.log(10) if model.natural else 1.0
            A, B = p["A"] / base + math.log10(curve.factor), p["B"] / base
            return "Antoine", {"A": A, "B": B, "C": p["C"] - model.zero}
        case Wagner():
            terms = {name.lower(): p[name] for name in "ABCD"}
            name = "Wagner" if model.name == "wagner25" else "Wagner_original"
            return name, {"Tc": p["Tc"], "Pc": p["pc"] * curve.factor, **terms}
        case InverseCubic():  # thermo has this equation under the name of a viscosity's
            return "mu_TDE", {**p, "A": p["A"] + ln_factor}
        case ClarkeGlew():
            theta, C = p["theta"], p["dCp"] / R
            A = (p["dH"] - p["dG"]) / (R * theta) - C * (1 + math.log(theta))
            return _dippr101(A + math.log(p["p_ref"]) + ln_factor, C * theta - p["dH"] / R, C)
        case Arrhenius() if p["A"] > 0:
            return _dippr101(math.log(p["A"]) + ln_factor, -p["Ea"] / R, 0.0)
        case VogelFulcherTammann() if p["A"] > 0:  # log10 y = A + B/(C − T)
            A, B = math.log10(p["A"] * curve.factor), -p["B"] / math.log(10)
            return "Viswanath_Natarajan_3", {"A": A, "B": B, "C": p["T0"] + model.zero}
    return None


def _dippr101(A: float, B: float, C: float) -> _Form:
    """ln y = A + B/T + C ln T + D T^E."""
    return "DIPPR101", {"A": A, "B": B, "C": C, "D": 0.0, "E": 0.0}


def _sum_of_powers(curve: ExportedCurve) -> _Form | None:
    if terms := curve.powers_of_temperature():
        for name, powers in (("DIPPR100", range(7)), ("Shomate", (0, 1, 2, 3, -2))):
            if terms.keys() <= set(powers):
                return name, {k: terms.get(n, 0.0) for k, n in zip("ABCDEFG", powers, strict=False)}
        if all(float(n).is_integer() and n >= 0 for n in terms):
            highest_first = range(int(max(terms)), -1, -1)
            return "polynomial", {"coeffs": [terms.get(n, 0.0) for n in highest_first]}
    if (terms := curve.powers_of_tau()) and len(terms) <= 3:
        coefficients: dict[str, Json] = {"Tc": curve.critical_temperature}
        for i, (n, a) in enumerate(terms.items()):
            coefficients |= {f"sigma{i}": a, f"n{i}": n}
        return "REFPROP_sigma", coefficients
    return None
