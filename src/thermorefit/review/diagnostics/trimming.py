"""Outliers of a linear least-squares problem, found without letting one mask another."""

import numpy as np
from scipy import special

from thermorefit.uncertain import Array, Mask

_STARTS = 60  # if a third of the rows are bad, 5 good ones are drawn in all but 1 of 5000 searches
_RIDGE = 1e-12


def linear_outliers(
    r: Array, design: Array, least_scatter: float, significance: float
) -> list[int]:
    """Return the rows whose removal lowers χ² by more than chance would, in rising order.

    `r` holds the weighted residuals. Groups of k = 1, 2, … rows are tested by F, with a Bonferroni
    correction for the number of groups of that size.

    The scatter of the other rows is not taken to be below `least_scatter`.
    """
    n, p = design.shape
    most = min(n // 3, n - p - 2)
    if most < 1:
        return []
    q = np.linalg.qr(design)[0]
    groups, totals = _farthest_groups(r, q, most)
    accepted = 0
    for k in range(1, most + 1):
        more, dof = k - accepted, n - p - k
        variance = max(totals[k] / dof, least_scatter**2)
        ratio = max(totals[accepted] - totals[k], 0.0) / more / variance
        # The fractions 1/(j (j + 1)) of the groups of each size j add up to 1.
        level = significance / (more * (more + 1)) / special.binom(n - accepted, more)
        if special.fdtrc(more, dof, ratio) < level:
            accepted = k
    return sorted(np.flatnonzero(groups[accepted]).tolist())


def _farthest_groups(r: Array, q: Array, most: int) -> tuple[Mask, Array]:
    """Return for each size up to `most` the rows to leave out, as a mask, and the χ² then left."""
    n = len(r)
    orders = _peeled(r, q, most), np.argsort(-np.abs(_trimmed(r, q, n - most)))
    ranks = np.argsort(np.array(orders), axis=1)
    groups = ranks[:, None, :] < np.arange(most + 1)[:, None]
    kept = ~groups.reshape(-1, n)
    totals = np.sum(kept * _residuals(r, q, kept) ** 2, axis=1).reshape(2, -1)
    return groups[totals.argmin(axis=0), np.arange(most + 1)], totals.min(axis=0)


def _peeled(r: Array, q: Array, most: int) -> list[int]:
    """Order the rows by taking away, each time, the one whose removal lowers χ² most."""
    rest = np.eye(len(r)) - q @ q.T
    order: list[int] = []
    for _ in range(most):
        gain = (rest @ r) ** 2 / np.diag(rest).clip(min=_RIDGE)
        gain[order] = -1
        order.append(row := int(gain.argmax()))
        rest -= np.outer(rest[row], rest[row]) / max(rest[row, row], _RIDGE)
    return order + [row for row in range(len(r)) if row not in order]


def _trimmed(r: Array, q: Array, size: int) -> Array:
    """Return the residuals from the fit of the `size` rows that agree best with each other."""
    n, p = q.shape
    draws = np.random.default_rng(0).random((_STARTS, n))
    kept = draws <= np.sort(draws, axis=1)[:, [max(p - 1, 0)]]
    for _ in range(4):
        residuals = _residuals(r, q, kept)
        ordered = np.sort(residuals**2, axis=1)[:, :size]
        kept = residuals**2 <= ordered[:, -1:]
    return np.asarray(residuals[ordered.sum(axis=1).argmin()])


def _residuals(r: Array, q: Array, kept: Mask) -> Array:
    """Return the residuals of all rows from the fit of each set of `kept` ones."""
    weighted = kept[:, None, :] * q.T
    normal = weighted @ q + _RIDGE * np.eye(q.shape[1])
    steps = np.linalg.solve(normal, weighted @ r[:, None])
    return np.asarray(r - (q @ steps)[..., 0])
