"""The projected residual, which says how far printed numbers are from a least-squares optimum.

Let r(θ) be the weighted residuals at the coefficients θ, and J = QR the QR decomposition of the
weighted Jacobian there. The columns of Q span the tangent plane of the model, and

    g(θ) = Qᵀ r(θ)

is the part of the residuals that a change of the coefficients could remove. It has one element for
each free parameter, and is zero at the optimum. To first order, χ²(θ) − χ²(optimum) = |g|².

We test g, and not θ, because g is linear in the data. Rounding and scatter then give it a known
covariance, however strongly the coefficients are correlated. The printed digits leave each
coefficient free within its rounding interval, so the smallest g within those intervals counts.

If only some numbers are printed, g is simply the refit's values of those less the printed ones.

Bates and Watts, Technometrics 23, 179 (1981), test for convergence by the same projection.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np
from scipy import optimize

from thermorefit.fitting.fit import Fit, oriented
from thermorefit.review import thresholds
from thermorefit.review.error_sources import whitening
from thermorefit.review.methods import Solution
from thermorefit.review.printed import PrintedSet
from thermorefit.review.rounding import UNIFORM
from thermorefit.uncertain import Array

_ITERATIONS = 5  # the intervals are narrow, so the problem is almost linear within them


@dataclass(frozen=True)
class Projected:
    """The projected residual at one `point` within the rounding intervals.

    Attributes
    ----------
    residual, jacobian
        g, and −∂g/∂θ for each printed number θ.
    excess
        The part of χ² above the minimum that g does not account for, in units of s². Far from the
        optimum the residuals can be large and yet normal to the tangent plane.
    """

    point: Array
    residual: Array
    jacobian: Array
    excess: float = 0.0


class Projection:
    """The projected residual of one printed set, beside one solution.

    `nuisance` is for quantities that a hypothesis leaves open, such as the true value of a mistyped
    cell. Each of its columns says how one standard deviation of one changes the fitted variable in
    each row. It is added to every kind of error.

    Attributes
    ----------
    is_whole
        Whether every fitted parameter is printed.
    numbers
        Those that are compared. Of a partial set, the fixed ones are simply fixed.
    centre, half_widths
        Their rounding intervals.
    ours
        The refit's value of each.
    size
        How many of them are fitted: the number of elements of g.
    from_whole
        The matrix that turns the g of a whole set into this one.
    nearest
        g at the point of the intervals that is nearest to the refit, number by number. None if the
        curve is undefined there.
    per_scatter
        The matrix that turns g into standard deviations of the refit.
    """

    def __init__(
        self, solution: Solution, printed: PrintedSet, nuisance: Array | None = None
    ) -> None:
        fit = solution.refit
        self.solution, self.printed, self.nuisance = solution, printed, nuisance
        self.is_whole = {*fit.problem.free} <= {*printed.values}
        self.numbers = printed if self.is_whole else printed.without(fit.problem.fixed)
        self.centre = np.array([*self.numbers.values.values()])
        self.half_widths = self.numbers.half_digits
        self.ours = self.numbers.given_by(solution.method.problem.model, fit.values)
        self.is_fitted = np.array([name not in fit.problem.fixed for name in self.numbers.values])
        self.size = int(self.is_fitted.sum())
        self.from_whole = np.eye(len(fit.problem.free)) if self.is_whole else self._from_whole()
        free_widths = self.half_widths * self.is_fitted
        self.nearest = self.at(
            np.clip(self.ours, self.centre - free_widths, self.centre + free_widths)
        )
        self.per_scatter = whitening(self.factor(solution.errors.scatter))

    def at(self, point: Array) -> Projected | None:
        """Return g where the printed numbers have these values. None where it is undefined."""
        if self.is_whole:
            return _of_whole_set(self.solution.refit, self.values_at(point))
        residual = self.ours - point
        return (
            Projected(point, residual, np.eye(len(point))) if np.isfinite(residual).all() else None
        )

    def estimate(self) -> tuple[float, float]:
        """Return the refit's value of the one number of a partial set, and its uncertainty."""
        return self.ours[0], float(np.linalg.norm(self.factor(self.solution.errors.scatter)))

    def values_at(self, point: Array) -> dict[str, float]:
        return dict(zip(self.numbers.values, point, strict=True))

    def at_centre(self, near: Projected) -> Array:
        """Return g of the printed values themselves, to first order about a point `near` them."""
        return np.asarray(near.residual - near.jacobian @ (self.centre - near.point))

    def factor(self, errors: Array) -> Array:
        """Add the `nuisance` to a factor of `ErrorSources`, and express that in this g."""
        if self.nuisance is not None:
            errors = np.hstack([errors, self.solution.errors.effect(self.nuisance)])
        return self.from_whole @ errors

    def digits_factor(self, near: Projected) -> Array:
        """Return the factor for the rounding of the printed numbers themselves."""
        return np.asarray(near.jacobian * self.half_widths * UNIFORM)

    def iterations(self, whiten: Array, cutoff: float = np.inf) -> Iterator[Projected]:
        """Yield Gauss–Newton iterates toward the least |whiten g| within the rounding intervals.

        Each step is a bounded linear least-squares problem. They stop early if a lower bound on
        that minimum exceeds `cutoff`.
        """
        here = self.nearest
        for _ in range(_ITERATIONS):
            if here is None:
                return
            yield here
            design = whiten @ here.jacobian * self.half_widths
            target = whiten @ self.at_centre(here)
            bound = whitening(np.hstack([np.eye(len(target)), design])) @ target
            if not bound @ bound < min(cutoff, 1e100):
                return
            step = optimize.lsq_linear(design, target, (-1, 1), method="bvls").x
            point = self.centre + step * self.half_widths
            if np.all(np.abs(point - here.point) <= 1e-9 * self.half_widths):
                return
            here = self.at(point)

    def _from_whole(self) -> Array:
        """Return (∂numbers/∂θ)(−∂g/∂θ)⁻¹, with the first by finite differences."""
        fit, model = self.solution.refit, self.solution.method.problem.model
        free = fit.problem.free
        if (optimum := _of_whole_set(fit, {name: fit.values[name] for name in free})) is None:
            return np.full((self.size, len(free)), np.nan)
        steps = 1e-3 * fit.effective_scale / np.linalg.norm(optimum.jacobian, axis=0)
        steps = np.maximum(steps, 1e-8 * np.abs(optimum.point))
        derivatives = [
            (self.numbers.given_by(model, fit.values | {k: fit.values[k] + h}) - self.ours) / h
            for k, h in zip(free, steps, strict=True)
        ]
        return np.asarray(np.linalg.solve(optimum.jacobian.T, derivatives).T)


def _of_whole_set(fit: Fit, values: Mapping[str, float]) -> Projected | None:
    """Return g of the curve that has these `values`, and those of `fit` for the rest."""
    objective, p = fit.objective, fit.values | dict(values)
    r, design = fit.weighted_residuals_at(p), objective.design(p)
    constraints = objective.exact.jacobian(p)
    if not np.isfinite(r @ r + design.sum() + constraints.sum()):
        return None
    q = oriented(design @ objective.tangent(p))
    g = q.T @ r
    allowed = fit.sum_of_squares + thresholds.NONLINEARITY_FACTOR * g @ g
    excess = 0.0 if len(constraints) else r @ r - allowed
    columns = [objective.names.index(name) for name in values]
    return Projected(
        np.array([*values.values()]),
        np.append(g, objective.exact.miss(p)),
        np.vstack([q.T @ design, constraints])[:, columns],
        max(float(excess), 0.0) / fit.effective_scale**2,
    )
