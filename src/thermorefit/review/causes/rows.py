"""Rows that the authors did not fit as the table has them: a row, or all beyond a range."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

import numpy as np
from scipy import special

from thermorefit.diagnosis import Diagnosis
from thermorefit.digits import amount
from thermorefit.fitting.fit import Fit
from thermorefit.review.case import Case
from thermorefit.review.causes.hypothesis import Hypothesis
from thermorefit.review.diagnostics.outliers import find_suspects
from thermorefit.review.matching import Agreement, Match
from thermorefit.review.methods import Inverse, Solution
from thermorefit.review.miss import GROSS
from thermorefit.review.verdicts import CONFIDENCE
from thermorefit.uncertain import Array, Indices

_TESTED = 2  # rows for each method, and as many ranges
_PROMISING = 1.0  # the least of the `_gains` that is worth a refit
_SUSPECT = 5.0  # a fault in a row is that much likelier in a table that has a suspect one
_BLUNDER = 10.0  # times the scatter of the others: no error of measurement puts a row so far off
_FEW_APT = 0.2  # of all runs: fewer than this pass the F test by chance
_CUTS = 40  # places at which a range may both begin and end


def hypotheses(case: Case) -> Iterator[Hypothesis]:
    """Yield refits without a row, with its x or y mended, and of part of the range."""
    for match in case.matches:
        start = case.suspects.others.values | dict(match.curve or {})
        yield from _rows(case, match, start)
        yield from _ranges(case, match, start)


def _rows(case: Case, match: Match, start: dict[str, float]) -> Iterator[Hypothesis]:
    solution, fit = match.solution, match.solution.refit
    n, suspects = len(fit.problem.xs), case.suspects.rows
    if not suspects and solution.method.name in ("relative", "log"):
        suspects = find_suspects(fit).rows  # the authors saw their rows through their own weights
    gains = _gains(match, -(fit.axes * fit.deleted[:, None])[:n])
    pulling = [int(row) for row in np.argsort(-gains)[:_TESTED] if gains[row] > _PROMISING]
    farthest = int(np.argmax((fit.misfit * fit.deleted)[:n]))
    odd = {*(suspects if len(suspects) <= _TESTED + 1 else ())}
    odd |= {farthest} if suspects or abs(fit.deleted[farthest]) > 3 * fit.scatter else set()
    groups: dict[tuple[int, ...], float] = {
        (row,): _SUSPECT / len(suspects) if row in suspects else 1 / n
        for row in sorted({*odd, *pulling})
    }
    if len(suspects) > 1 and not _are_ends(solution.method.problem.xs, suspects):
        groups[tuple(suspects)] = _SUSPECT
    for rows, share in groups.items():
        if (others := solution.method.without(rows).solve(start)) is None:
            continue
        is_fault = len(rows) <= _TESTED + 1 and _is_blunder(solution, others, rows)
        found = partial(Hypothesis, "row", is_fault=is_fault, excuses=not is_fault)
        yield found(Match(others, case.printed), share / 2, partial(_tell_left_out, case, rows))
        if len(rows) == 1 and rows[0] in odd and solution.method.problem.is_one_curve:
            for again, variable in _mended(case, solution, others, rows[0]):
                yield found(again, share / 4, partial(_tell_mended, case, again, variable, rows[0]))


def _gains(match: Match, changes: Array) -> Array:
    """Estimate by how much each change of the optimum raises the log probability of the digits."""
    logs = match.log_probabilities(np.vstack([changes, np.zeros(changes.shape[1])]))
    return np.asarray(np.nan_to_num(logs[:-1] - logs[-1], nan=-np.inf))


def _are_ends(x: Array, rows: Sequence[int]) -> bool:
    """Tell whether the rows all lie beyond the others, so that to drop them is to cut the range."""
    others, own = np.delete(x, list(rows)), x[list(rows)]
    return bool(((own < others.min()) | (own > others.max())).all())


def _is_blunder(whole: Solution, others: Solution, rows: Sequence[int]) -> bool:
    """Tell whether rows lie too far from the curve of the `others` to have been measured so."""
    fit, rows = others.refit, list(rows)
    misses = np.nan_to_num(whole.refit.misfit_at(fit.values)[rows], nan=np.inf)
    leverage = np.sum(whole.refit.axes[rows] ** 2, axis=1)
    spread = fit.effective_scale / np.sqrt(np.maximum(1 - leverage, 1e-2))
    return bool(fit.redundancy == 1 and fit.dof > 2 and (np.abs(misses) > _BLUNDER * spread).any())


def _mended(
    case: Case, solution: Solution, others: Solution, row: int
) -> Iterator[tuple[Match, str]]:
    """Put a row's x or y on the curve of the others, known only as well as they predict it."""
    problem, p = solution.method.problem, others.refit.values
    x, y = problem.xs[[row]], problem.ys[[row]]
    cells = {"y": problem.model.value(x, p), "x": Inverse(problem.model, x).value(y, p)}
    for variable, cell in cells.items():
        column = np.array(problem.ys if variable == "y" else problem.xs)
        if not abs(cell[0] - column[row]) > getattr(case.rounding, variable)[row]:
            continue  # it would be printed just as it is
        column[row] = cell[0]
        if again := solution.method.changed(**{variable: column}).solve(p):
            fit, unknown = again.refit, np.zeros(len(column))
            spare = max(1 - np.sum(fit.axes[row] ** 2), 1e-12)
            unknown[row] = fit.effective_scale / np.sqrt(spare) / fit.weights[row]
            yield Match(again, case.printed, unknown), variable


