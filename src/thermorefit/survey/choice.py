"""The equation that suits a data set, and the rows that contradict it."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cache, cached_property

import numpy as np
from scipy import special

from thermorefit.errors import Failure, FitError, ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.prepare import prepare
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve import solve
from thermorefit.fitting.solve.quick import refit
from thermorefit.review.diagnostics.outliers import outlier_rows
from thermorefit.survey.measurements import Measurements
from thermorefit.survey.properties import Form, Property
from thermorefit.survey.smooth import bend, cost, smoothed
from thermorefit.uncertain import Array

SIGNIFICANCE = 0.01
"""Of the F test by which a further coefficient must earn its place."""
SUSPECT = 3.0
"""The least distance of a suspect row, in standard deviations of the other rows."""

_DILUTE = 0.1
_GROSS_FACTOR = 5.0
_GROSS_SHARE = 0.2  # of the largest excess


@dataclass(frozen=True)
class Choice:
    """The fit of the `whole` set, its `suspects` by their index in it, and the fit of the rest.

    The rest lacks the rows `at_ends` too, which a series in x fails to follow by its own fault.
    """

    whole: Fit
    others: Fit
    suspects: list[int] = field(default_factory=list)
    at_ends: list[int] = field(default_factory=list)

    @property
    def left_out(self) -> list[int]:
        return [*self.suspects, *self.at_ends]

    @cached_property
    def curve(self) -> Array:
        """The curve through the others, at every row."""
        return np.asarray(self.whole.posed.value(self.others.values))


def choose(source: Measurements) -> Choice:
    """Fit the simplest form that the data do not reject."""
    fits = dict(_solutions(source))
    adequate = list(fits)[list(fits).index(_best(fits)) :]
    choices = {form: _with_suspects(source, form, fits[form]) for form in adequate}
    choice = choices[adequate[0]]
    doubtful = {int(c.whole.posed.lines[row]) for c in choices.values() for row in c.left_out}
    if doubtful:  # they may have hidden a curvature, or bent a curve toward themselves
        with suppress(ThermorefitError):
            form = _best(dict(_solutions(source, sorted(doubtful))))
            with suppress(ThermorefitError):
                return choices.get(form) or _with_suspects(source, form, _solve(source, form))
            # A gross slip can keep a form from converging. The other rows are still judged by it.
            others = _solve(source, form, choice.whole.posed.lines[choice.left_out].tolist())
            if others.problem.model.equation == choice.whole.problem.model.equation:
                return replace(choice, others=others)
    return choice


def rounding(rows: Fit, curve: Fit) -> Array:
    """Return how far the last digits of x and y may move each of the `rows`, in y."""
    data, slope = rows.posed.data, rows.posed.slope(curve.values)
    return np.asarray(data.y.half_digits[data.used] + np.abs(slope) * data.x.half_digits[data.used])


def _solutions(source: Measurements, without: Sequence[int] = ()) -> Iterator[tuple[Form, Fit]]:
    """Yield a fit of each form that the rows can bear. The simplest must succeed."""
    simplest, *richer = source.property.forms
    problem = prepare(source.data, source.spec(simplest, without))
    x, logs = np.unique(problem.xs), source.property.in_logs
    if len(x) < simplest.distinct:
        where = "too few compositions" if source.property.of_composition else "one temperature"
        raise FitError(Failure.TOO_FEW_POINTS, f"all values are at {where}.")
    yield simplest, (first := _solve(source, simplest, without))
    turn = 0.0
    if len(first.problem.free) == 2 and not source.p:  # a straight line in T
        # A coefficient that the data do not call for runs off without end, and that takes long.
        parabola = bend(first, 2, logs=logs)
        if min(parabola.chance, bend(first, 3, logs=logs).chance) > 5 * SIGNIFICANCE:
            return
        turn = parabola.turn
    curved = False
    for form in richer:
        wide = len(x) >= form.distinct and x[-1] >= form.ratio * x[0]
        if wide and not (form.concave and turn > 0) and not (form.last_resort and curved):
            with suppress(ThermorefitError):
                fit = _solve(source, form, without)
                if all(warning.kind != "at-bound" for warning in fit.warnings):
                    curved = True
                    yield form, fit


def _solve(source: Measurements, form: Form, without: Sequence[int] = ()) -> Fit:
    problem = prepare(source.data, source.spec(form, without))
    if form.start:
        problem = replace(problem, start=form.start(problem.xs, problem.ys))
    # A series is linear in its terms, or nearly so, and needs no search for a better minimum.
    is_plain = source.property.of_composition and problem.sigma_x is None
    return (is_plain and refit(problem, problem.start)) or solve(problem)


def _best(fits: Mapping[Form, Fit]) -> Form:
    best, *others = fits
    for other in others:
        if _improves(fits[best], fits[other]):
            best = other
    return best


def _improves(simple: Fit, rich: Fit) -> bool:
    """Test a richer form by the fall in χ². One no richer must be a hundred times as likely."""
    added, n = simple.dof - rich.dof, len(rich.problem.xs)
    if rich.dof < 1 or not rich.chi_square < simple.chi_square:
        return False
    ratio = rich.chi_square / simple.chi_square
    if added <= 0:
        return math.pow(ratio, n / 2) < SIGNIFICANCE
    return bool(special.betainc(rich.dof / 2, added / 2, ratio) < SIGNIFICANCE)


def _with_suspects(source: Measurements, form: Form, whole: Fit) -> Choice:
    """Take the suspects that `fit` would name, and clear those that have an excuse."""
    problem, of = whole.posed, source.property

    @cache
    def without(*rows: int) -> Choice:
        others = _solve(source, form, problem.lines[list(rows)].tolist())
        return Choice(whole, others, list(rows))

    with suppress(ThermorefitError):
        if (rows := outlier_rows(whole)) and (rows := _inexcusable(of, without(*rows))):
            accounts = [without(*rows)]
            if len(rows) > 1 and (source.p or of.of_composition):
                accounts.append(without(*_beyond_gap(accounts[0])))
            if smoothed(whole, logs=of.in_logs).added:
                accounts.append(Choice(whole, whole))
            best = min(accounts, key=lambda c: cost(c.others, len(problem.xs), logs=of.in_logs))
            return _sparing_ends(of, best)
    return Choice(whole, whole)


def _inexcusable(of: Property, choice: Choice) -> list[int]:
    miss = np.abs(choice.whole.posed.ys - choice.curve)
    # A row printed with few digits is not at fault for missing a curve by as much.
    within = miss <= 2 * rounding(choice.whole, choice.others)
    within |= miss < of.least_miss(choice.curve)
    # Nor is one that stands out only under other weights than those of this fit.
    within |= (
        np.abs(weighted(choice.whole).weighted_residuals(choice.curve))
        < SUSPECT * choice.others.scatter
    )
    return [row for row in choice.suspects if not within[row]]


def _beyond_gap(choice: Choice) -> list[int]:
    """Return the suspects above the widest gap in their misses: the rest may be the equation's."""
    misses = np.abs(weighted(choice.whole).weighted_residuals(choice.curve))[choice.suspects]
    rising = np.argsort(misses)
    first = np.diff(np.log(misses[rising])).argmax() + 1
    return sorted(choice.suspects[i] for i in rising[first:])


def _sparing_ends(of: Property, choice: Choice) -> Choice:
    """Suspect no dilute mixture, nor one without two good ones on each side, but for a gross miss.

    A little of one component can change the other more steeply than any short series does.
    """
    problem, curve = choice.whole.posed, choice.curve
    if not of.of_composition:
        return choice
    good = np.unique(np.append(choice.others.posed.xs, [] if of.relative else [0, 1]))
    is_inside = (max(good[1], _DILUTE) < problem.xs) & (problem.xs < min(good[-2], 1 - _DILUTE))
    if of.relative:
        is_gross = ~(np.abs(np.log(problem.ys / curve)) < np.log(_GROSS_FACTOR))
    else:
        is_gross = np.abs(problem.ys - curve) > _GROSS_SHARE * np.abs(curve).max()
    spared = [row for row in choice.suspects if not (is_inside | is_gross)[row]]
    return replace(choice, suspects=sorted({*choice.suspects} - {*spared}), at_ends=spared)


def weighted(fit: Fit) -> Problem:
    """Return the rows as the table has them, under the fit's weights: those take in any σ of x."""
    return fit.posed.changed(sigma=fit.problem.sigma)
