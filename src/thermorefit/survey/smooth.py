"""Whether some smooth curve passes through all the rows, though the equation does not.

Precise data over a wide range defeat any short equation, and its misfit must not be laid on them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import legendre
from scipy import special

from thermorefit.fitting.fit import Fit
from thermorefit.fitting.solve.quick import with_nominal_values
from thermorefit.uncertain import Array

_HIGHEST_DEGREE = 9
_NEIGHBOURS = 5


@dataclass(frozen=True)
class Smoothed:
    """The weighted residuals that are left when a polynomial has `added` terms to an equation."""

    weighted_residuals: Array
    dof: int
    added: int

    @property
    def criterion(self) -> float:
        return _criterion(
            float(self.weighted_residuals @ self.weighted_residuals),
            len(self.weighted_residuals),
            self.dof,
        )


def smoothed(fit: Fit, *, logs: bool) -> Smoothed:
    """Add the polynomial that the information criterion prefers, which may be none.

    With `logs`, it is added to ln y.
    """
    solution = with_nominal_values(fit)
    found = [Smoothed(solution.weighted_residuals, fit.dof, 0)]
    size = solution.weights * (solution.fitted if logs else 1)
    x, others = fit.problem.xs, fit.problem.direct.others
    for terms in _surfaces(x, others["p"]) if others else _curves(x, solution.q_factor.shape[1]):
        terms = terms * size[:, None]
        design = np.hstack([solution.q_factor, terms / np.linalg.norm(terms, axis=0)])
        coefficients, _, rank, _ = np.linalg.lstsq(design, solution.weighted_residuals)
        added = int(rank) - solution.q_factor.shape[1]
        if added < fit.dof:
            found.append(
                Smoothed(
                    solution.weighted_residuals - design @ coefficients, fit.dof - added, added
                )
            )
    return min(found, key=lambda each: each.criterion)


def _curves(x: Array, own: int) -> Iterator[Array]:
    """Yield ever more Legendre polynomials, as columns.

    The first few degrees are all but spanned by the equation's `own` terms, and are left out.
    """
    highest = min(_HIGHEST_DEGREE, len(np.unique(x)) // 3)
    terms = _legendre(x, highest)
    for degree in range(own, highest + 1):
        yield terms[:, own : degree + 1]


def _surfaces(T: Array, p: Array) -> Iterator[Array]:
    """The same in two variables, while there are three rows for each term."""
    in_T = _legendre(T, min(_HIGHEST_DEGREE, len(np.unique(T)) - 1))
    in_p = _legendre(p, min(_HIGHEST_DEGREE, len(np.unique(p)) // 2))
    for degree in range(2, _HIGHEST_DEGREE + 1):
        pairs = product(enumerate(in_T.T), enumerate(in_p.T))
        terms = [a * b for (i, a), (j, b) in pairs if i + j <= degree]
        if 3 * len(terms) <= len(T):
            yield np.column_stack(terms)


def _legendre(x: Array, degree: int) -> Array:
    return np.asarray(legendre.legvander(2 * (x - x.min()) / (np.ptp(x) or 1) - 1, degree))


def roughness(x: Array, residuals: Array) -> float:
    """Return the scatter of neighbouring rows about a cubic, which assumes no equation.

    It is a median, so a steep stretch or a slip does not count. It is 0 for too few rows.
    """
    if len(x) < _NEIGHBOURS + 2:
        return 0.0
    order = np.argsort(x)
    xs, rs = (sliding_window_view(values[order], _NEIGHBOURS) for values in (x, residuals))
    cubics = legendre.legvander(xs - xs.mean(axis=1, keepdims=True), _NEIGHBOURS - 2)
    contrasts = np.linalg.svd(cubics)[0][..., -1]  # of length 1, and 0 for any cubic
    return float(np.median(np.abs(np.sum(contrasts * rs, axis=1))) / special.ndtri(0.75))


def cost(rest: Fit, n: int, *, logs: bool) -> float:
    """Return the information criterion of a smooth curve through some of `n` rows.

    The others are slips. Each is one more parameter, and the rows that have them were picked
    from all.
    """
    kept, curve = len(rest.problem.xs), smoothed(rest, logs=logs)
    ways = special.gammaln(n + 1) - special.gammaln(kept + 1) - special.gammaln(n - kept + 1)
    return _criterion(
        float(curve.weighted_residuals @ curve.weighted_residuals), n, curve.dof
    ) + 2 * float(ways)


def _criterion(chi_square: float, n: int, dof: int) -> float:
    """Return the Bayesian information criterion, less a constant."""
    return float(n * np.log(max(chi_square, 1e-300)) + (n - dof) * np.log(n))


@dataclass(frozen=True)
class Bend:
    """What a polynomial in T takes out of a fit's residuals.

    Attributes
    ----------
    chance
        That scatter alone would give it as much to take, by the F test.
    turn
        How much the slope of the residuals grows from the coldest row to the hottest, with the
        range of T as the unit of length. The residuals are those of y, or of ln y.
    """

    chance: float
    turn: float


def bend(line: Fit, degree: int, *, logs: bool) -> Bend:
    """Fit a polynomial to the residuals of a form that has two coefficients."""
    problem, curve = line.problem, line.fitted
    T, misfit = problem.xs, problem.weighted_residuals(curve)
    dof = len(T) - degree - 1
    if dof < 1 or len(np.unique(T)) <= degree or not misfit.any():
        return Bend(1.0, 0.0)
    weights = problem.weights(curve) * (curve if logs else 1)
    design = np.vander((T - T.min()) / np.ptp(T), degree + 1, increasing=True) * weights[:, None]
    coefficients = np.linalg.lstsq(design, misfit)[0]
    left = np.sum((misfit - design @ coefficients) ** 2) / np.sum(misfit**2)
    chance = special.betainc(dof / 2, (degree - 1) / 2, min(left, 1.0))
    return Bend(float(chance), float(np.arange(2, degree + 1) @ coefficients[2:]))
