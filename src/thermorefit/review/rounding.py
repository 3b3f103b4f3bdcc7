"""What the authors may have fitted, where a table gives their numbers only to its last digit."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy import special

from thermorefit import uncertain
from thermorefit.data.dataset import Dataset
from thermorefit.data.tables.table import Column
from thermorefit.data.units import conversion
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.problem import Problem
from thermorefit.review import thresholds
from thermorefit.uncertain import Array, Indices, Mask, Number, Numbers

UNIFORM = 1 / np.sqrt(3)
"""The standard deviation of a rounding error, in half digits (JCGM 100:2008, 4.3.7)."""


@dataclass(frozen=True)
class Rounding:
    """How far each row of a problem may lie from the one that was fitted.

    Attributes
    ----------
    x, y
        Half a unit of the last digit of each.
    sigma
        The same for each stated σ, as a fraction of it.
    shared
        Rows × sources: the standard deviation in y from each rounded number behind many rows.
    uncertain_inputs
        The same for each uncertain input. It has no part in what is *reproduced*.
    """

    x: Array
    y: Array
    sigma: Array
    shared: Array
    uncertain_inputs: Array

    def only(self, rows: Indices) -> "Rounding":
        return Rounding(*(part[rows] for part in vars(self).values()))

    def scaled(self, x: float, y: float) -> "Rounding":
        return Rounding(
            self.x * x, self.y * y, self.sigma, self.shared * y, self.uncertain_inputs * y
        )

    def swapped(self, slope: Array) -> "Rounding":
        """Return the same for x as a function of y, given dx/dy."""
        by = slope[:, None]
        return Rounding(self.y, self.x, self.sigma, self.shared * by, self.uncertain_inputs * by)


def rounding_of(fit: Fit) -> Rounding:
    """Return the rounding of a fit's columns, and of the numbers that stand behind many rows."""
    problem, n = fit.posed, len(fit.posed.ys)
    x, y = half_digits_of(problem, "x"), half_digits_of(problem, "y")
    x *= ~np.concatenate([_set_points(data.x.as_printed, data.used) for data in problem.datasets])
    sigma = np.concatenate([_relative_half_digits_of_sigma(data) for data in problem.datasets])

    def moved_by(numbers: Mapping[str, Number]) -> Numbers:
        uncertain_ones = {k: v for k, v in numbers.items() if uncertain.is_uncertain(v)}
        by = problem.jacobian(fit.values, list(uncertain_ones))
        return uncertain.linear(np.zeros(n), by, uncertain_ones.values())

    with np.errstate(all="ignore"):
        in_y = problem.y - problem.slope(fit.values) * problem.x
        shared = uncertain.own_and_shared_rounding(in_y - moved_by(problem.fixed))[1]
        # The authors fixed the same parameters as we do, so their uncertainty has no bearing.
        shifts = {k: value for k, value in problem.fixed.items() if k in problem.adjustments}
        inputs = uncertain.effects(in_y - moved_by(shifts))
    return Rounding(x, y, sigma, np.nan_to_num(shared), np.nan_to_num(inputs))


def half_digits_of(problem: Problem, variable: Literal["x", "y"]) -> Array:
    """Return half the last digit of a variable in each row, in the unit of the fit."""
    parts = [_half_digits(getattr(data, variable), data.used) for data in problem.datasets]
    return np.concatenate(parts)


def _relative_half_digits_of_sigma(data: Dataset) -> Array:
    if data.sigma is None:
        return np.zeros(len(data.used))
    return np.minimum(data.sigma.half_digits[data.used] / data.sigma.values[data.used], 0.5)


def _half_digits(column: Column, rows: Indices) -> Array:
    printed = column.as_printed
    widened = with_zeros_rounded(printed.values[rows], printed.half_digits[rows])
    return widened * conversion(printed.unit, column.unit).factor


