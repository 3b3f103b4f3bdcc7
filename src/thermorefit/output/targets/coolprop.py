"""What to merge into the ``ANCILLARIES`` of a fluid in CoolProp."""

from contextlib import suppress

import numpy as np

from thermorefit.errors import InputError
from thermorefit.files import Json
from thermorefit.fitting.fit import Fit
from thermorefit.models.melting import Simon, SimonGlatzel, TwoTermMelting
from thermorefit.models.vapor_pressure import Wagner
from thermorefit.output.targets.correlation import ExportedCurve
from thermorefit.uncertain import nominal

_ATMOSPHERE = 101325.0  # Pa
_CITATION: dict[str, Json] = {"BibTeX": "thermorefit"}


def for_coolprop(fit: Fit) -> dict[str, Json]:
    """Return the curve as a melting line, a surface tension or a vapor pressure, in SI units."""
    wanted = "a melting pressure, a vapor pressure or a surface tension"
    curve = ExportedCurve.of(fit, "coolprop", ("Pa", "N/m"), wanted)
    if curve.unit == "N/m":
        return {"surface_tension": _surface_tension(curve)}
    if isinstance(curve.model, Wagner):
        return {"pS": _vapor_pressure(curve, curve.model)}
    if isinstance(curve.model, Simon | SimonGlatzel | TwoTermMelting):
        return {"melting_line": _melting_line(curve)}
    melting = " for a vapor pressure, or simon-glatzel for a melting pressure"
    raise curve.refusal("CoolProp", "wagner25" + melting * (not curve.model.quantity))


def _surface_tension(curve: ExportedCurve) -> dict[str, Json]:
    if not (terms := curve.powers_of_tau()):
        raise curve.refusal("CoolProp", "critical-power, or a sum of such terms")
    return _CITATION | {"Tc": curve.critical_temperature, "a": [*terms.values()], "n": [*terms]}


def _vapor_pressure(curve: ExportedCurve, model: Wagner) -> dict[str, Json]:
    p, fit, rows = curve.p, curve.fit, curve.fit.problem.direct_rows
    return {
        "type": "pL",
        "using_tau_r": True,
        "T_r": p["Tc"],
        "reducing_value": p["pc"] * curve.factor,
        "n": [p[name] for name in "ABCD"],
        "t": list(model.exponents),
        "Tmin": curve.low,
        "Tmax": p["Tc"],
        "max_abserror_percentage": float(100 * np.abs(fit.residuals / fit.fitted)[rows].max()),
    }


def _melting_line(curve: ExportedCurve) -> dict[str, Json]:
    # CoolProp's T_min is at the lowest pressure, even where the curve falls, as that of ice does.
    first, last = sorted((curve.low, curve.high), key=curve)
    triple = _triple_point(curve)
    if triple and not 0 < curve(first) < curve(triple):
        first = triple
    kind, part = _melting_equation(curve, first, last)
    normal = _temperature_at(curve, _ATMOSPHERE) if curve(first) <= _ATMOSPHERE else None
    parts = [part | {"T_min": first, "T_max": last}]
    return _CITATION | {"type": kind, "T_m": normal or -1, "parts": parts}


def _melting_equation(
    curve: ExportedCurve, first: float, last: float
) -> tuple[str, dict[str, Json]]:
    """Return CoolProp's name for the equation, and its coefficients.

    CoolProp inverts a Simon curve only from T_0 upward. So T_0 moves to the start of the curve, and
    one that falls is written as a series of one term.
    """
    p = curve.p
    if isinstance(curve.model, TwoTermMelting):
        terms = {"a": [p["a1"], p["a2"]], "t": [p["c1"], p["c2"]]}
        return "polynomial_in_Tr", {"T_0": p["T0"], "p_0": p["p0"] * curve.factor, **terms}
    T = min(first, last)
    a = float(curve.model.slope(T, p)) * curve.factor * T / p["c"]
    if first < last:
        return "Simon", {"T_0": T, "p_0": curve(T), "a": a, "c": p["c"]}
    return "polynomial_in_Tr", {"T_0": T, "p_0": curve(T), "a": [a / curve(T)], "t": [p["c"]]}


def _triple_point(curve: ExportedCurve) -> float | None:
    """Return the reference point if the user gave it, or else where the pressure vanishes."""
    problem = curve.fit.posed
    if curve.model.reference_point and ("T0" in problem.spec.fix or "p0" in problem.fixed):
        return curve.p["T0"]
    return _temperature_at(curve, 0.0)


def _temperature_at(curve: ExportedCurve, pressure: float) -> float | None:
    with suppress(InputError):  # the curve may not reach it
        return float(nominal(curve.fit.curve.solve(pressure / curve.factor, curve.low)))
    return None
