"""Another weighting than ours: another usual method, or another ratio between tables' weights."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.digits import amount
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.solve.quick import lowest_point
from thermorefit.models import Values
from thermorefit.prose import joined
from thermorefit.review import evidence, thresholds
from thermorefit.review.case import Case
from thermorefit.review.causes.hypothesis import Hypothesis
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches
from thermorefit.review.methods import other_methods
from thermorefit.uncertain import Array

_GRID = 41  # points over the range of a weight's logarithm
_RESOLUTION = 0.3  # in that logarithm: how near a weight must be to the best one, to count as it


def of_other_methods(matches: Matches) -> Iterator[Hypothesis]:
    """Yield the other usual methods, if the paper states one. If not, all were tried already."""
    case, refits = matches.case, matches.refits
    if not case.is_method_stated:
        return
    solutions = refits.solve(other_methods(refits.given.method, case.fit.posed.plain()))
    for solution in solutions:
        match = Match.of(solution, case.printed)
        describe = partial(evidence.on_method, matches, match, ())
        yield Hypothesis(CauseKind.METHOD, match, 1 / len(solutions), describe, is_fault=False)


def of_other_weights(matches: Matches) -> Iterator[Hypothesis]:
    """Yield, for each method, the weights between the tables that suit the printed set best.

    Papers seldom say how much each table of a joint fit counted. Each weight that we infer uses up
    one printed coefficient, so there must be more coefficients than weights. It is our inference,
    and so makes a set consistent, and never reproduced.
    """
    alike = {match.method.name for match in matches.of_all_rows if not match.method.is_by_scatter}
    for match in matches.of_all_rows:
        if match.method.is_by_scatter and match.method.name in alike:
            continue  # a factor on equal weights is easier to repeat
        problem = match.method.problem
        n_weights = len(problem.blocks) - 1
        if not match.is_whole or not 0 < n_weights < len(match.refit.objective.independent):
            continue
        printed = match.refit.values | match.printed.values
        if (factors := _best_factors(match.refit, printed)) is None:
            continue
        blocks = [block.reweighted(f) for block, f in zip(problem.blocks, factors, strict=True)]
        if solution := match.method.on(replace(problem, blocks=blocks)).solve(printed):
            found = Match.of(solution, match.printed, _nuisance(solution.refit))
            # The logarithm of each weight is as likely to be anywhere in its range.
            prior = (
                np.sqrt(2 * np.pi) * _RESOLUTION / (2 * np.log(thresholds.WEIGHT_RANGE))
            ) ** n_weights
            describe = partial(_describe, matches.case, factors)
            yield Hypothesis(
                CauseKind.WEIGHTS, found, prior, describe, is_fault=False, excuses=True
            )


def _best_factors(fit: Fit, printed: Values) -> Array | None:
    """Return a factor on each block's residuals that brings the optimum nearest the printed set.

    With the factors W, the Gauss–Newton step from the printed set is δ = (WJ)⁺ W r. We minimise
    |J δ|, first on a grid for each factor in turn. The curve's own values keep the factor 1.
    """
    problem, objective = fit.problem, fit.objective
    r = fit.weighted_residuals_at(printed)
    design = objective.design(printed) @ objective.tangent(printed)
    if not np.isfinite(r @ r + design.sum()):
        return None
    q = np.linalg.qr(design)[0]
    is_open = np.array([block is not problem.direct for block in problem.blocks])
    limit = np.log(thresholds.WEIGHT_RANGE)

    def factors(logs: Array) -> Array:
        every = np.ones(len(is_open))
        every[is_open] = np.exp(logs.clip(-limit, limit))
        return every

    def step(logs: Array) -> Array:
        w = np.ones(len(r))  # weighted constraints come last, and keep their weights
        w[: len(problem.ys)] = np.repeat(factors(logs), [*map(len, problem.blocks)])
        return np.asarray(np.linalg.lstsq(q * w[:, None], w * r)[0])

    logs = np.zeros(is_open.sum())
    for i in [*range(len(logs))] * 2:  # twice round, as each depends on the others
        trials = [
            np.where(np.arange(len(logs)) == i, t, logs) for t in np.linspace(-limit, limit, _GRID)
        ]
        logs = min(trials, key=lambda trial: float(np.linalg.norm(step(trial))))
    best = lowest_point(lambda each: step(np.log(np.abs(each))), np.exp(logs))
    return factors(np.log(np.abs(best)))


def _nuisance(fit: Fit) -> Array:
    """Return the changes in y that move the optimum as each ln w does: 2 (y − f) δ ln w."""
    problem = fit.problem
    blocks = [block for block in problem.blocks if block is not problem.direct]
    changes = np.zeros((len(problem.ys), len(blocks)))
    for column, block in zip(changes.T, blocks, strict=True):
        rows = problem.rows_of(block)
        column[rows] = 2 * _RESOLUTION * fit.residuals[rows]
    return changes


def _describe(case: Case, factors: Array, outcome: str) -> Diagnosis:
    problem = case.fit.posed
    each = zip(problem.blocks, factors, strict=True)
    (first, factor), *others = [
        (case.labels.table(b), f) for b, f in each if b is not problem.direct
    ]
    if others:  # beside the curve's own table, their common weight is seldom well determined
        ratios = (f"of {table} multiplied by {amount(f / factor, '', 2)}" for table, f in others)
        weights = f"the weighted residuals {joined(ratios)} beside those of {first}"
    else:
        weights = f"the residuals of {first} multiplied by {amount(factor, '', 3)}"
    return Diagnosis(
        CauseKind.WEIGHTS,
        "The authors probably weighted the tables against each other in another way.",
        suggested=None if others else float(factor),
        detail=f"With {weights}, {outcome}. That weighting is inferred from the printed "
        "coefficients.",
    )
