"""The verdicts on a printed column: each cell against the trend of the others.

What the rows share, such as a rounded constant or a calibration, moves them all together. The
other cells show how far it did, so it excuses no single cell. With d the printed cells less ours,

    d = S z + e

where each column of S is the effect of one shared error z ~ N(0, 1), and e is each cell's own
rounding. Each d is predicted from the others by generalized least squares, and what is left is its
*departure*. Cells that depart too far are set aside in turn, as in the generalized ESD test of
Rosner, Technometrics 25, 165 (1983).
"""

import math
from collections.abc import Container, Sequence
from dataclasses import dataclass, replace
from itertools import takewhile

import numpy as np
from scipy.linalg import solve_triangular
from scipy.special import stdtrit

from thermorefit.review import thresholds
from thermorefit.review.numbers.single import Comparison
from thermorefit.review.verdicts import Judgement, Verdict
from thermorefit.uncertain import Array, Mask, effects, nominal, rounding_bound

_MOST = 200  # cells in one trend; a longer column is judged in parts
_LOOK_AHEAD = 3  # cells tried after the last outlier, since one may hide another
_UNIFORM = math.sqrt(3)  # the half-width of a rounding error, in standard deviations
_MEDIAN = 0.6745  # of the size of a normal error, in standard deviations


@dataclass(frozen=True)
class _Trend:
    """Each cell's difference from our value, against what the other cells predict for it.

    Attributes
    ----------
    departure
        The difference less its leave-one-out prediction.
    spread
        The standard deviation of that prediction.
    """

    departure: Array
    spread: Array

    @classmethod
    def of(cls, differences: Array, own: Array, shared: Array, trusted: Mask) -> "_Trend":
        """Predict from the `trusted` cells, by generalized least squares.

        `own` is the standard deviation of each cell's own error. `shared` holds the effect of each
        common error, of one standard deviation, on each cell.
        """
        y, design = differences / own, shared / own[:, None]
        if not design.size:
            return cls(differences, np.zeros(len(y)))
        # The same covariance, in fewer columns.
        design = np.transpose(np.linalg.qr(design.T, mode="r"))
        with_prior = np.vstack([design[trusted], np.eye(design.shape[1])])
        basis = solve_triangular(np.linalg.qr(with_prior, mode="r"), design.T, trans="T").T
        leverage, predicted = (basis**2).sum(axis=1), basis @ (y[trusted] @ basis[trusted])
        left_out = np.where(trusted, np.maximum(1 - leverage, 1e-12), 1.0)
        return cls(own * (y - predicted) / left_out, own * np.sqrt(leverage / left_out))


