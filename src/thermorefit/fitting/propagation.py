"""How the fitted parameters depend on everything that went into the fit.

lmfit's covariance knows the scatter of the data alone. To first order the optimum also follows
the fixed parameters, the constraints, a shift, and the rounding of each printed x and y.
"""

from collections.abc import Iterator

import numpy as np

from thermorefit import uncertain
from thermorefit.fitting.objective import Objective
from thermorefit.models import Values
from thermorefit.uncertain import Array, Number, Numbers


def uncertain_parameters(
    objective: Objective, p: Values, inverse: Array, scale: float, scatter: uncertain.Component
) -> dict[str, Number]:
    """Return the optimum `p` as uncertain numbers, given the Jacobian's pseudo-inverse there."""
    # How every parameter answers a unit change in each weighted observation.
    gain = objective.tangent(p) @ inverse
    rows = gain[:, : len(objective.problem.xs)]
    values = np.array([p[name] for name in objective.names], dtype=float)
    numbers = uncertain.scattered(values, scale * rows, scatter)
    for jacobian, inputs in _sensitivities(objective, p, gain):
        if uncertain.is_uncertain(inputs):
            numbers = numbers + uncertain.linear(np.zeros(len(values)), jacobian, inputs)
    numbers = uncertain.pooled(numbers, scatter.label)
    return dict(zip(objective.names, numbers, strict=True)) | dict(objective.problem.fixed)


def _sensitivities(
    objective: Objective, p: Values, gain: Array
) -> Iterator[tuple[Array, Numbers | list[Number]]]:
    problem, n = objective.problem, len(objective.problem.xs)
    if not uncertain.is_uncertain(problem.inputs):
        return
    weights = problem.weights(problem.value(p))
    by_y = gain[:, :n] * weights
    yield by_y, problem.y
    if uncertain.is_uncertain(problem.x):
        yield -by_y * problem.slope(p), problem.x

    # What is forced on the parameters, the independent ones take back as far as the data ask.
    moving = problem.free + [
        k for k, value in problem.fixed.items() if uncertain.is_uncertain(value)
    ]
    design = objective.design(p, moving) @ objective.select(moving).T
    relax = np.eye(len(objective.names)) - gain @ design
    repair = objective.repair(p)
    forced = objective.select(list(problem.fixed))
    forced -= repair @ objective.exact.jacobian(p) @ forced
    yield relax @ forced, list(problem.fixed.values())

    for conditions, by_value in (
        (objective.exact, relax @ repair),
        (objective.soft, gain[:, n:] * objective.soft_weights),
    ):
        yield by_value, [constraint.value for constraint in conditions.constraints]
        yield -by_value * conditions.by_x(p), [c.x for c in conditions.constraints]
