"""Temperature against melted fraction F: the liquidus of a plateau, and the purity of a sample."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np
from scipy import special

from thermorefit import uncertain
from thermorefit.analyses.context import ColumnReference, Context
from thermorefit.analyses.fits import report_fit
from thermorefit.analyses.inputs import positive_series, require
from thermorefit.analyses.results import Series
from thermorefit.data.yaml import BaseSettings
from thermorefit.diagnosis import WarningKind
from thermorefit.errors import InputError
from thermorefit.fitting.linear import regress
from thermorefit.physics.fixed_point import line_variance
from thermorefit.uncertain import Array, Number, nominal

_BENT = 0.005  # significance level of the test for curvature


class LiquidusSettings(BaseSettings):
    fraction: ColumnReference
    """The melted fraction F of each point."""
    temperature: ColumnReference
    """The equilibrium temperature of each point."""
    range: tuple[float, float]
    """The lowest and the highest F to use."""
    against: Literal["F", "1/F"] = "F"
    """The x of the line. Impurities that do not enter the solid make T linear in 1/F."""
    dynamic: ColumnReference | None = None
    """The uncertainty of each temperature from its own fit."""


def run_liquidus(settings: LiquidusSettings, ctx: Context) -> None:
    """A melting plateau's straight line against F or 1/F, extrapolated to the liquidus at F = 1.

    Reports the line under the step's name, with ``a``, ``b`` and ``rms``. Reports the liquidus
    ``temperature``, which carries the line's full covariance and the errors that its points share;
    its standard ``uncertainty``; and ``U95``, the half-width of its 95 % interval.
    ``fit_uncertainty`` is the part that the points' scatter gives, and ``dynamic`` the mean of
    their own uncertainties. ``points``, ``first`` and ``last`` say how many were used, and over
    which F.
    """
    low, high = settings.range
    if not 0 <= low < high <= 1:
        raise InputError("'range' should rise, within 0 to 1.", ctx.node["range"].place)
    F = ctx.series(settings.fraction, "")
    T, plain = ctx.series(settings.temperature, "K").on(F.rows), nominal(F.values)
    outside = np.flatnonzero(~((plain > 0) & (plain >= low) & (plain <= high))).tolist()
    rows = F.rows.excluding(dict(enumerate(T.rows.excluded)))
    rows = rows.excluding(dict.fromkeys(outside, "F is outside the fitted range"))
    used = np.array([not reason for reason in rows.excluded]) & ~np.isnan(nominal(T.values))
    if used.sum() < 3:
        raise InputError(
            f"a line with an uncertainty needs 3 points, and F = {low:g} to {high:g} has "
            f"{used.sum()} that can be used. Widen the range.",
            ctx.node["range"].place,
        )
    values = F.values
    if settings.against == "1/F":
        values = np.array([1 / f if nominal(f) > 0 else np.nan for f in values])
    x = Series(values, "", rows, settings.against)
    line = report_fit(ctx, "", "line", x, replace(T, symbol="T"))
    assert line.fit
    # A slope that cannot be told from 0 is the mark of a good cell.
    ctx.warnings = [
        (name, each) for name, each in ctx.warnings if each.kind != WarningKind.ILL_DETERMINED
    ]

    liquidus = line.curve(1.0)
    ctx.report_value("temperature", liquidus, "K")
    ctx.report_value("uncertainty", 1e6 * uncertain.uncertainty(liquidus), "uK", difference=True)
    ctx.report_value("U95", 1e6 * _expanded(liquidus), "uK", difference=True)
    xs = line.fit.problem.xs
    u_slope = line.fit.scale / math.sqrt(len(xs) * xs.var())
    variance = nominal(line_variance(u_slope, 1.0, xs.mean(), xs.var()))
    ctx.report_value("fit_uncertainty", 1e6 * math.sqrt(variance), "uK", difference=True)
    _check_straight(xs, line.fit.problem.ys, math.sqrt(variance), ctx)
    ctx.report_value("points", float(used.sum()))
    ctx.report_value("first", plain[used].min())
    ctx.report_value("last", plain[used].max())
    if settings.dynamic:
        own = nominal(ctx.series(settings.dynamic, "uK", difference=True).on(rows).values)
        ctx.report_value("dynamic", own[used].mean(), "uK", difference=True)


def _check_straight(x: Array, T: Array, u: float, ctx: Context) -> None:
    """Warn of a bend that is significant, and that moves the liquidus by over the line's `u`."""
    if len(x) < 4:
        return
    line, parabola = regress(T, x - 1), regress(T, x - 1, (x - 1) ** 2)
    shift = parabola.coefficients[0] - line.coefficients[0]
    if parabola.p_values[2] < _BENT and abs(shift) > u:
        ctx.warn(
            "curved",
            f"the plateau bends within the range: a parabola moves the liquidus by "
            f"{1e6 * shift:+.0f} µK. Narrow the range, or change 'against' between F and 1/F.",
        )


def _expanded(x: Number) -> float:
    """Return U for 95 %, by Student's t at the effective ν of JCGM 100:2008, G.4.1."""
    u = uncertain.uncertainty(x)
    if not u:
        return 0.0
    # The relative uncertainty of u is 1/√(2ν), so the Welch–Satterthwaite sum is in it already.
    relative = uncertain.uncertainty(uncertain.uncertainty_as_number(x)) / u
    return float(u * special.stdtrit(1 / max(2 * relative**2, 1e-9), 0.975))


class FractionalMeltingSettings(BaseSettings):
    table: str


def run_fractional_melting(settings: FractionalMeltingSettings, ctx: Context) -> None:
    """The triple point, from equilibrium temperatures at several melted fractions.

    The table has the columns ``F`` and ``T``. For impurities that do not enter the solid, T is
    linear in 1/F. Reports that ``line``, the pure substance's ``triple_point`` (at 1/F = 0) and the
    sample's ``depression`` (at F = 1). The analysis ``impurity`` turns the latter into a mole
    fraction.
    """
    F = positive_series(ctx, f"{settings.table}.F", "")
    require(F, nominal(F.values) <= 1, "F is above 1. Give a fraction, or head the column F/%.")
    T = positive_series(ctx, f"{settings.table}.T", "K")
    inverse = Series(1 / F.values, "", F.rows, "1/F")
    line = report_fit(ctx, "line", "line", inverse, T).curve.parameters
    ctx.report_value("triple_point", line["a"], "K")
    ctx.report_value("depression", -line["b"], "K", difference=True)
    if nominal(line["b"]) > 0:
        ctx.warn("no-depression", "T falls as the sample melts, which no impurity explains.")
