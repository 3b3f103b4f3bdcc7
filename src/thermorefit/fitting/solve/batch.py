"""Many variants of one fit, solved together in numpy from lmfit's optimum."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from thermorefit.fitting.constraints import Conditions
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.objective import Objective
from thermorefit.fitting.problem import Constraint, Problem
from thermorefit.fitting.solve.marquardt import descend
from thermorefit.models import Values
from thermorefit.uncertain import Array, Indices, Mask

_CELLS = 16_000  # rows × variants at a time, so that the arrays stay in the processor's cache
_ITERATIONS = 100


@dataclass(frozen=True)
class Solutions:
    """One entry for each variant. Those that have not converged are NaN."""

    parameters: dict[str, Array]
    chi_square: Array
    """The sum of the squared, weighted residuals, those of weighted constraints included."""
    converged: Mask


def solve_batch(
    fit: Fit,
    *,
    x: Array | None = None,
    y: Array | None = None,
    counts: Array | None = None,
    fixed: Mapping[str, Array] | None = None,
    constraints: Sequence[tuple[Array, Array]] | None = None,
) -> Solutions:
    """Fit again for each variant of the inputs. What is not given stays as it is in `fit`.

    Parameters
    ----------
    x, y
        Variants × rows. x is before any shift.
    counts
        Variants × rows: how often each row counts. ``1 - np.eye(n)`` leaves out each in turn.
    fixed
        Each variant's value of a parameter that `fit` holds fixed.
    constraints
        Each variant's x and value, for each constraint of `fit` in order.
    """
    problem = fit.problem
    held = {name: _column(values) for name, values in (fixed or {}).items()}
    pairs = [(_column(at), _column(value)) for at, value in constraints or ()]
    given = [x, y, counts, *held.values(), *(column for pair in pairs for column in pair)]
    size = max((len(array) for array in given if array is not None), default=1)
    with np.errstate(all="ignore"):
        objective = Objective(problem, fit.values, fit.scale or 1.0)
        batch = Batch(objective, Variants(x, y, counts, held, pairs))
        end = descend(batch, np.repeat(batch.vector(fit.values), size, axis=1), _ITERATIONS)
        p = batch.parameters(end.vectors, np.arange(size))
    converged = end.converged
    if counts is not None:
        rows = np.count_nonzero(counts, axis=1)
        converged &= rows + len(objective.soft) >= len(batch.names)
    return Solutions(
        {name: np.where(converged, np.ravel(p[name]), np.nan) for name in objective.names},
        np.where(converged, end.totals.clip(min=0), np.nan),
        converged,
    )


@dataclass(frozen=True)
class Variants:
    """The arguments of `solve_batch`, each with one row for a variant."""

    x: Array | None = None
    y: Array | None = None
    counts: Array | None = None
    fixed: Mapping[str, Array] | None = None
    constraints: Sequence[tuple[Array, Array]] = ()


class Batch:
    """An objective at many parameter vectors, each with its own variant of the inputs."""

    def __init__(self, objective: Objective, variants: Variants | None = None) -> None:
        self.objective, self.variants = objective, variants or Variants()
        problem = objective.problem
        separable = problem.linear or problem.log_linear
        linear = [name for name in objective.independent if name in separable]
        self.names = linear + [name for name in objective.independent if name not in linear]
        self.n_linear = len(linear)
        bounds = [problem.bounds.get(name, (-np.inf, np.inf)) for name in self.names]
        self.low, self.high = np.reshape(bounds, (-1, 2)).T[..., None]
        self.noise = objective.noise

    def vector(self, p: Values) -> Array:
        """Return one set of parameters as a column."""
        return np.array([p[name] for name in self.names], dtype=float)[:, None]

    def parameters(self, vectors: Array, which: Indices) -> dict[str, Any]:
        """Return every parameter of the variants `which`, as columns."""
        p = self.objective.start | dict(zip(self.names, vectors[..., None], strict=True))
        p |= {name: values[which] for name, values in (self.variants.fixed or {}).items()}
        dependent = self.objective.dependent
        return self._conditions(which, weighted=False).meet(p, dependent) if dependent else p

    def gram(self, vectors: Array, which: Indices) -> Array:
        size = max(_CELLS // len(self.objective.problem.xs), 1)
        parts = [slice(i, i + size) for i in range(0, len(which), size)]
        grams = [self._gram(vectors[:, part], which[part]) for part in parts]
        return np.ascontiguousarray(np.concatenate(grams).transpose(1, 2, 0))

    def _gram(self, vectors: Array, which: Indices) -> Array:
        objective, problem = self.objective, self._problem(which)
        names, n = [*self.names, *objective.dependent], len(objective.problem.xs)
        p = self.parameters(vectors, which)
        curve, gradient = problem.value_and_gradient(p, names)
        weights = problem.weights(curve)
        table = np.empty((len(which), len(names) + 1, n + len(objective.soft)))
        for i, name in enumerate(names):
            np.multiply(gradient[name], weights, out=table[:, i, :n])
        table[:, -1, :n] = problem.weighted_residuals(curve)
        if self.variants.counts is not None:
            counts = self.variants.counts[which, None]
            table[..., :n] = np.where(counts > 0, table[..., :n] * np.sqrt(counts), 0.0)
        if len(objective.soft):
            soft = self._conditions(which, weighted=True)
            table[:, :-1, n:] = self._by(soft, p, names).mT * objective.soft_weights
            table[:, -1:, n:] = soft.miss(p) * objective.soft_weights
        if objective.dependent:
            table = self._eliminate(table, self._by(self._conditions(which, False), p, names))
        return np.asarray(table @ table.mT)

    def _eliminate(self, table: Array, exact: Array) -> Array:
        """Fold the columns of the dependent parameters into those of the independent ones."""
        k = len(self.names)
        follow = -Conditions.solve(exact[..., k:], exact[..., :k])
        table[:, :k] += follow.mT @ table[:, k:-1]
        return table[:, [*range(k), -1]]

    def _by(self, conditions: Conditions, p: Values, names: list[str]) -> Array:
        columns = [self.objective.names.index(name) for name in names]
        return conditions.jacobian(p)[..., columns].reshape(-1, len(conditions), len(names))

    def _problem(self, which: Indices) -> Problem:
        problem, x, y = self.objective.problem, self.variants.x, self.variants.y
        if x is None and y is None:
            return problem
        changes = {k: rows[which] for k, rows in (("x", x), ("y", y)) if rows is not None}
        return problem.changed(**changes)

    def _conditions(self, which: Indices, weighted: bool) -> Conditions:
        problem = self.objective.problem
        if not self.variants.constraints:
            return self.objective.soft if weighted else self.objective.exact
        pairs = zip(problem.constraints, self.variants.constraints, strict=True)
        varied = [
            # With a column in the place of each number, as `Conditions` allows.
            Constraint(c.kind, cast("float", at[which]), cast("float", value[which]), weighted)
            for c, (at, value) in pairs
            if c.weighted == weighted
        ]
        return Conditions(problem, varied)


def _column(values: Array) -> Array:
    return np.asarray(values, dtype=float).reshape(-1, 1)