def judge_column(cells: Sequence[Comparison]) -> list[Judgement]:
    """Judge the cells of one column, given in the order of their rows."""
    if len(cells) < thresholds.FEWEST_CELLS or all(cell.matches_digits for cell in cells):
        return [cell.judge() for cell in cells]
    if len(cells) > _MOST:
        return judge_column(cells[: len(cells) // 2]) + judge_column(cells[len(cells) // 2 :])

    ours, differences = [cell.ours for cell in cells], np.array([c.difference for c in cells])
    roundings = effects(ours, rounding=True)
    is_shared = np.count_nonzero(roundings, axis=0) > 1
    half_digits = np.array([cell.half_digit for cell in cells])
    own_allowance = half_digits + rounding_bound(roundings[:, ~is_shared])
    own = np.hypot(half_digits, np.linalg.norm(roundings[:, ~is_shared], axis=1)) / _UNIFORM
    shared = roundings[:, is_shared] / _UNIFORM

    errors = effects(ours)
    outliers = _outliers(differences, own, own_allowance, np.hstack([shared, errors]))
    # A cell with an uncertainty of its own, as from our extrapolation, is not mere arithmetic.
    is_local = errors**2 > thresholds.LOCAL_VARIANCE_FRACTION * (errors**2).sum(axis=0)
    has_local_error = (is_local & (abs(errors) > half_digits[:, None])).any(axis=1)

    def is_excused(i: int, departure: float) -> bool:
        if has_local_error[i] and cells[i].within_uncertainty:
            return True
        return bool(cells[i].choices) and abs(departure) <= _by_smoothing(cells, i, outliers)

    outliers = {i: found for i, found in outliers.items() if not is_excused(i, found[0])}
    trusted = np.array([cell.within_rounding and i not in outliers for i, cell in enumerate(cells)])
    trend = _Trend.of(differences, own, shared, trusted)
    allowance = own_allowance + 3 * trend.spread
    widest = max(cell.excusable for cell in cells)
    return [
        _stands_out(cell, *outliers[i])
        if i in outliers and not cell.matches_digits
        else _in_trend(cell, trend.departure[i], allowance[i], widest)
        for i, cell in enumerate(cells)
    ]


def _outliers(
    differences: Array, own: Array, own_allowance: Array, shared: Array
) -> dict[int, tuple[float, float]]:
    """Return the cells that stand out, each with its departure and the most that is allowed.

    Cells are set aside in turn, the worst first. A third of them at most can be.
    """
    trusted, outliers, in_vain = np.ones(len(own), dtype=bool), {}, 0
    trend = _Trend.of(differences, own, shared, trusted)
    while in_vain < _LOOK_AHEAD and 3 * ((~trusted).sum() + 1) <= len(own):
        scores = abs(trend.departure) / np.hypot(own, trend.spread)
        worst = int(np.argmax(np.where(trusted, scores, -1)))
        if scores[worst] <= _UNIFORM:
            break
        trusted[worst] = False
        trend = _Trend.of(differences, own, shared, trusted)
        spread = np.hypot(own, trend.spread)
        limit = own_allowance + _coverage(abs(trend.departure / spread)[trusted]) * spread
        beyond = ~trusted & (abs(trend.departure) > limit)
        in_vain = 0 if beyond[worst] else in_vain + 1
        if beyond[worst]:
            rows = [i for i in np.flatnonzero(beyond).tolist() if not _drifts(trend.departure, i)]
            outliers = {i: (trend.departure[i], limit[i]) for i in rows}
    return outliers


def _coverage(scores: Array) -> float:
    """Return how many standard deviations a correct cell may depart, given those of the others.

    If they scatter more than is accounted for, their scatter counts, and is itself uncertain.
    """
    accounted_for = np.quantile(scores, 0.75) <= _UNIFORM
    dof = math.inf if accounted_for else len(scores) / 2  # a median uses about half the data
    return float(
        -stdtrit(dof, thresholds.CELL_SIGNIFICANCE / 2) * max(1.0, np.median(scores) / _MEDIAN)
    )


def _drifts(departures: Array, i: int) -> bool:
    """Tell whether the rows beside a cell leave the trend with it, as by a difference of method.

    Three rows together are a drift, and so are two at an end of the column.
    """
    along = departures / departures[i] > thresholds.DRIFT_FRACTION
    before, after = (len(list(takewhile(bool, side))) for side in (along[:i][::-1], along[i + 1 :]))
    at_end = before == i or i + after == len(departures) - 1
    return before + after >= (1 if at_end else 2)


def _by_smoothing(cells: Sequence[Comparison], i: int, outliers: Container[int]) -> float:
    """Return how far another smoothing can move a cell, as its correct neighbours show."""
    sides = range(i - 1, -1, -1), range(i + 1, len(cells))
    nearest = (
        next((cells[j].difference for j in side if j not in outliers), 0.0) for side in sides
    )
    by_neighbours = thresholds.SMOOTHING_NEIGHBOUR_FACTOR * max(map(abs, nearest))
    return float(max(by_neighbours, thresholds.SMOOTHING_FRACTION * abs(nominal(cells[i].ours))))


def _stands_out(cell: Comparison, departure: float, limit: float) -> Judgement:
    note = (
        f"{cell.differs}. It is {cell.amount(departure)} from the trend of its column, where "
        f"rounding and the scatter of the other cells allow {cell.amount(limit)}."
    )
    misprint = cell.misprinted()
    return Judgement(Verdict.DISCREPANT, f"{note} {misprint.note}" if misprint else note)


def _in_trend(cell: Comparison, departure: float, allowance: float, widest: float) -> Judgement:
    """Judge a cell that does not stand out. The column may narrow what rounding allows it.

    `widest` is the largest difference that would be excused in any cell of the column.
    """
    if cell.matches_digits:
        return cell.judge()
    if not cell.within_rounding:
        alone = cell.judge()
        if alone.verdict != Verdict.DISCREPANT:
            return replace(alone, note=f"{alone.note} It does not stand out from its column.")
        if cell.choices and abs(cell.difference) <= widest and not cell.misprinted():
            note = f"{cell.differs}, which is little beside the other cells of its column"
            return Judgement(Verdict.NEEDS_DATA, f"{note}. Needs {cell.choices}, as published.")
        return alone
    if abs(departure) <= allowance:
        return cell.reproduced(min(cell.tolerance, abs(cell.difference - departure) + allowance))
    note = f"{cell.differs}, a little more than rounding allows beside the other cells."
    return Judgement(Verdict.CONSISTENT, note)
