"""The probability that a fit of given rows would be printed with just these digits.

If the projected residual g has the covariance C, that probability is its normal density times the
volume that the rounding intervals take up in g:

    P = N(g; 0, C) |det(2 h ∂g/∂θ)|

where h holds the half-widths of the intervals. It is capped at 1. C includes the variance of the
intervals themselves, which stands for integrating over them.

Several accounts of an innocent paper each give a C. The likelihood is their sum, weighted by the
priors in `thresholds`:

- The set is the optimum, of the table as printed or before it was rounded.
- It is that, with careless last digits.
- It is displaced by d standard deviations, which adds d² to the variance of each element of g.
"""

from collections.abc import Mapping

import numpy as np

from thermorefit.review import thresholds
from thermorefit.review.matching.projection import Projected, Projection
from thermorefit.uncertain import Array

PROMISING_GAIN = 1.0
"""The least of the `log_likelihood_gains` that is worth a refit."""


def log_likelihood(
    projection: Projection, exact: Projected | None, rounded: Projected | None
) -> float:
    """Return ln P. `exact` and `rounded` are where the two tests of `agreement` passed, if so."""
    if (near := projection.nearest) is None:
        return -np.inf
    errors = projection.solution.errors
    as_printed, unrounded = projection.factor(errors.solver), projection.factor(errors.all_rounding)
    terms = []
    for optimum, factor in ((exact, as_printed), (rounded, unrounded)):
        if optimum:
            terms.append(
                _log_terms(projection, optimum, factor, {0.0: thresholds.PRIOR_OF_OPTIMUM})
            )
    for size, prior in thresholds.PRIOR_OF_CARELESS_DIGITS.items():
        for factor in (as_printed, unrounded):
            widened = np.hstack([factor, size * projection.digits_factor(near)])
            terms.append(_log_terms(projection, near, widened, {0.0: prior}))
    terms.append(_log_terms(projection, near, unrounded, thresholds.PRIOR_OF_DISPLACEMENT))
    return float(_log_sum(np.concatenate(terms)))


def log_likelihood_gains(projection: Projection, changes: Array) -> Array:
    """Estimate by how much ln P rises once each row of `changes` is made to the whole set's g.

    This is to first order and for displaced sets alone, which is enough to screen many changes.
    """
    if (near := projection.nearest) is None:
        return np.full(len(changes), -np.inf)
    changes = np.vstack([changes, np.zeros(changes.shape[1])])
    residuals = (
        projection.at_centre(near) + changes @ projection.from_whole[:, : changes.shape[1]].T
    )
    factor = projection.factor(projection.solution.errors.all_rounding)
    logs = _log_sum(
        _log_terms(projection, near, factor, thresholds.PRIOR_OF_DISPLACEMENT, residuals)
    )
    return np.asarray(np.nan_to_num(logs[:-1] - logs[-1], nan=-np.inf))


def _log_terms(
    projection: Projection,
    near: Projected,
    factor: Array,
    priors: Mapping[float, float],
    residuals: Array | None = None,
) -> Array:
    """Return ln(prior × P) for each displacement in `priors`, on the last axis."""
    g = projection.at_centre(near) if residuals is None else residuals
    per_scatter = projection.per_scatter
    whole_factor = per_scatter @ np.hstack([factor, projection.digits_factor(near)])
    if not np.isfinite(whole_factor).all():
        return np.full((*g.shape[:-1], len(priors)), -np.inf)
    # On the principal axes of the errors, a displacement only adds to each variance.
    axes, deviations, _ = np.linalg.svd(whole_factor, full_matrices=False)
    variances = deviations**2 + np.array([*priors])[:, None] ** 2
    z = (g @ per_scatter.T @ axes)[..., None, :]
    log_density = -np.sum(np.log(2 * np.pi * variances) + z**2 / variances, axis=-1) / 2
    intervals = per_scatter @ (near.jacobian * 2 * projection.half_widths)[:, projection.is_fitted]
    log_volume = np.linalg.slogdet(intervals)[1]
    return np.asarray(np.minimum(log_density + log_volume, 0.0) + np.log([*priors.values()]))


def _log_sum(logs: Array) -> Array:
    return np.asarray(np.logaddexp.reduce(np.nan_to_num(logs, nan=-np.inf), axis=-1))
