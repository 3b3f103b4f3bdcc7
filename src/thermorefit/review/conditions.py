"""Whether the printed curve meets a given point or slope, such as a triple point's."""

import numpy as np

from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.digits import amount
from thermorefit.fitting.constraints import Conditions
from thermorefit.fitting.problem import Constraint
from thermorefit.review import thresholds
from thermorefit.review.case import Case
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches
from thermorefit.review.methods import Solution
from thermorefit.review.verdicts import Verdict
from thermorefit.uncertain import allowance, nominal, uncertainty


def unmet_conditions(matches: Matches, shown: Match, corrected: Match) -> dict[Diagnosis, Verdict]:
    """Return each condition that the printed curve misses by more than rounding, with its verdict.

    It is discrepant beyond the expanded uncertainty of the condition and of the refit together.
    `corrected` is the match once any number at fault is corrected.
    """
    case = matches.case
    conditions, solution = list(case.points), shown.solution
    is_imposed = (shown.is_optimum or corrected.is_optimum) and not shown.method.unconstrained
    if not is_imposed:  # so the constraints are in question too, and a free fit tests them
        conditions += case.fit.problem.constraints
        free = (each for each in (solution, *matches.refits.allowed) if each.method.unconstrained)
        solution = next(free, solution)
    return dict(filter(None, (_tested(case, condition, solution) for condition in conditions)))


def _tested(
    case: Case, condition: Constraint, solution: Solution
) -> tuple[Diagnosis, Verdict] | None:
    model = case.fit.problem.model
    printed = case.printed.only(model.parameters)
    p = case.fit.values | printed.values
    x, is_slope = np.float64(nominal(condition.x)), condition.kind == "slope"
    curve = float((model.slope if is_slope else model.value)(x, p))
    target = condition.value
    if not is_slope:  # so that an uncertain x counts too
        target = target - (condition.x - x) * float(model.slope(x, p))

    columns = [list(model.parameters).index(name) for name in printed.values]
    gradient = model.jacobian(x, p, of_slope=is_slope)[columns]
    rounding = np.abs(gradient) @ printed.half_digits + allowance(target)
    difference = abs(curve - nominal(target))
    if not difference > rounding:
        return None
    u = np.hypot(uncertainty(target), _uncertainty(solution, condition))
    expanded = thresholds.COVERAGE_FACTOR * u
    inside = difference <= rounding + expanded
    verdict = Verdict.CONSISTENT if inside else Verdict.DISCREPANT
    return _describe(case, condition, curve, expanded, inside), verdict


def _uncertainty(solution: Solution, condition: Constraint) -> float:
    """Return the standard uncertainty s |R⁻ᵀ∇| of what a solution gives for the condition."""
    fit, objective = solution.refit, solution.refit.objective
    gradient = Conditions(solution.method.problem, [condition]).jacobian(fit.values)[0]
    along = gradient @ objective.tangent(fit.values)
    return float(
        fit.effective_scale * np.linalg.norm(np.linalg.solve(fit.design.T @ fit.q_factor, along))
    )


def _describe(case: Case, condition: Constraint, curve: float, U: float, inside: bool) -> Diagnosis:
    labels, target = case.labels, nominal(condition.value)
    is_slope = condition.kind == "slope"
    what, unit = ("a slope of", labels.slope_unit) if is_slope else (f"{labels.y} =", labels.y_unit)
    summary = (
        f"At {labels.at(nominal(condition.x))} the printed curve has {what} "
        f"{amount(curve, unit, 6)}, where {amount(target, unit, 8)} is given."
    )
    side = "within" if inside else "beyond"
    detail = f"That is {side} the expanded uncertainty of {amount(U, unit, 2)}." if U else ""
    return Diagnosis(CauseKind.CONDITION, summary, detail=detail)