def _ranges(case: Case, match: Match, start: dict[str, float]) -> Iterator[Hypothesis]:
    method, whole = match.solution.method, match.solution.refit
    if len(method.problem.blocks) > 1:
        return
    order = np.argsort(method.problem.xs, kind="stable")
    for first, last, prior in _likeliest_runs(match, order):
        outside = np.concatenate([order[:first], order[last:]])
        if (part := method.without(outside).solve(start)) is None:
            continue
        again = Match(part, case.printed)
        # Some short run will suit almost any curve, and so will some part of a smoothed table.
        is_plain = (first == 0 or last == len(order)) and 2 * len(outside) <= len(order)
        # Authors cut a range because the equation fails beyond it. If it does not, ask for digits.
        fails = _fails_beyond(whole, part.refit.total, len(outside)) and not part.lacks_scatter
        if again.agreement == Agreement.DIGITS or (is_plain and (fails or again.is_optimum)):
            tell = partial(_tell_range, case, order[first:last], again.is_optimum)
            yield Hypothesis("range", again, prior, tell, is_fault=False, excuses=True)


def _fails_beyond(whole: Fit, totals: Any, left_out: Any) -> Any:
    """Tell by an F test whether the rows that a run leaves out depart from its curve."""
    dof = whole.dof - left_out
    ratio = (whole.total - totals) / left_out / (np.maximum(totals, whole.least_scatter**2) / dof)
    return special.fdtr(left_out, dof, ratio) > CONFIDENCE


