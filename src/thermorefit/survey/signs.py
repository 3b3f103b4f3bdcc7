"""Signs that a data set deserves a second look. Each is measured against a threshold of its own."""

from collections.abc import Iterator

import numpy as np
from scipy import special

from thermorefit.diagnosis import Diagnosis
from thermorefit.digits import amount
from thermorefit.fitting.fit import Fit
from thermorefit.survey.choice import SUSPECT, Choice, rounding, weighted
from thermorefit.survey.properties import VAPOR_PRESSURE, Property
from thermorefit.survey.smooth import bend, roughness, smoothed
from thermorefit.uncertain import Array

UNDERSTATED = 3.0
"""The scatter over the stated standard uncertainty, with the rounding of the table added."""
RISE = 10.0
"""In %, of the enthalpy of vaporization or sublimation, from the coldest row to the hottest."""
UNUSUAL, IMPOSSIBLE = 3.0, 100.0
"""The sizes of what few substances do, and of what none does."""

_SHOWN = 3
_CHANCE = 1e-3


def signs(of: Property, choice: Choice) -> tuple[Diagnosis, ...]:
    """Return each sign that has reached its threshold, the largest first."""
    upward = [sign for sign in _upward_bend(of, choice.others) if sign.size >= 1]
    found = [
        *_suspect_rows(of, choice),
        *_wrong_direction(of, choice.others),
        *(upward or _pattern(of, choice.others)),
        *_understated(of, choice.others),
        *_wide_scatter(of, choice.others),
    ]
    return tuple(sorted((sign for sign in found if sign.size >= 1), key=lambda sign: -sign.size))


def percent(y: Array, curve: Array) -> Array:
    """Return the deviations of data from a curve, in % of the curve."""
    return np.asarray(100 * (y - curve) / np.abs(curve))


def _suspect_rows(of: Property, choice: Choice) -> Iterator[Diagnosis]:
    if not (rows := choice.suspects):
        return
    problem, distance = choice.whole.posed, _distances(choice)
    farthest = sorted(rows, key=lambda row: -distance[row])
    places = "; ".join(
        f"{problem.row_name(row)}, at {_state(choice.whole, row)}, {_how_far(of, choice, row)}"
        for row in farthest[:_SHOWN]
    )
    more = f"; and {len(rows) - _SHOWN} more" if len(rows) > _SHOWN else ""
    count = "One row lies" if len(rows) == 1 else f"{len(rows)} rows lie"
    message = f"{count} off the curve through the others: {places}{more}."
    low, high = choice.others.posed.span
    if not np.any((low <= problem.xs[rows]) & (problem.xs[rows] <= high)):
        message += " This is outside the others' range, so the curve may bend there instead."
    material = np.abs(problem.ys - choice.curve) / of.least_miss(choice.curve)
    size = max(float(np.fmin(distance / SUSPECT, material)[rows].max()), 1.0)
    yield Diagnosis("suspect-rows", message, rows=tuple(rows), size=size)


def _distances(choice: Choice) -> Array:
    """Return how far each row is from the curve of the others, in standard deviations."""
    problem, others, curve = weighted(choice.whole), choice.others, choice.curve
    scale = others.effective_scale
    # The rounding sets a floor, or one slip in a table of smoothed values would be without limit.
    digits = rounding(choice.whole, others) / np.sqrt(3)
    slopes = problem.jacobian(others.values, others.objective.independent)
    band = scale * np.linalg.norm(slopes @ (others.pseudo_inverse @ others.q_factor), axis=1)
    allowed = np.hypot(scale, np.hypot(digits, band) * problem.weights(curve))
    distance = np.abs(problem.weighted_residuals(curve)) / allowed
    return np.asarray(
        np.nan_to_num(distance, nan=SUSPECT * IMPOSSIBLE, posinf=SUSPECT * IMPOSSIBLE)
    )


def _state(fit: Fit, row: int) -> str:
    data = fit.posed.data
    values = [(column.values[data.used[row]], column.unit) for column in data.variables]
    return " and ".join(f"{v:.10g} {unit}" if unit else f"x = {v:.10g}" for v, unit in values)


def _how_far(of: Property, choice: Choice, row: int) -> str:
    problem = choice.whole.posed
    y, curve = problem.ys[row], choice.curve[row]
    if not of.relative and np.isfinite(curve):
        return f"by {'+' * bool(y > curve)}{amount(y - curve, problem.data.y.unit, 3)}"
    if not (np.isfinite(curve) and curve > 0):
        return "where the curve has no positive value"
    if 0.5 < y / curve < 2 or y <= 0:
        return f"by {100 * (y / curve - 1):+.3g} %"
    return f"{'high' if y > curve else 'low'} by a factor of {max(y / curve, curve / y):.3g}"


