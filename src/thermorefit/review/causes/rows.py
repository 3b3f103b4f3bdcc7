"""A row that the authors did not fit as the table has it: they left it out, or it is mistyped."""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.digits import amount
from thermorefit.fitting.fit import Fit
from thermorefit.models.derived.inverse import Inverse
from thermorefit.review import thresholds
from thermorefit.review.case import Case
from thermorefit.review.causes.hypothesis import Hypothesis
from thermorefit.review.diagnostics.outliers import find_outliers
from thermorefit.review.error_sources import whitening
from thermorefit.review.matching.likelihood import PROMISING_GAIN, log_likelihood_gains
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches
from thermorefit.review.methods import Method, Solution
from thermorefit.uncertain import Array

_TESTED = 2  # rows for each method, besides the outliers
_TESTED_OUTLIERS = 3  # more than so many are only left out together
_FARTHEST = 3.0  # the farthest row is tested too, if its leave-one-out residual is so many s


def hypotheses(matches: Matches) -> Iterator[Hypothesis]:
    """Yield refits without a row or without all outliers, and with a row's x or y corrected."""
    for match in matches.of_all_rows:
        start = matches.refits.outliers.others.values | dict(match.curve or {})
        outliers = matches.refits.outliers.rows
        if not outliers and match.method.is_relative:  # the authors saw them in their own weights
            outliers = find_outliers(match.refit).rows
        far = _far_rows(match.refit, outliers)
        for rows, prior in _candidates(match, outliers, far).items():
            if others := match.method.without(rows).solve(start):
                is_far = len(rows) == 1 and rows[0] in far
                yield from _tested(matches.case, match.solution, others, rows, prior, is_far=is_far)


def _far_rows(fit: Fit, outliers: Sequence[int]) -> set[int]:
    """Return the outliers if few, and the row whose removal lowers χ² most, if it is far."""
    far = set(outliers) if len(outliers) <= _TESTED_OUTLIERS else set()
    falls = (fit.weighted_residuals * fit.deleted_residuals)[: len(fit.problem.xs)]
    farthest = int(falls.argmax())
    if outliers or abs(fit.deleted_residuals[farthest]) > _FARTHEST * fit.scatter:
        far.add(farthest)
    return far


def _candidates(
    match: Match, outliers: Sequence[int], far: set[int]
) -> dict[tuple[int, ...], float]:
    """Return the groups of rows to leave out, each with its prior.

    Leaving out row i changes the projected residual by −Qᵢ rᵢ/(1 − hᵢ), to first order. Besides the
    `far` rows, those are tried whose change makes the printed digits likelier.
    """
    fit, n = match.refit, len(match.refit.problem.xs)
    changes = -(fit.q_factor * fit.deleted_residuals[:, None])[:n]
    gains = log_likelihood_gains(match.projection, changes)
    promising = [int(row) for row in np.argsort(-gains)[:_TESTED] if gains[row] > PROMISING_GAIN]
    factor = thresholds.OUTLIER_ROW_FACTOR
    groups: dict[tuple[int, ...], float] = {
        (row,): factor / len(outliers) if row in outliers else 1 / n
        for row in sorted({*far, *promising})
    }
    if len(outliers) > 1 and not _are_at_the_ends(match.method.problem.xs, outliers):
        groups[tuple(outliers)] = factor
    return groups


def _tested(
    case: Case,
    whole: Solution,
    others: Solution,
    rows: tuple[int, ...],
    prior: float,
    *,
    is_far: bool,
) -> Iterator[Hypothesis]:
    """Divide the prior between leaving the rows out, and a wrong x or y."""
    are_few = len(rows) <= thresholds.few_outliers(len(whole.refit.problem.xs))
    is_fault = are_few and _is_blunder(whole, others, rows)
    supposed = partial(Hypothesis, CauseKind.ROW, is_fault=is_fault, excuses=not is_fault)
    yield supposed(
        Match.of(others, case.printed),
        prior * thresholds.PRIOR_OF_ROW_LEFT_OUT,
        partial(_describe_left_out, case, rows),
    )
    if is_far and whole.method.problem.is_one_curve:
        for variable, match in _with_a_cell_corrected(case, whole.method, others, rows[0]):
            describe = partial(_describe_corrected, case, match, variable, rows[0])
            yield supposed(match, prior * thresholds.PRIOR_OF_MISTYPED_CELL, describe)