def _runs(x: Array, parameters: int) -> tuple[Indices, Indices, Array]:
    """Return the ends of each run of a sorted x, and its prior. Most are cut at one end only."""
    n, cuts = len(x), np.flatnonzero(np.diff(x) > 0) + 1
    some = cuts[:: len(cuts) // _CUTS + 1]
    runs = [(0, cut) for cut in cuts] + [(cut, n) for cut in cuts]
    runs += [(first, last) for first in some for last in some if first < last]
    first, last = np.array(runs, dtype=int).reshape(-1, 2).T
    priors = np.where((first == 0) | (last == n), 0.4, 0.4 / max(len(cuts), 1)) / max(len(cuts), 1)
    usable = (last - first >= max(parameters + 3, n / 4)) & (last - first <= n - 2)
    return first[usable], last[usable], priors[usable]


def _likeliest_runs(match: Match, order: Indices) -> list[tuple[int, int, float]]:
    """Return the runs whose optimum is likely to be nearest the printed numbers."""
    fit = match.solution.refit
    axes, misfit, p = fit.axes[order], fit.misfit[order], fit.axes.shape[1]
    first, last, priors = _runs(match.solution.method.problem.xs[order], p)

    def sums(terms: Array) -> Array:
        running = np.cumsum(np.concatenate([np.zeros_like(terms[:1]), terms]), axis=0)
        return np.asarray(running[last] - running[first])

    normal = sums(axes[:, :, None] * axes[:, None, :]) + 1e-12 * np.eye(p)
    pulls = sums(axes * misfit[:, None])
    changes = np.asarray(np.linalg.solve(normal, pulls[..., None])[..., 0], dtype=float)
    totals = sums(misfit**2) - np.sum(changes * pulls, axis=1)
    # As with a suspect row: where the equation fails beyond some runs, one of those is likely.
    apt = _fails_beyond(fit, totals, len(order) - (last - first))
    apt &= (first == 0) | (last == len(order))
    priors = priors * (1 + apt * _SUSPECT / max(priors[apt].sum(), _FEW_APT))
    gains = _gains(match, changes)
    best = [i for i in np.argsort(-gains - np.log(priors))[:_TESTED] if gains[i] > _PROMISING]
    # First order fails far from the refit. So add the run that the printed curve plainly follows.
    squares = fit.misfit_at(match.curve or fit.values)[order] ** 2
    defined = np.isfinite(squares)  # it need not be, beyond the range that was fitted
    squares = np.where(defined, squares, squares[defined].max(initial=0))
    rows, within = last - first, sums(squares) + fit.least_scatter**2
    inner, outer = within / rows, np.abs(squares.sum() - within) / (len(order) - rows)
    deviance = rows * np.log(inner) + (len(order) - rows) * np.log(outer)
    if (plain := apt & (outer > GROSS**2 * inner)).any():
        best.append(np.where(plain, deviance, np.inf).argmin())
    return [(first[i], last[i], priors[i]) for i in dict.fromkeys(best)]


def _tell_range(case: Case, rows: Indices, is_optimum: bool, outcome: str) -> Diagnosis:
    low, high = map(case.labels.at, case.fit.posed.xs[[rows[0], rows[-1]]])
    run = f"the {len(rows)} rows from {low} to {high}"
    message = f"The printed curve follows only {run}, as if those alone had counted in the fit."
    if is_optimum:
        message = f"The authors probably fitted only {run}."
    message += f" On those, {outcome}."
    return Diagnosis("range", message, rows=tuple(sorted(rows.tolist())))


def _tell_left_out(case: Case, rows: Sequence[int], outcome: str) -> Diagnosis:
    return Diagnosis("row", f"Without {case.labels.rows(rows)}, {outcome}.", rows=tuple(rows))


def _tell_mended(case: Case, match: Match, variable: str, row: int, outcome: str) -> Diagnosis:
    assert match.unknown is not None
    labels, problem, p = case.labels, match.solution.method.problem, match.solution.refit.values
    slope = problem.slope(p)[row]
    rise = match.unknown_shift() * match.unknown[row]
    rise *= -slope if match.solution.method.name == "x" else 1.0
    if variable == "y":
        value = _as_cell(problem.ys[row] + rise, case.rounding.y[row])
        printed = amount(case.fit.problem.ys[row], "", 10)
        cell = f"{labels.y} = {amount(value, labels.y_unit, 10)} in place of {printed}"
    else:
        value = _as_cell(problem.xs[row] - rise / slope, case.rounding.x[row])
        cell = labels.at(value)
    message = f"If {labels.row(row)} had about {cell}, {outcome}."
    return Diagnosis("row", message, suggested=value, rows=(row,))


def _as_cell(value: float, half_digit: float) -> float:
    if not half_digit:
        return float(f"{value:.4g}")
    return round(float(value), int(np.round(-np.log10(2 * half_digit))))