def _at_ends(fit: Fit) -> Array:
    """Return the curve at the coldest row and at the hottest."""
    return np.asarray(fit.problem.model.value(np.array(fit.posed.span), fit.values))


def _wrong_direction(of: Property, fit: Fit) -> Iterator[Diagnosis]:
    if not of.direction:
        return
    cold, hot = _at_ends(fit)
    if of.direction * (hot - cold) < -fit.band(np.array(fit.posed.span)).sum():
        message = (
            f"The {of.name} {'falls' if of.direction > 0 else 'rises'} as the temperature rises."
        )
        # A few melts do have a surface tension that rises, but no vapor pressure ever falls.
        yield Diagnosis("direction", message, size=IMPOSSIBLE if of.direction > 0 else UNUSUAL)


def _upward_bend(of: Property, fit: Fit) -> Iterator[Diagnosis]:
    """The slope of ln p against 1/T is −ΔH/R, and ΔH falls as the temperature rises."""
    if of is not VAPOR_PRESSURE or fit.problem.fixed_values.get("C") != 0:
        return
    parabola, (cold, hot) = bend(fit, 2, logs=True), _at_ends(fit)
    if parabola.chance < _CHANCE and hot > cold:
        rise = 100 * parabola.turn / float(np.log(hot / cold))
        message = (
            f"The slope of ln p against 1/T grows by about {rise:.2g} % from the coldest row to "
            f"the hottest. That of a {of.name} seldom grows at all."
        )
        yield Diagnosis("curvature", message, size=rise / RISE)


def pattern(of: Property, fit: Fit) -> float:
    """Return the root mean square of the smooth part of the deviations, in % of y.

    It is 0 unless that part stands well clear of the scatter.
    """
    smooth = smoothed(fit, logs=of.in_logs)
    part = fit.problem.weighted_residuals(fit.fitted) - smooth.weighted_residuals
    if not smooth.added or np.sum(part**2) < 4 * np.sum(smooth.weighted_residuals**2):
        return 0.0
    if special.betainc(smooth.dof / 2, smooth.added / 2, 0.2) > _CHANCE:  # too few rows to tell
        return 0.0
    y = fit.problem.ys
    size = y if of.in_logs else np.abs(y).mean()
    return 100 * float(np.sqrt(np.mean((part / fit.problem.weights(y) / size) ** 2)))


def _pattern(of: Property, fit: Fit) -> Iterator[Diagnosis]:
    if of.scatter is not None and (size := pattern(of, fit)):
        message = (
            f"The rows follow a smooth curve that departs from the equation by {size:.2g} % (rms). "
            "A change of phase would do this, and so would too simple an equation."
        )
        yield Diagnosis("pattern", message, size=size / (of.scatter / 5))


def _understated(of: Property, fit: Fit) -> Iterator[Diagnosis]:
    sigma = fit.problem.sigma
    if sigma is None or fit.dof < 1:
        return
    smooth = smoothed(fit, logs=of.in_logs)
    allowed = np.hypot(1, rounding(fit, fit) / np.sqrt(3) / sigma)
    chi_square = float(np.sum((smooth.weighted_residuals / allowed) ** 2))
    ratio = float(np.sqrt(chi_square / smooth.dof))
    if of.of_composition:  # a dozen compositions leave no room for a smooth curve to be found
        ratio = min(ratio, roughness(fit.posed.xs, fit.weighted_residuals / allowed))
    material = SUSPECT * ratio / np.median(of.least_miss(fit.posed.ys) / sigma)
    if special.chdtrc(smooth.dof, chi_square) < _CHANCE:
        message = f"The scatter about a smooth curve is {ratio:.3g} times the stated uncertainty."
        yield Diagnosis(
            "beyond-uncertainty", message, size=float(min(ratio / UNDERSTATED, material))
        )


def _wide_scatter(of: Property, fit: Fit) -> Iterator[Diagnosis]:
    if of.scatter is None or fit.dof < 1:
        return
    if fit.problem.sigma is not None and special.chdtrc(fit.dof, fit.chi_square) > _CHANCE:
        return  # the stated uncertainty owns up to it
    y, curve = fit.posed.ys, fit.posed.value(fit.values)
    deviations = np.log(y / curve) if of.in_logs else (y - curve) / np.abs(y).mean()
    scatter = 100 * float(np.sqrt(np.sum(deviations**2) / fit.dof))
    message = f"The standard deviation from the curve is {scatter:.3g} %."
    yield Diagnosis("scatter", message, size=scatter / of.scatter)