def _are_at_the_ends(x: Array, rows: Sequence[int]) -> bool:
    """Tell whether the rows all lie beyond the others, so that to drop them is to cut the range."""
    others, own = np.delete(x, list(rows)), x[list(rows)]
    return bool(((own < others.min()) | (own > others.max())).all())


def _is_blunder(whole: Solution, others: Solution, rows: Sequence[int]) -> bool:
    """Tell whether rows lie too far from the curve of the `others` to have been measured so.

    That curve predicts a row with the leverage h to within s/√(1 − h).
    """
    fit, rows = others.refit, list(rows)
    if fit.design_effect > 1 or fit.dof <= thresholds.FEW_DOF:
        return False  # the others' scatter is then no measure of a random error
    residuals = np.nan_to_num(whole.refit.weighted_residuals_at(fit.values)[rows], nan=np.inf)
    leverages = np.minimum(whole.refit.leverages[rows], thresholds.HIGHEST_LEVERAGE)
    u = fit.effective_scale / np.sqrt(1 - leverages)
    return bool((np.abs(residuals) > thresholds.BLUNDER_FACTOR * u).any())


def _with_a_cell_corrected(
    case: Case, method: Method, others: Solution, row: int
) -> Iterator[tuple[str, Match]]:
    """Put a row's y or x on the curve of the others, known only as well as they predict it."""
    problem, p = method.problem, others.refit.values
    x, y = problem.xs[[row]], problem.ys[[row]]
    for variable, column, cell, half_digit in (
        ("y", problem.ys.copy(), problem.model.value(x, p)[0], case.rounding.y[row]),
        ("x", problem.xs.copy(), Inverse(problem.model, x).value(y, p)[0], case.rounding.x[row]),
    ):
        if not abs(cell - column[row]) > half_digit:
            continue  # it would be printed just as it is
        column[row] = cell
        if solution := method.on(problem.changed(**{variable: column})).solve(p):
            fit, nuisance = solution.refit, np.zeros((len(column), 1))
            spare = max(1 - fit.leverages[row], 1e-12)
            nuisance[row] = fit.effective_scale / np.sqrt(spare) / fit.weights[row]
            yield variable, Match.of(solution, case.printed, nuisance)


def _describe_left_out(case: Case, rows: tuple[int, ...], outcome: str) -> Diagnosis:
    return Diagnosis(CauseKind.ROW, f"Without {case.labels.rows(rows)}, {outcome}.", rows=rows)


def _describe_corrected(
    case: Case, match: Match, variable: str, row: int, outcome: str
) -> Diagnosis:
    labels, problem = case.labels, match.method.problem
    slope, rise = problem.slope(match.refit.values)[row], _likeliest_change(match)[row]
    if match.method.is_in_x:
        rise *= -slope
    if variable == "y":
        value = _as_cell(problem.ys[row] + rise, case.rounding.y[row])
        printed = amount(case.fit.problem.ys[row], "", 10)
        cell = f"{labels.y} = {amount(value, labels.y_unit, 10)} in place of {printed}"
    else:
        value = _as_cell(problem.xs[row] - rise / slope, case.rounding.x[row])
        cell = labels.at(value)
    summary = f"If {labels.row(row)} had about {cell}, {outcome}."
    return Diagnosis(CauseKind.ROW, summary, suggested=value, rows=(row,))


def _likeliest_change(match: Match) -> Array:
    """Return the change in the rows that the printed digits point to: E(nuisance | g) = −fᵀC⁻¹g."""
    projection, errors = match.projection, match.solution.errors
    near = match.exact or match.rounded or projection.nearest
    assert near
    assert projection.nuisance is not None
    factor = projection.factor(errors.solver if match.exact else errors.all_rounding)
    whiten = whitening(np.hstack([factor, projection.digits_factor(near)]))
    deviations = -(whiten @ factor[:, -1]) @ (whiten @ projection.at_centre(near))
    return np.asarray(deviations * projection.nuisance[:, 0])


def _as_cell(value: float, half_digit: float) -> float:
    if not half_digit:
        return float(f"{value:.4g}")
    return round(float(value), int(np.round(-np.log10(2 * half_digit))))
