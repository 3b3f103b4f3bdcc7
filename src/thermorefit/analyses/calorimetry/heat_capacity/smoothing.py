"""From measured heat capacities to a curve for each phase.

Smoothing has a small bias: in simulations S is low by about 0.6 of its standard uncertainty. Where
transitions crowd, authors may continue the coldest crystal and not bridge the phases as we do,
which can move S by 1 %.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from thermorefit.analyses.calorimetry.heat_capacity.curve import PhaseCurve
from thermorefit.analyses.calorimetry.heat_capacity.phases import Phase, check_gaps
from thermorefit.analyses.context import Context
from thermorefit.analyses.inputs import ENTROPY, included, positive_series
from thermorefit.analyses.results import Series
from thermorefit.analyses.workspace import SUSPECT, MissingDataError
from thermorefit.data.dataset import Rows
from thermorefit.errors import InputError
from thermorefit.fitting.linear import cardinal_splines, smooth
from thermorefit.uncertain import (
    Array,
    Component,
    Number,
    Numbers,
    linear,
    measured,
    nominal,
    propagate,
    scattered,
    uncertainty,
)

_TYPICAL = 1e-3  # an adiabatic calorimeter's precision; only its ratio to other weights matters
_NORMAL_EXPONENTS = (-1.0, 4.0)  # of C against T: a lattice gives 0 to 3
_DEBYE_EXPONENT = 2.0  # below this, the data start too high for the T³ law
_SUSPECT = 5.0  # standard deviations
_NEIGHBOURS = 8  # on either side
_FINEST = 2.0  # times the typical precision, so that a misfit under 1 % is never called a slip


@dataclass(frozen=True)
class HeatCapacities:
    """The heat capacities, free of premelting, and the rules for smoothing them.

    Attributes
    ----------
    precision
        The relative standard uncertainty of each row, or None if the scatter has to give it.
    debye_below
        The points below this give the T³ law. None if the integrals do not start from 0 K.
    """

    T: Series
    C: Numbers
    precision: Array | None
    debye_below: float | None
    max_gap: float | None

    def with_suspects(self, T: Sequence[float]) -> list[float]:
        """Add a T for each suspect row, between its neighbours in the table, so it opens no gap."""
        every, suspect = nominal(self.T.values), np.array(self.T.rows.excluded) == SUSPECT
        between = ((every[:-2] + every[2:]) / 2)[suspect[1:-1]]
        return [*T, *(each for each in between if min(T, default=each) < each < max(T))]


def smooth_phases(phases: Sequence[Phase], data: HeatCapacities, ctx: Context) -> list[PhaseCurve]:
    """Return each phase's curve."""
    anomalies = [phase.anomaly for phase in phases if phase.anomaly]
    curves = {}
    for i, phase in enumerate(phases):
        ends = [end for end in phase.ends if end]
        if phase.rows:
            curves[i], T = _smooth(phase, data, ctx, from_zero=not phase.range[0])
            ends = [*T, *(end for end in ends if not T.min() < end < T.max())]
        elif not (0 < i < len(phases) - 1 and (phase.anomaly or phases[i - 1].anomaly)):
            problem = f"{phase.name} has no points, or none outside an anomaly."
            raise InputError(problem, phase.place)
        check_gaps(phase, data.with_suspects(ends), anomalies, data.max_gap)
    for below, above in pairwise(sorted(curves)):
        if between := range(below + 1, above):  # one baseline, so that they share its error
            span = phases[below].range[1], phases[above].range[0]
            curves |= dict.fromkeys(between, _baseline(curves[below], curves[above], *span))
    return [curves[i] for i in range(len(phases))]


def _smooth(
    phase: Phase, data: HeatCapacities, ctx: Context, *, from_zero: bool
) -> tuple[PhaseCurve, Array]:
    T, C, n = nominal(data.T.values[phase.rows]), data.C[phase.rows], len(phase.rows)
    sigma = np.full(n, _TYPICAL) if data.precision is None else data.precision[phase.rows]
    T, C, sigma = _continued(phase, T, C, sigma, ctx)
    if len(set(T)) < 3:
        raise InputError(f"{phase.name} needs points at three temperatures at least.", phase.place)
    x, y = np.log(T), np.log(nominal(C))
    smoother = smooth(x, y, sigma)
    logs = smoother.gain @ y
    misfit = (y - cardinal_splines(smoother.knots)(x) @ logs) / sigma
    scale = np.sqrt(misfit @ misfit / smoother.dof) if data.precision is None else 1.0
    # Rows that continue the curve bring their own uncertainty, and get no scatter on top of it.
    scatter = scale * sigma[:n]
    source = Component(f"scatter of {phase.name}")
    logs = linear(logs, smoother.gain / nominal(C), C)
    logs = logs + scattered(np.zeros(len(logs)), smoother.gain[:, :n] * scatter, source)
    curve = PhaseCurve(phase.name, smoother.knots, logs)
    if from_zero:
        debye = _debye(phase, T[:n], C[:n], scatter, data.debye_below or 0)
        curve = replace(curve, debye=debye * debye_error(phase, T[:n], nominal(C[:n]), ctx))
    rows = data.T.rows.take(phase.rows)
    warn_of_repeats(rows, T[:n], nominal(C[:n]), ctx)
    warn_of_suspect(rows, T[:n], misfit[:n], ctx, weighted=data.precision is not None)
    warn_of_anomaly(phase, curve, ctx)
    return curve, T


