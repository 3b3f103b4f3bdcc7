"""Quick fits from a given start, with no search. A review makes dozens, and most of them fail."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from thermorefit.errors import ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.objective import Objective
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve.local import StalledError, minimise
from thermorefit.models import Values
from thermorefit.uncertain import Array

SAME_MINIMUM = 1e-6
"""Two sums of squares that differ by this fraction belong to the same curve."""

_GUESS_ROWS = 50
_EVALUATIONS = 400
_PENALTY_ROUNDS = 4


def with_nominal_values(fit: Fit) -> Fit:
    """Return a fit on plain numbers, without solving it again."""
    problem = fit.problem.plain()
    values = {name: fit.values[name] for name in problem.parameters}
    return _fixed_at_bounds(problem, values, fit.scale or 1.0)


def refit(problem: Problem, start: Values | None = None) -> Fit | None:
    """Solve a plain problem from `start`, or else from the model's guess. None if that fails."""
    if not len(problem.ys):
        return None
    try:
        with np.errstate(all="ignore"):
            problem.validate()
            start = start or problem.guess({**problem.start, **problem.fixed_values}, _GUESS_ROWS)
            return _solve(problem, {**start, **problem.fixed_values})
    except (ThermorefitError, np.linalg.LinAlgError):
        return None


def best_refit(problem: Problem, start: Values) -> Fit | None:
    """Solve both from `start` and afresh, for when an outlier may have led `start` astray."""
    near, fresh = refit(problem, start), refit(problem)
    if near and fresh:
        return fresh if fresh.sum_of_squares < near.sum_of_squares * (1 - SAME_MINIMUM) else near
    return near or fresh


def refit_to_give(fit: Fit, numbers: Callable[[Values], Array], targets: Array) -> Values | None:
    """Return the best curve whose `numbers` have the `targets`. None if there is none.

    This is the quadratic penalty method: the targets outweigh the rows more in each round.
    """
    objective = fit.objective
    start = np.array([fit.values[name] for name in objective.independent])
    change = np.abs(targets - numbers(fit.values)) + 1e-9 * np.abs(targets)

    def residuals(vector: Array, weight: Array) -> Array:
        penalty = (numbers(objective.parameters(vector)) - targets) * weight
        return np.append(objective.residuals(vector), penalty)

    for _ in range(_PENALTY_ROUNDS):
        weight = 100 * np.sqrt(objective.total(start) + fit.scatter**2) / change
        start = lowest_point(partial(residuals, weight=weight), start)
        if (np.abs(numbers(objective.parameters(start)) - targets) <= 1e-3 * change).all():
            return objective.parameters(start)
    return None


def lowest_point(
    residuals: Callable[[Array], Array],
    start: Array,
    jacobian: Callable[[Array], Array] | None = None,
    evaluations: int = _EVALUATIONS,
) -> Array:
    """Return the lowest point that lmfit reaches, whether or not it has converged there."""
    try:
        first = {f"p{i}": value for i, value in enumerate(start)}
        return minimise(residuals, jacobian, first, {}, evaluations)
    except StalledError as error:
        return error.vector


def _solve(problem: Problem, start: Values) -> Fit | None:
    start = {name: np.float64(start[name]) for name in problem.parameters}
    scale = 1.0
    exact = [constraint for constraint in problem.constraints if not constraint.weighted]
    if problem.sigma is None and len(exact) < len(problem.constraints):
        if (unweighted := _solve(replace(problem, constraints=exact), start)) is None:
            return None
        scale = unweighted.scatter
    objective = Objective(problem, start, scale)
    vector = np.array([start[name] for name in objective.independent])
    if len(problem.xs) + len(objective.soft) < len(vector) + (problem.sigma is None):
        return None
    if not np.isfinite(objective.residuals(vector)).all():
        return None
    result = Fit(objective, objective.parameters(_minimum(objective, vector)))
    if problem.bounds:
        result = _fixed_at_bounds(problem, result.values, scale)
    return result if np.isfinite(result.sum_of_squares) and _has_full_rank(result.design) else None


def _minimum(objective: Objective, start: Array) -> Array:
    if not len(start):
        return start
    if bounds := objective.problem.bounds:
        first = dict(zip(objective.independent, start, strict=True))
        return minimise(objective.residuals, objective.jacobian, first, bounds)
    return lowest_point(objective.residuals, start, objective.jacobian)


def _fixed_at_bounds(problem: Problem, values: dict[str, float], scale: float) -> Fit:
    """A parameter that has stopped at its bound is as good as fixed there."""
    stopped = {
        name: values[name]
        for name, ends in problem.bounds.items()
        if np.isclose(values[name], ends, rtol=1e-7, atol=1e-10).any()
    }
    if stopped and {*problem.free} - {*stopped}:
        problem = replace(problem, fixed={**stopped, **problem.fixed})
    return Fit(Objective(problem, values, scale), values)


def _has_full_rank(design: Array) -> bool:
    scaled = design / np.abs(design).max(axis=0, initial=0.0)
    return bool(np.isfinite(scaled).all() and np.linalg.matrix_rank(scaled) == design.shape[1])
