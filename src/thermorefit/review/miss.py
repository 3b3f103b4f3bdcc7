"""How far a printed curve lies from the rows, and whether that is too far."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermorefit.errors import InputError
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.spec import Given
from thermorefit.messages import Option
from thermorefit.models import Values
from thermorefit.review.case import Case
from thermorefit.review.matching import Match
from thermorefit.review.methods import Solution
from thermorefit.review.verdicts import COVERAGE_FACTOR
from thermorefit.uncertain import Array, nominal

GROSS = 3.0
"""A miss is gross beyond this many times the rms deviation of a refit."""
ORDINARY = 0.01
"""Where the rows have no scatter to judge by, a miss below this share of y is not gross."""
FAR = 0.1
"""A curve that misses by more than this share of y is of no use, whatever the reason."""

_UNSUITED = 10.0  # times the typical scatter by another weighting


@dataclass(frozen=True)
class Miss:
    """The y of the rows, and a curve at them."""

    y: Array
    curve: Array

    @classmethod
    def of(cls, problem: Problem, p: Values | None) -> "Miss":
        """Set a curve beside the first table. With no parameters it is undefined."""
        rows = slice(len(problem.blocks[0]))
        with np.errstate(all="ignore"):
            curve = np.nan if p is None else problem.value(p)
        return cls(problem.ys[rows], (curve + np.zeros(len(problem.ys)))[rows])

    @property
    def deviations(self) -> Array:
        """Table minus curve."""
        return self.y - self.curve

    @property
    def percent(self) -> Array:
        """The deviations in percent of the table's y, where that is not 0."""
        return np.asarray(100 * self.deviations[self.y != 0] / np.abs(self.y[self.y != 0]))

    def summary(self) -> dict[str, float]:
        """Return the rms, the mean and the largest size of the deviations, and of the percent."""
        found: dict[str, float] = {}
        with np.errstate(all="ignore"):
            for suffix, values in (("", self.deviations), ("_percent", self.percent)):
                values = values if len(values) else np.full(1, np.nan)
                found |= {
                    f"rms{suffix}": rms(values),
                    f"mean{suffix}": float(values.mean()),
                    f"largest{suffix}": float(np.abs(values).max()),
                }
        return found


def rms(values: Array) -> float:
    return float(np.hypot.reduce(values, initial=0.0) / np.sqrt(len(values)))


def is_gross(match: Match) -> bool:
    """Tell whether a curve misses the rows by far more than their scatter, and than any σ."""
    solution = match.solution
    if match.ratio <= GROSS:  # a row near y = 0 can inflate the scatter of relative residuals
        return _misses_most_rows(match) and not match.is_inside()
    if solution.lacks_scatter and match.share <= ORDINARY:
        return False
    if solution.refit.problem.sigma is not None and rms(match.misfit) <= COVERAGE_FACTOR:
        return False
    return match.share > FAR or not match.is_inside()


def _misses_most_rows(match: Match) -> bool:
    """Tell whether the miss is both far and gross in the median."""
    ours, theirs = (np.median(np.abs(each)) for each in (match.solution.refit.misfit, match.misfit))
    return bool(theirs > GROSS * ours and match.share * theirs / rms(match.misfit) > FAR)


def kindest(matches: Sequence[Match]) -> Match:
    """Return the match whose miss is least beside that of its refit, if that refit is of use."""

    def order(m: Match) -> tuple[bool, bool, bool, float]:
        is_poor = m.share > FAR * m.ratio or (is_gross(m) and m.solution.method.name == "x")
        return is_gross(m), not m.is_inside(), is_poor, round(m.ratio, 1)

    return min(matches, key=order)


def credible_matches(case: Case) -> list[Match]:
    """Drop the methods that would excuse a miss only because they do not suit the table."""
    least = min(_typical_scatter(match.solution) for match in case.matches)
    nearest = min(case.matches, key=lambda match: match.ratio)

    def is_credible(match: Match) -> bool:
        if match.is_inside():  # on a y that spans decades, a region can be wide by accident
            return match.ratio <= GROSS or nearest.is_inside()
        # A few rows near y = 0 inflate a relative scatter, and authors would have seen that.
        is_relative = match.solution.method.name in ("relative", "log")
        is_unsuited = is_relative and _typical_scatter(match.solution) > _UNSUITED * least
        return match.is_optimum or not is_unsuited

    return [match for match in case.matches if is_credible(match)] or case.matches


def _typical_scatter(solution: Solution) -> float:
    """Return the geometric mean of the scatter in y that a weighting ascribes to the rows."""
    if solution.method.name == "x":
        return np.inf
    return float(np.exp(np.log(solution.refit.scatter / np.abs(solution.refit.weights)).mean()))


def gross_miss(case: Case) -> Match | None:
    """Return the kindest match if the miss is gross by every method, on all rows or sound ones.

    A bad row must not excuse a miss, unless the curve is off for having been fitted to that row.
    """

    def ignores_bad_rows(sound: Match) -> bool:
        return sound.distance < 4 * case.as_it_stands(sound.solution.method).distance

    matches = credible_matches(case)
    if all(map(is_gross, matches)):
        return kindest(matches)
    if case.sound and all(is_gross(match) and ignores_bad_rows(match) for match in case.sound):
        return kindest(case.sound)
    return None


def stated_accuracy(problem: Problem) -> Array | None:
    """Return by how much a curve may miss each row: the tolerance, or else the expanded σ."""
    limits = [] if problem.sigma is None else [COVERAGE_FACTOR * problem.sigma]
    if problem.spec.tolerance is not None:
        limits.append(_tolerance(problem.spec.tolerance, problem))
    return np.max(limits, axis=0) if limits else None


def _tolerance(given: Given, problem: Problem) -> Array:
    if isinstance(given, str) and given.strip().endswith("%"):
        size = number(given.strip()[:-1], "", Option("tolerance")) / 100 * np.abs(problem.ys)
    else:
        size = number(given, problem.data.y.unit, Option("tolerance"), difference=True)
    if not np.any(nominal(size) > 0):
        raise InputError("--tolerance must be positive, as in 1% or 0.5 kPa.")
    return np.asarray(nominal(size) + np.zeros(len(problem.ys)))


def meets_rows(case: Case, p: Values | None) -> bool:
    """Tell whether a curve meets the sound rows within the stated accuracy and their own scatter.

    That is: in the rms, with no row beyond `GROSS` times as much.
    """
    if p is None:
        return False
    problem, bad = case.fit.posed, case.bad_rows * bool(case.sound)
    refits = [m.solution for m in case.sound or case.matches if m.solution.method.name != "x"]
    scatters = [rms(each.refit.misfit) / each.refit.weights for each in refits]
    scatter = min(scatters, key=lambda each: np.log(each).sum())  # the likeliest weighting's
    accuracy = stated_accuracy(problem)
    allowed = np.hypot(scatter, scatter if accuracy is None else np.delete(accuracy, bad))
    misses = np.delete(problem.ys - problem.value(p), bad) / allowed
    return bool(rms(misses) <= 1 and np.abs(misses).max() <= GROSS)
