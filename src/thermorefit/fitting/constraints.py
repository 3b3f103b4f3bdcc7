"""Anchors and slopes. An exact one is met by solving for one of the parameters."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from thermorefit.errors import Failure, FitError
from thermorefit.fitting.problem import Constraint, Problem
from thermorefit.models import Values
from thermorefit.uncertain import Array, nominal


class Conditions:
    """Constraints on a problem's curve, as functions of its parameters.

    The parameters and the constraints may be columns, with a row for each variant of a fit. The
    results then have the variants on their first axes.
    """

    def __init__(self, problem: Problem, constraints: Sequence[Constraint]) -> None:
        self.model, self.names = problem.model, problem.parameters
        self.constraints = constraints
        self._x = [np.float64(nominal(constraint.x)) for constraint in constraints]
        self._targets = [nominal(constraint.value) for constraint in constraints]

    def __len__(self) -> int:
        return len(self.constraints)

    def miss(self, p: Values) -> Array:
        """Return each constraint's value minus the curve's."""
        each = zip(self.constraints, self._x, self._targets, strict=True)
        return _stack([target - self._curve(c, x, p) for c, x, target in each], axis=-1)

    def jacobian(self, p: Values) -> Array:
        """Return the derivatives of what the curve gives: constraints × parameters."""
        pairs = zip(self.constraints, self._x, strict=True)
        rows = [self.model.jacobian(x, p, of_slope=c.kind == "slope") for c, x in pairs]
        if not rows:
            return np.zeros((0, len(self.names)))
        jacobian = _stack(rows, axis=-2)
        if further := len(self.names) - jacobian.shape[-1]:  # which do not move this curve
            return np.concatenate([jacobian, np.zeros((*jacobian.shape[:-1], further))], axis=-1)
        return jacobian

    def by_x(self, p: Values) -> Array:
        """Return how what the curve gives changes with each constraint's x, by a complex step."""
        h = 1e-100
        pairs = zip(self.constraints, self._x, strict=True)
        return np.array([np.imag(self._curve(c, x + h * 1j, p)) / h for c, x in pairs])

    def dependents(self, p: Values, candidates: Sequence[str]) -> list[str]:
        """Choose the parameters to solve for, preferring those in which the curve is linear."""
        names, jacobian = self.names, self.jacobian(p)
        chosen: list[str] = []
        easy = self.model.linear or [
            k for k, unit in self.model.parameters.items() if "{y}" in unit
        ]
        for name in sorted(candidates, key=lambda name: name not in easy):
            block = jacobian[:, [names.index(other) for other in (*chosen, name)]]
            if np.isfinite(block).all() and _rank(block) > len(chosen):
                chosen.append(name)
        if len(chosen) < len(self):
            raise FitError(
                Failure.OVER_CONSTRAINED,
                "the free parameters cannot meet every constraint.",
                advice="Drop one, or free a parameter.",
            )
        return chosen

    def meet(self, p: Values, dependents: Sequence[str]) -> dict[str, Any]:
        """Return `p` with `dependents` solved for by Newton's method: NaN where that fails."""
        p = dict(p)
        columns = [self.names.index(name) for name in dependents]
        linear = set(dependents) <= set(self.model.linear)
        for _ in range(50):
            steps = self.solve(self.jacobian(p)[..., columns], self.miss(p)[..., None])
            moving = np.False_
            for i, name in enumerate(dependents):
                step = steps[..., i, 0]
                p[name] = p[name] + step
                # The next step would be the square of this one. Rounding is all that a linear
                # parameter has left, and that matters only if it has shrunk by decades.
                moving = moving | (abs(step) > (1e3 if linear else 1e-9) * abs(p[name]))
            if not moving.any():
                return p
        return (
            p
            if linear
            else p | {name: np.where(moving, np.nan, p[name])[()] for name in dependents}
        )

    @staticmethod
    def solve(matrix: Array, right: Array) -> Array:
        """Solve linear systems, with NaN or infinity and no exception for a singular one."""
        if matrix.shape[-1] == 1:
            return right / matrix
        singular = (np.linalg.det(matrix) == 0)[..., None, None]
        return np.asarray(np.linalg.solve(np.where(singular, np.nan, matrix), right))

    def _curve(self, constraint: Constraint, x: complex, p: Values) -> complex:
        function = self.model.slope if constraint.kind == "slope" else self.model.value
        return function(x, p)  # type: ignore[no-any-return]


def _stack(parts: Sequence[complex | Array], axis: int) -> Array:
    return np.stack(np.broadcast_arrays(*parts), axis=axis) if parts else np.zeros(0)


def _rank(block: Array) -> int:
    for axis in (0, 1):
        block = block / np.abs(block).max(axis=axis, keepdims=True, initial=1e-300)
    return int(np.linalg.matrix_rank(block, tol=1e-9))
