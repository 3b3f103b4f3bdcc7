"""Fits with σ in both variables: orthogonal distance regression, by ODRPACK95.

At the optimum each row has a nearest point on the curve. Moved there along the tangent, and given
the variance σy² + (σx dy/dx)², the rows make an ordinary weighted problem with the same optimum,
χ² and covariance. That problem is the one returned, so that all which reads a `Fit` reads this.

Boggs, Byrd and Schnabel, SIAM J. Sci. Stat. Comput. 8, 1052 (1987).
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from thermorefit.errors import Failure, FitError, InputError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.objective import Objective
from thermorefit.fitting.problem import Problem
from thermorefit.uncertain import Array, nominal

_ROUNDS = 50
_SETTLED = 1e-7  # of a row's σ


def solve_orthogonal(posed: Problem, ordinary: Callable[[Problem], Fit]) -> Fit:
    """Solve a problem whose x have standard uncertainties, of which some may be 0.

    If the problem has no σ of its own, its y are taken as exact. `ordinary` solves one whose x
    are exact.
    """
    problem, sigma_x = posed.changed(sigma_x=None), posed.sigma_x
    assert sigma_x is not None
    if problem.residuals == "log":
        raise InputError("σ in x cannot be combined with log residuals. Drop one of the two.")
    p, delta = _start(problem, ordinary), np.zeros_like(sigma_x)
    with np.errstate(all="ignore"):
        if problem.sigma is not None and problem.is_one_curve:
            p, delta = _by_odrpack(problem.plain(), sigma_x, p)
        # ODRPACK stops short of full precision, and knows neither weighted constraints nor an
        # exact y. Repeating the ordinary problem until the nearest points rest takes in all three.
        for _ in range(_ROUNDS):
            tangent = _tangent_problem(problem, sigma_x, p, delta)
            result = ordinary(tangent)
            p, before = result.values, delta
            slope = tangent.slope(p)
            delta = sigma_x**2 * slope * result.residuals * tangent.weights(result.fitted) ** 2
            noise = 16 * np.spacing(np.abs(problem.xs) + np.abs(problem.ys / slope))
            if not np.any(np.abs(delta - before) > _SETTLED * sigma_x + noise):
                return replace(result, original=posed)
    raise FitError(
        Failure.NO_CONVERGENCE,
        "the points of the curve nearest to the rows do not settle.",
        advice="Check σ of x, and that the model suits the data.",
    )


def _start(problem: Problem, ordinary: Callable[[Problem], Fit]) -> dict[str, float]:
    """Return the optimum with x exact: if it has none, that for a σ in proportion to y."""
    try:
        return ordinary(problem).values
    except FitError:
        if not problem.ys.all():
            raise
        return ordinary(problem.changed(sigma=0.01 * np.abs(problem.ys))).values


def _by_odrpack(
    problem: Problem, sigma_x: Array, start: dict[str, float]
) -> tuple[dict[str, float], Array]:
    """Return the parameters, and how far in x each row is from its nearest point on the curve."""
    import odrpack

    assert problem.sigma is not None
    model, objective = problem.model, Objective(problem, start)
    if not objective.independent or len(objective.soft):
        return start, np.zeros_like(sigma_x)

    def by_parameters(x: Array, vector: Array) -> Array:
        p = objective.parameters(vector)
        return np.ascontiguousarray((model.jacobian(x, p) @ objective.tangent(p)).T)

    first = np.array([start[name] for name in objective.independent])
    found = odrpack.odr_fit(
        lambda x, vector: model.value(x, objective.parameters(vector)),
        problem.xs,
        problem.ys,
        first,
        weight_x=np.where(sigma_x > 0, sigma_x, 1.0) ** -2.0,
        weight_y=problem.sigma**-2.0,
        fix_x=sigma_x == 0,
        jac_beta=by_parameters,
        jac_x=lambda x, vector: model.slope(x, objective.parameters(vector)) + np.zeros_like(x),
        maxit=200,
    )
    p = objective.parameters(found.beta)
    bounded = all(low <= p[name] <= high for name, (low, high) in problem.bounds.items())
    if not bounded or not np.isfinite(model.value(problem.xs + found.delta, p)).all():
        return start, np.zeros_like(sigma_x)
    return p, found.delta


def _tangent_problem(
    problem: Problem, sigma_x: Array, p: dict[str, float], delta: Array
) -> Problem:
    slope = problem.changed(x=nominal(problem.x) + delta).slope(p)
    sigma_y = 0.0 if problem.sigma is None else problem.sigma
    return problem.changed(
        x=problem.x + delta,
        y=problem.y + slope * delta,
        sigma=np.hypot(sigma_y, slope * sigma_x),
        start={name: p[name] for name in problem.free},
    )