def _set_points(column: Column, rows: Indices) -> Mask:
    """Mark values such as 380, 400 and 420, which are too round to have been rounded."""
    values = column.values[rows]
    whole = column.half_digits[rows] == 0.5
    fives = whole & (values % 5 == 0)
    n, k = (len(np.unique(values[mask])) for mask in (whole, fives))
    return np.asarray(
        fives
        & bool(k and special.bdtrc(k - 1, n, 1 / 5) < thresholds.MULTIPLES_OF_FIVE_SIGNIFICANCE)
    )


def with_zeros_rounded(values: Array, half_digits: Array) -> Array:
    """Widen the half digits of whole numbers whose last zeros may only hold the place.

    >>> with_zeros_rounded(np.array([987.6, 12340.0, 456700.0]), np.array([0.05, 0.5, 0.5]))
    array([ 0.05,  5.  , 50.  ])
    """
    whole = (half_digits == 0.5) & (values != 0) & (np.abs(values) < 1e15)
    if not whole.any():
        return half_digits
    zeros = sum((values[whole] % 10.0**power == 0) * 1 for power in range(1, 10))
    units = half_digits.copy()
    units[whole] *= 10.0**zeros
    with np.errstate(divide="ignore", invalid="ignore"):
        size = np.floor(np.log10(np.abs(values))) + 1
        digits = max(np.nanmax(size - np.log10(2 * units)), thresholds.FEWEST_DIGITS)
    to_tens = 0.5 if _is_grid(values) else units.min()
    widest = np.maximum(0.5 * 10.0 ** np.round(size - digits), to_tens)
    return np.where(whole, np.clip(widest, 0.5, units), half_digits)


def credible(rounding: Rounding, refit: Fit, rows: Indices) -> Rounding:
    """Drop the rounding of a variable if it would cause more scatter than the `rows` show.

    Temperatures of 300, 310 and 320 K are set points. Were they rounded, the rows would scatter
    by a quarter of a kelvin, and almost any curve would count as reproduced.
    """
    problem = refit.problem
    n = len(problem.xs)
    residuals, design = problem.ys - refit.fitted, refit.design[:n] / refit.weights[:, None]

    def could_be_rounded(values: Array, half_digits: Array) -> bool:
        spread = np.nan_to_num(UNIFORM * np.abs(half_digits))
        # Other errors may hide the rounding in one part of the range, and not in another.
        order = np.argsort(problem.xs)
        order = order[spread[order] > 0]
        parts = [order, *np.array_split(order, 2), *np.array_split(order, 4)[::3]]
        p_value = min(
            _p_value(residuals[p] / spread[p], design[p] / spread[p, None]) for p in parts
        )
        on_grid = _is_grid(values)
        level = thresholds.SET_POINT_SIGNIFICANCE if on_grid else thresholds.ROUNDING_SIGNIFICANCE
        return p_value > level / len(parts)

    by_x = rounding.x[rows] * problem.slope(refit.values)
    x, y = could_be_rounded(problem.xs, by_x), could_be_rounded(problem.ys, rounding.y[rows])
    return replace(rounding, x=rounding.x * x, y=rounding.y * y)


def _p_value(residuals: Array, design: Array) -> float:
    """Return the chance that errors of unit variance leave residuals as small as these."""
    if (dof := len(residuals) - design.shape[1]) < 1:
        return 1.0
    q = np.linalg.qr(design)[0]
    return float(special.chdtr(dof, np.sum((residuals - q @ (q.T @ residuals)) ** 2)))


def _is_grid(values: Array) -> bool:
    """Tell whether most of the steps between the values are the same."""
    steps = np.diff(np.unique(values))
    if len(steps) < thresholds.FEWEST_EVEN_STEPS:
        return False
    is_even = np.isclose(steps, np.median(steps), rtol=1e-9, atol=0)
    return bool(is_even.mean() > thresholds.EVEN_STEPS_FRACTION)