def _continued(
    phase: Phase, T: Array, C: Numbers, sigma: Array, ctx: Context
) -> tuple[Array, Numbers, Array]:
    """Append the rows of `continued_by` that lie above the last point.

    Their error is common to them, so they weigh as the last point does. But the first two weigh
    by that error, which leaves the curve room to pass from one set to the other.
    """
    if not (name := phase.settings.continued_by):
        return T, C, sigma
    try:
        more_T = nominal(positive_series(ctx, f"{name}.T", "K").values)
        more_C = positive_series(ctx, f"{name}.C", ENTROPY)
    except MissingDataError:
        ctx.warn("no-continuation", f"{name} has no data, so {phase.name} ends with its points.")
        return T, C, sigma
    rows = [row for row in included(more_C) if T.max() < more_T[row] < phase.range[1]]
    rows.sort(key=lambda row: more_T[row])
    values, more_sigma = more_C.values[rows], np.full(len(rows), sigma[T.argmax()])
    more_sigma[:2] = np.maximum(more_sigma[:2], uncertainty(values[:2]) / nominal(values[:2]))
    return np.append(T, more_T[rows]), np.append(C, values), np.append(sigma, more_sigma)


def _debye(phase: Phase, T: Array, C: Numbers, sigma: Array, limit: float) -> Number:
    """Return the slope of C/T against T², a weighted straight line through the origin."""
    cold = limit > T
    if cold.sum() < 2:
        raise InputError(
            f"the T³ law down to 0 K needs two points below {limit:g} K, and {phase.name} starts "
            f"at {T.min():g} K. Give S and H at a 'start', or raise 'debye_below'.",
            phase.place,
        )
    weights = np.maximum(sigma[cold], 1e-12) ** -2
    ratios = C[cold] / T[cold] ** 3
    spread = np.std(nominal(ratios), ddof=1)  # how far from T³ the points are, scatter included
    weighted_mean: Number = ratios @ (weights / weights.sum())
    return weighted_mean + measured(0.0, float(spread), "extrapolation to 0 K")


def _baseline(below: PhaseCurve, above: PhaseCurve, low: float, high: float) -> PhaseCurve:
    """Bridge the phases that lie wholly within anomalies, from the curve below to the one above."""
    name, T = f"the baseline after {below.name}", np.array([low, high])
    C = np.append(below(T[:1]), above(T[1:]))
    # Either neighbour, continued, would be as fair a baseline: halfway, they show the doubt.
    one, other = (curve.plain(T.mean(keepdims=True))[0] for curve in (below, above))
    doubt = measured(0.0, abs(one - other) / abs(one + other), name)
    return PhaseCurve(name, np.log(T), propagate(np.log, C) + doubt)


def warn_of_repeats(rows: Rows, T: Array, C: Array, ctx: Context) -> None:
    firsts = np.unique([T, C], axis=1, return_index=True)[1]
    if len(again := np.setdiff1d(np.arange(len(T)), firsts)) > 1:  # one may be chance
        ctx.warn(
            "repeated-rows",
            f"{rows.place(again[0])} repeats an earlier row ({len(again)} in all). Each counts as "
            "one more measurement, so copies make the uncertainties too small.",
        )


def warn_of_suspect(rows: Rows, T: Array, misfit: Array, ctx: Context, *, weighted: bool) -> None:
    """Name the worst row if it is far off: by its stated σ, or else by its neighbours' scatter."""
    size = abs(misfit)
    if not weighted:
        ranks = T.argsort().argsort()
        near = (abs(ranks[:, None] - ranks) <= _NEIGHBOURS) & ~np.eye(len(T), dtype=bool)
        size = size / np.maximum(np.sqrt(near @ misfit**2 / near.sum(axis=1)), _FINEST)
    if size.max() > _SUSPECT:
        place = rows.place(int(size.argmax()))
        ctx.suspect(place, f"is {size.max():.0f} σ from the curve of its phase.")


def warn_of_anomaly(phase: Phase, curve: PhaseCurve, ctx: Context) -> None:
    least, most = _NORMAL_EXPONENTS
    for end, transition in zip(curve.span, phase.range, strict=True):
        if 0 < transition < np.inf and not least < curve.exponent(end) < most:
            ctx.warn(
                "anomaly",
                f"C of {phase.name} is steep at {end:.5g} K. If the enthalpy of the transition at "
                f"{transition:.5g} K is an excess over a baseline, that part now counts twice: "
                "give the range of the 'anomaly'.",
            )


def debye_error(phase: Phase, T: Array, C: Array, ctx: Context) -> Number:
    """Return a factor of 1, uncertain and with a warning if the lowest points are far from T³.

    A power law with their own exponent n has the entropy C/n below them, and not C/3.
    """
    lowest = max(1.5 * T.min(), np.unique(T)[:3].max()) >= T
    n = np.polyfit(np.log(T[lowest]), np.log(C[lowest]), 1)[0]
    if n >= _DEBYE_EXPONENT:
        return 1.0
    ctx.warn(
        "not-debye",
        f"from {T.min():.4g} K, C of {phase.name} follows T^{n:.1f} and not T³, so the entropy "
        "below is probably too low. Measure lower, or give S and H at a 'start'.",
    )
    ctx.lack_accuracy("the error of the T³ law")
    return measured(1.0, 3 / max(n, 1) - 1, "extrapolation to 0 K")
