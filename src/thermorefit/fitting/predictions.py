"""The curve at given x, and the x at which it gives a y, each with its uncertainty."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from thermorefit.data.units import conversion
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.digits import amount
from thermorefit.errors import InputError, concerning
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.points import Points, other_keys, points_of
from thermorefit.fitting.problem import Problem
from thermorefit.messages import Option
from thermorefit.uncertain import Array, Mask, nominal, uncertainty

_PREDICT = Option("predict")


def predict(fit: Fit, points: Points, option: Option = _PREDICT) -> pd.DataFrame:
    """Return y and dy/dx at each point."""
    problem, model = fit.posed, fit.problem.model
    given, others = points_of(points, problem.data.variables, option)
    curve = replace(fit.curve, others=dict(zip(model.others, others, strict=True)))
    x, p = nominal(given), {**fit.values, **curve.others}
    with np.errstate(all="ignore"):
        y, slope = model.value(x, p), model.slope(x, p) + np.zeros_like(x)
        u = np.hypot(curve.band(x), np.nan_to_num(slope) * uncertainty(given))
        u_slope = curve.band(x, of_slope=True)
    outside = model.outside(x, p)
    if outside or not np.isfinite(y).all():
        row, reason = outside or (int(np.isfinite(y).argmin()), "is too far out")
        raise InputError(
            f"{problem.data.x.name} = {amount(x[row], problem.data.x.unit)} {reason}, "
            f"where the equation is undefined.",
            advice=_if_meant_in_celsius(problem, x[row]),
            subject=option,
        )
    columns = {"x": x, **dict(zip(other_keys(problem.data), others, strict=True)), "y": y}
    columns |= {**interval(fit, y, u), "slope": slope, "extrapolated": beyond(problem, x, others)}
    return pd.DataFrame(columns | {"slope_stderr": u_slope})


def solve(fit: Fit, points: Points) -> pd.DataFrame:
    """Return the x at which the curve gives each y: of several, the one nearest to the rows."""
    problem, model = fit.posed, fit.problem.model
    given, others = points_of(points, (problem.data.y, *problem.data.others), Option("solve"))
    xs, roots = fit.problem.xs[problem.direct_rows], []
    for y, *held in zip(given, *others, strict=True):
        curve = replace(fit.curve, others=dict(zip(model.others, held, strict=True)))
        with concerning(Option("solve")), np.errstate(all="ignore"):
            misses = np.abs(model.value(xs, {**fit.values, **curve.others}) - nominal(y))
            roots.append(curve.solve(y, xs[np.nan_to_num(misses, nan=np.inf).argmin()]))
    x, u = nominal(np.array(roots)), uncertainty(np.array(roots))
    columns: dict[str, Array | Mask] = {
        "y": nominal(given),
        **dict(zip(other_keys(problem.data), others, strict=True)),
    }
    columns |= {"x": x, **interval(fit, x, u), "extrapolated": beyond(problem, x, others)}
    return pd.DataFrame(columns)


def extrapolation(problem: Problem, frame: pd.DataFrame) -> Diagnosis | None:
    """Return a warning if any of these points lies outside the range of the data."""
    data = problem.data
    for key, column, span in zip(
        ["x", *other_keys(data)], data.variables, spans(problem), strict=True
    ):
        values = frame[key].to_numpy()
        if not (x := values[_outside(values, *span)].tolist()):
            continue
        shown = ", ".join(f"{value:.6g}" for value in x[:3])
        more = f" and {len(x) - 3} more" if len(x) > 3 else ""
        return Diagnosis(
            WarningKind.EXTRAPOLATION,
            f"{column.name} = {f'{shown} {column.unit}'.strip()}{more} "
            f"{'is' if len(x) == 1 else 'are'} outside the data, which run from {span[0]:.10g} to "
            f"{amount(span[1], column.unit)}.",
            detail="The uncertainty there does not allow for the equation ceasing to hold.",
            advice=_if_meant_in_celsius(problem, x[0]) if key == "x" else "",
        )
    return None


def interval(fit: Fit, value: Array, u: Array) -> dict[str, Array]:
    """Return the standard uncertainty, and the ends of the 95 % interval."""
    half_width = fit.coverage_factor * u
    return {"stderr": u, "low": value - half_width, "high": value + half_width}


def spans(problem: Problem) -> list[tuple[float, float]]:
    """Return the lowest and the highest value of each variable."""
    others = problem.direct.others.values()
    return [problem.span, *((float(values.min()), float(values.max())) for values in others)]


def beyond(problem: Problem, x: Array, others: Sequence[Array] = ()) -> Mask:
    """Tell which points lie outside the range of the data, in any variable."""
    pairs = zip([x, *others], spans(problem), strict=True)
    return np.asarray(np.any([_outside(values, *span) for values, span in pairs], axis=0))


def _outside(x: Array, low: float, high: float) -> Mask:
    slack = 1e-12 * max(abs(low), abs(high))
    return np.asarray((x < low - slack) | (x > high + slack))


def _if_meant_in_celsius(problem: Problem, x: float) -> str:
    """With --celsius, a user may well expect a bare temperature to be in °C."""
    low, high = problem.span
    if not problem.model.celsius or abs(x - low) < abs(
        conversion("degC", "K")(x) - (low + high) / 2
    ):
        return ""
    return f"A bare temperature is in kelvin: for °C, write {x:.10g}degC."
