"""Rows that the other rows contradict.

Outliers pull a least-squares curve toward themselves and inflate its scatter, so that one hides
another. The rows are therefore ordered from a robust fit, and the farthest are tested in groups.
Each test is corrected for the number of groups of its size, so the chance of any alarm on
Gaussian scatter stays below `FALSE_ALARMS`, however the group was found.

Rousseeuw and Van Driessen, Data Min. Knowl. Discov. 12, 29 (2006): least trimmed squares.
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from thermorefit.fitting.fit import Fit
from thermorefit.fitting.problem import Problem, spread_rows
from thermorefit.models import Values
from thermorefit.review.diagnostics.trimming import outliers
from thermorefit.review.refits import bare, best_refit, refit
from thermorefit.review.rounding import Rounding, credible
from thermorefit.uncertain import Array

FALSE_ALARMS = 0.01
"""The greatest share of clean tables in which any row is called suspect."""

_SEARCHED = 200  # rows; a longer table gets its robust curve from as many, evenly spread
_ROUNDS = 4
_SHORTEST_TREND = 4  # rows


@dataclass(frozen=True)
class Suspects:
    """Suspect rows, and a fit of the `others`, which has `left_out` those and perhaps more."""

    rows: list[int]
    others: Fit
    left_out: list[int]


def suspect_rows(fit: Fit) -> list[int]:
    """Return the rows that lie too far from the curve through the others.

    They are indices into the fit's x, in rising order. At most a third of the rows are named.
    """
    return find_suspects(bare(fit)).rows


def find_suspects(whole: Fit) -> Suspects:
    """Find the suspect rows of a fit.

    Equal weights are seldom a choice. Where the scatter grows with y, they would make suspects of
    the largest values and hide slips among the smallest. So such a fit is searched under each
    weighting that suits its rows, and a suspect must stand out under all of them.
    """
    problem, size = whole.problem, np.abs(whole.problem.ys)
    unweighted = problem.sigma is None and problem.residuals == "absolute"
    unweighted &= len(problem.blocks) == 1
    with np.errstate(all="ignore"):
        if not (unweighted and 0 < 2 * size.min() < size.max()):
            return _search(whole)
        sample = _sample(whole)
        searches = {0.0: _search(sample)}
        for power in (0.5, 1.0):
            if weighted := _weighted(sample, power, searches[0.0].others.values):
                searches[power] = _search(weighted)
        deviances = {power: _deviance(found, sample.problem) for power, found in searches.items()}
        best = min(deviances, key=deviances.__getitem__)
        if len(size) > _SEARCHED:
            weighted = _weighted(whole, best, whole.values) if best else whole
            return _search(weighted or whole)
    rows = set(searches[best].rows)
    for power, found in searches.items():
        if deviances[power] < deviances[best] + special.chdtri(1, 0.05):
            rows &= set(found.rows)
    return replace(searches[best], rows=_also_far_in_x(searches[best], problem, sorted(rows)))


def _also_far_in_x(found: Suspects, problem: Problem, rows: list[int]) -> list[int]:
    """Where y nears 0, as at a triple point, an ordinary error in x is a large share of it."""
    if not rows or found.others.problem.sigma is None:
        return rows
    with np.errstate(all="ignore"):
        in_x = np.abs(_misses(found, problem) / problem.slope(found.others.values))
    return [row for row in rows if not in_x[row] <= 3 * np.nanmedian(in_x)]


def _weighted(whole: Fit, power: float, start: Values) -> Fit | None:
    """Refit with a scatter that grows as y to the `power`."""
    problem, size = whole.problem, np.abs(whole.problem.ys)
    sigma = (size / size.max()) ** power * whole.least_scatter  # so that the rows set the scale
    exact = [constraint for constraint in problem.constraints if not constraint.weighted]
    return refit(problem.changed(sigma=sigma, constraints=exact), start)


def _deviance(found: Suspects, problem: Problem) -> float:
    """Return −2 ln of the likelihood. A suspect has a variance of its own, and is a rare event."""
    others = found.others
    misses = np.nan_to_num(_misses(found, problem)[found.rows], nan=np.ptp(problem.ys))
    spreads = np.append(others.scatter / others.weights, misses)
    return float(np.log(spreads**2).sum() + 2 * len(misses) * np.log(len(spreads) / FALSE_ALARMS))


def _sample(whole: Fit) -> Fit:
    if len(whole.problem.xs) <= _SEARCHED:
        return whole
    rows = spread_rows(whole.problem.xs, _SEARCHED)
    return best_refit(whole.problem.take(rows), whole.values) or whole


def _search(whole: Fit) -> Suspects:
    problem = whole.problem
    if len(problem.xs) > _SEARCHED:
        return _search_long(whole)
    found = Suspects([], whole, [])
    about = _without_lever(whole)
    for _ in range(_ROUNDS):  # the search is linear, so it is repeated about each better curve
        misfit, design = _linearised(problem, about)
        least = 1.0 if problem.sigma is not None else 0.0
        rows = outliers(misfit, design, max(least, about.least_scatter), FALSE_ALARMS)
        if not rows:
            return Suspects([], whole, [])
        if rows == found.rows or not (others := best_refit(problem.without(rows), about.values)):
            break
        found, about = Suspects(rows, others, rows), others
    return found


def _search_long(whole: Fit) -> Suspects:
    problem, n = whole.problem, len(whole.problem.xs)
    sample = _sample(whole)
    about = whole if sample is whole else _search(sample).others
    found = Suspects([], whole, [])
    for _ in range(_ROUNDS):
        misfit, design = _linearised(problem, about)
        # A row outside the sample also bears the uncertainty of the sample's curve.
        reach = np.linalg.pinv(about.design.T @ about.axes, rcond=0) @ design.T
        distance = np.abs(misfit) / np.sqrt(1 + np.sum(reach**2, axis=0)) / about.effective_scale
        limit = -special.stdtrit(about.dof, FALSE_ALARMS / 2 / n)
        rows = np.flatnonzero(~(distance <= limit)).tolist()
        if not rows or 3 * len(rows) > n:
            return Suspects([], whole, [])
        if rows == found.rows or not (others := refit(problem.without(rows), about.values)):
            break
        found, about = Suspects(rows, others, rows), others
    return found


def _without_lever(whole: Fit) -> Fit:
    """Refit without a row that the curve has bent itself to meet, if there is one."""
    leverage = np.sum(whole.axes**2, axis=1)[: len(whole.problem.xs)]
    if leverage.max(initial=0) < 0.95:
        return whole
    return best_refit(whole.problem.without([int(leverage.argmax())]), whole.values) or whole


def _linearised(problem: Problem, about: Fit) -> tuple[Array, Array]:
    """Return the weighted residuals and derivatives of all rows, at the curve of some of them."""
    curve = problem.value(about.values)
    jacobian = problem.jacobian(about.values)
    design = jacobian * problem.weights(curve)[:, None] @ about.objective.tangent(about.values)
    misfit = problem.misfit(curve)
    undefined = ~np.isfinite(misfit + design.sum(axis=1))
    return np.where(undefined, 1e6 * about.effective_scale, misfit), np.where(
        undefined[:, None], 0, design
    )


def only_rounded(found: Suspects, problem: Problem, half_digits: Array) -> list[int]:
    """Return the suspects that miss by less than their last digit.

    With a fixed number of digits, rounding errors grow tenfold from one row to the next.
    """
    if not found.rows:
        return []
    n = len(problem.xs)
    stated = Rounding(np.zeros(n), half_digits, np.zeros(n), np.zeros((n, 0)), np.zeros((n, 0)))
    rounding = credible(stated, found.others, np.delete(np.arange(n), found.left_out))
    within = np.abs(_misses(found, problem)) < 2 * rounding.y
    return [row for row in found.rows if within[row]]


def gradual(found: Suspects, problem: Problem) -> list[list[int]]:
    """Return each stretch of suspects, in the order of x, whose misses grow with no step."""
    if len(found.rows) < _SHORTEST_TREND or len(problem.blocks) > 1 or problem.model.others:
        return []
    order = np.argsort(problem.xs, kind="stable")
    misses = _misses(found, problem)[order]
    places = np.flatnonzero(np.isin(order, found.rows))
    trends = []
    for stretch in np.split(places, np.flatnonzero(np.diff(places) > 1) + 1):
        course = misses[max(stretch[0] - 1, 0) : stretch[-1] + 2]
        course = course[np.isfinite(course)]  # the others' curve may end at a Tc among these rows
        is_long = min(len(stretch), len(course)) >= _SHORTEST_TREND
        if is_long and np.abs(np.diff(course)).max() < np.ptp(course) / 2:
            trends.append(order[stretch].tolist())
    return trends


def _misses(found: Suspects, problem: Problem) -> Array:
    return np.asarray(problem.ys - problem.value(found.others.values))
