"""From a problem to a fit."""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from thermorefit.errors import Failure, FitError
from thermorefit.fitting.fit import SCATTER, Fit
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve.optimum import find_optimum
from thermorefit.fitting.solve.orthogonal import solve_orthogonal
from thermorefit.fitting.solve.variance_components import solve_with_estimated_weights
from thermorefit.messages import join


def solve(problem: Problem, label: str = SCATTER) -> Fit:
    """Solve a problem. `label` names the scatter of its data in uncertainty budgets."""
    problem.validate()
    if any(block.weight is None for block in problem.blocks):
        return solve_with_estimated_weights(problem, partial(solve, label=label))
    if problem.sigma_x is not None:
        return solve_orthogonal(problem, partial(solve, label=label))
    _require_rows(problem)
    scale = _known_scale(problem)
    # The solver tries values outside the domain; what it returns is checked for being finite.
    try:
        with np.errstate(all="ignore"):
            found = find_optimum(problem, scale)
    except FitError as error:
        if (data := problem.direct.data) and (reason := data.constant_variable()):
            error.advice = join([error.advice, reason])
        raise
    values = {name: float(found.parameters[name]) for name in problem.parameters}
    return Fit(found.objective, values, label, found.stationary)


def _require_rows(problem: Problem) -> None:
    n, unknowns = len(problem.xs), len(problem.free) - len(problem.constraints)
    # Without stated σ, the scatter has to come from the rows that are left over.
    needed = max(unknowns + (problem.sigma is None), 1)
    if n < needed:
        raise FitError(
            Failure.TOO_FEW_POINTS,
            f"this {problem.model.name} fit needs at least {needed} rows, and has {n}.",
            advice="Add data, or fix a parameter.",
        )


def _known_scale(problem: Problem) -> float:
    """Return the scatter of the rows if weighted constraints need it beforehand, and else 1."""
    if problem.sigma is not None:
        return 1.0
    exact = [constraint for constraint in problem.constraints if not constraint.weighted]
    if len(exact) == len(problem.constraints):
        return 1.0
    with suppress(FitError):
        return solve(replace(problem, constraints=exact)).scale
    # The rows alone do not determine the curve, so the constraints cost them little if met exactly.
    met = [replace(constraint, weighted=False) for constraint in problem.constraints]
    return solve(replace(problem, constraints=met)).scale
