"""The errors that may separate a refit from coefficients that are printed correctly.

They are expressed in the projected residual g = Qᵀr: see `matching.projection`. A change δ in the
rows moves g by QᵀWδ, where W holds the weights. Each kind of error is given as a factor F, whose
columns are the effects on g of independent errors of one standard deviation, so that its covariance
is F Fᵀ. That product is never formed, since it would halve the digits.

An exact constraint adds one element to g: its value less the curve's.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermorefit.fitting.fit import Fit
from thermorefit.review import thresholds
from thermorefit.review.rounding import UNIFORM, Rounding
from thermorefit.uncertain import Array, allowance, nominal, uncertainty


@dataclass(frozen=True)
class ErrorSources:
    """The factors for one refit. Each is computed when it is first needed."""

    refit: Fit
    rounding: Rounding

    @cached_property
    def solver(self) -> Array:
        """What is left if the table is exact: an early stop, and the rounding of constraints.

        At a distance g from the optimum χ² is higher by |g|², so a solver may stop at
        |g| = √(tolerance × χ²).
        """
        fit = self.refit
        stop = np.sqrt(thresholds.SOLVER_TOLERANCE * fit.sum_of_squares) + fit.least_scatter
        targets = [constraint.value for constraint in fit.objective.exact.constraints]
        of_targets = [UNIFORM * allowance(t) + 1e-9 * (abs(nominal(t)) or stop) for t in targets]
        return np.diag([stop] * len(fit.objective.independent) + of_targets)

    @cached_property
    def row_half_widths(self) -> Array:
        """How far the rounding of y, of x and of σ can move each weighted residual: 3 × rows."""
        fit, table = self.refit, self.rounding
        by_x = np.nan_to_num(fit.problem.slope(fit.values) * table.x)
        by_sigma = np.zeros(len(by_x))
        if fit.problem.sigma is not None:  # a weight of 1/σ² is off by twice as much as σ
            by_sigma = 2 * fit.weighted_residuals[: len(by_x)] * table.sigma
        return np.abs([table.y * fit.weights, by_x * fit.weights, by_sigma])

    @cached_property
    def common(self) -> Array:
        """`solver`, and the rounding of weighted constraints and of what many rows share."""
        objective, n = self.refit.objective, len(self.refit.problem.xs)
        soft = [UNIFORM * allowance(constraint.value) for constraint in objective.soft.constraints]
        of_soft = self._padded(self.refit.q_factor[n:].T * (soft * objective.soft_weights))
        return np.hstack([self.solver, of_soft, self.effect(self.rounding.shared)])

    @cached_property
    def all_rounding(self) -> Array:
        """`common`, and the rounding of each row, whose error is uniform."""
        deviations = UNIFORM * np.linalg.norm(self.row_half_widths, axis=0)
        by_row = self.refit.q_factor[: len(deviations)] * deviations[:, None]
        return np.hstack([self.common, self._padded(np.linalg.qr(by_row)[1].T)])

    @cached_property
    def scatter(self) -> Array:
        """The errors of measuring the rows again, which give g the covariance s² I.

        The uncertainty of the other inputs, such as a shift or a slope, is added.
        """
        objective = self.refit.objective
        deviations = [self.refit.effective_scale] * len(objective.independent)
        deviations += [uncertainty(constraint.value) for constraint in objective.exact.constraints]
        inputs = self.effect(np.hstack([self.rounding.uncertain_inputs, self.rounding.shared]))
        return np.hstack([self.solver, np.diag(deviations), inputs])

    def effect(self, changes: Array) -> Array:
        """Return QᵀWδ for each column δ of changes in the fitted variable."""
        return self._padded(self.refit.q_factor[: len(changes)].T * self.refit.weights @ changes)

    def _padded(self, factor: Array) -> Array:
        """Add the elements of the exact constraints, which no row moves."""
        return np.vstack([factor, np.zeros((len(self.refit.objective.exact), factor.shape[1]))])


def whitening(factor: Array) -> Array:
    """Return the matrix L⁻¹, with L Lᵀ = F Fᵀ, that turns g into standard normal variables."""
    try:
        return np.asarray(np.linalg.inv(np.linalg.qr(factor.T, "r")).T)
    except np.linalg.LinAlgError:  # beside an absurd coefficient, all other sources underflow
        return np.full((len(factor), len(factor)), np.nan)
