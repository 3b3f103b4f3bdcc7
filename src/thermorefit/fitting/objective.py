"""A problem as the solver sees it: residuals as a function of the independent parameters."""

from dataclasses import dataclass

import numpy as np

from thermorefit.errors import Failure, FitError, InputError
from thermorefit.fitting.constraints import Conditions
from thermorefit.fitting.problem import Problem
from thermorefit.messages import Message, Option
from thermorefit.models import Values
from thermorefit.prose import joined
from thermorefit.uncertain import Array, uncertainty


@dataclass
class _Point:
    key: bytes
    parameters: dict[str, float]
    residuals: Array
    jacobian: Array | None = None


class Objective:
    """The weighted residuals of the rows, then those of the weighted constraints.

    Fixed parameters keep their values, and each exact constraint makes one more depend on the
    rest. `scale` is the scatter of the rows, which puts a constraint on the same footing.
    """

    def __init__(self, problem: Problem, start: Values, scale: float = 1.0) -> None:
        self.problem, self.scale = problem, scale
        self.names = problem.parameters
        self.exact = Conditions(problem, [c for c in problem.constraints if not c.weighted])
        self.soft = Conditions(problem, [c for c in problem.constraints if c.weighted])
        spreads = np.array([uncertainty(c.value) for c in self.soft.constraints])
        if not spreads.all():
            raise InputError("a weighted constraint needs an uncertainty.")
        self.soft_weights = scale / spreads
        unbounded = [name for name in problem.free if name not in problem.bounds]
        self.dependent = self.exact.dependents(start, unbounded) if len(self.exact) else []
        self.independent = [name for name in problem.free if name not in self.dependent]
        self.start = self.exact.meet(start, self.dependent) if self.dependent else dict(start)
        weighted = problem.ys * problem.weights(problem.ys)
        self.noise = 1e-28 * float(weighted @ weighted)
        """The sum of squares that rounding error alone can leave."""
        self._last: _Point | None = None

    def parameters(self, vector: Array) -> dict[str, float]:
        """Return every parameter, given the independent ones."""
        return self._at(vector).parameters

    def residuals(self, vector: Array) -> Array:
        return self._at(vector).residuals

    def total(self, vector: Array) -> float:
        """Return the sum of the squared residuals."""
        residuals = self.residuals(vector)
        return float(residuals @ residuals)

    def jacobian(self, vector: Array) -> Array:
        """Return the derivatives of the residuals: observations × independent parameters."""
        point = self._at(vector)
        if point.jacobian is None:
            p = point.parameters
            if self.dependent:
                free = [self.names.index(name) for name in self.problem.free]
                point.jacobian = -self.design(p, self.problem.free) @ self.tangent(p)[free]
            else:
                point.jacobian = -self.design(p, self.independent)
        return point.jacobian

    def design(self, p: Values, names: list[str] | None = None) -> Array:
        """Return the weighted derivatives of the curve: observations × `names`, or all."""
        problem, names = self.problem, self.names if names is None else names
        curve, gradient = problem.value_and_gradient(p, names)
        rows = np.empty((len(names), len(problem.xs)))
        for row, name in zip(rows, names, strict=True):
            row[:] = gradient[name]
        rows *= problem.weights(curve)
        if not len(self.soft):
            return rows.T
        soft = self.soft.jacobian(p)[:, [self.names.index(name) for name in names]]
        return np.vstack([rows.T, soft * self.soft_weights[:, None]])

    def tangent(self, p: Values) -> Array:
        """Return how all parameters move with the independent ones, exact constraints kept."""
        moves = self.select(self.independent)
        return moves - self.repair(p) @ self.exact.jacobian(p) @ moves if self.dependent else moves

    def repair(self, p: Values) -> Array:
        """Return how all parameters move to make up a unit miss of each exact constraint."""
        moves = self.select(self.dependent)
        if not self.dependent:
            return moves
        return moves @ self.exact.solve(self.exact.jacobian(p) @ moves, np.eye(len(self.exact)))

    def select(self, names: list[str]) -> Array:
        """Return the matrix that puts the named parameters in their places among all."""
        return np.eye(len(self.names))[:, [self.names.index(name) for name in names]]

    def _at(self, vector: Array) -> _Point:
        """Evaluate the model, unless this was the last point too: lmfit asks several times."""
        key = vector.tobytes()
        if self._last is None or self._last.key != key:
            p = self.start | dict(zip(self.independent, vector, strict=True))
            if self.dependent:
                p = self.exact.meet(p, self.dependent)
            residuals = self.problem.weighted_residuals(self.problem.value(p))
            if len(self.soft):
                residuals = np.append(residuals, self.soft.miss(p) * self.soft_weights)
            self._last = _Point(key, p, residuals)
        return self._last


def pseudo_inverse(jacobian: Array, objective: Objective) -> Array:
    """Return (JᵀJ)⁻¹Jᵀ, by a scaled SVD, since forming JᵀJ would halve the digits."""
    names = objective.independent
    if not names:
        return jacobian.T
    scale = np.abs(jacobian).max(axis=0, initial=1e-300)
    if not np.isfinite(scale).all():
        raise FitError(
            Failure.NO_COVARIANCE, "the equation has no finite derivative at the optimum."
        )
    left, singular, right = np.linalg.svd(jacobian / scale, full_matrices=False)
    if singular[-1] <= 1e-13 * singular[0]:
        blamed = [name for name, part in zip(names, right[-1], strict=True) if abs(part) > 0.1]
        if adjustments := [name for name in blamed if name in objective.problem.adjustments]:
            rival = "the curve" if adjustments != blamed else "one"
            raise FitError(
                Failure.NO_COVARIANCE,
                Message(
                    "the data cannot determine {parameter}: a change of {rival} makes up for it "
                    "exactly.",
                    parameter=joined(adjustments),
                    rival=rival,
                ),
                advice=Message(
                    "Leave a source in the same range unadjusted, or hold the curve with {} or {}.",
                    Option("fix"),
                    Option("anchor"),
                ),
            )
        raise FitError(
            Failure.NO_COVARIANCE,
            Message("the data do not determine {parameter}.", parameter=joined(blamed)),
            advice="Fix a parameter, or add data over a wider range.",
        )
    return np.asarray((right.T / singular) @ left.T / scale[:, None])
