"""The equilibrium temperatures of a fixed-point cell that is melted by heater pulses."""

from collections.abc import Sequence

import numpy as np
from pydantic import Field

from thermorefit.analyses.context import Context, Reference
from thermorefit.analyses.fixed_point.pulsed.balance import Balance, mean_of
from thermorefit.analyses.fixed_point.pulsed.equilibria import (
    asymptotes,
    check_resolved,
    exclusions,
    with_premelting,
)
from thermorefit.analyses.fixed_point.pulsed.inputs import Thermometer, read_pulses, read_record
from thermorefit.analyses.fixed_point.pulsed.melt import Melt, reduce_melt, trace_of, with_gaps
from thermorefit.analyses.fixed_point.pulsed.pulses import find_pulses
from thermorefit.analyses.fixed_point.pulsed.record import (
    Record,
    at_usual_current,
    mean_of_tests,
    two_current_tests,
)
from thermorefit.analyses.results import Series
from thermorefit.data.dataset import Rows
from thermorefit.data.yaml import BaseSettings, located
from thermorefit.errors import InputError, Place
from thermorefit.physics.fixed_point import static_error
from thermorefit.uncertain import Array, Number, Numbers, measured, nominal, uncertainty

_NOT_ALWAYS_SHOWN = {
    "resistance_sd": "two pulses that can be used",
    "rise": "a pulse on the frozen cell",
    "premelted": "a term in 1/F on its plateau",
    "self_heating": "a two-current test",
    "self_heating_sd": "two or more two-current tests",
    "heat_leak": "the drift at two temperatures off the plateau",
    "isolation": "a drift that changes with the cell's temperature",
    "offset": "a drift that changes with the cell's temperature",
}


class PulsedMeltSettings(BaseSettings):
    record: str
    """The table of readings."""
    energy: Reference | None = None
    """The energy of each pulse."""
    pulses: str | None = None
    """A table of each pulse's start ``t``, and its energy ``E`` if they differ. Without it, the
    pulses are found in the record."""
    thermometer: Thermometer | None = None
    """The calibration, for a record of resistance ratios or resistances."""
    self_heating: Reference | None = None
    """The self-heating at the usual current, to replace the record's own two-current tests."""
    drift: Reference | None = None
    """The drift of the thermometer's reading since the record began, as in ``0 ± 0.2 uK/h``."""
    sample_heat_capacity: Reference = "0 J/K"
    """The heat capacity of the frozen sample. The rest is the cell's, from which R_cs follows."""
    heat_capacity: Reference | None = None
    """The heat capacity of the cell with its frozen sample, if not from its first pulses."""
    heat: Reference | None = None
    """The heat that melts the whole sample, for a record that lacks the melt's start or its end."""
    correct_leak: bool = True
    """Count the heat leak toward F, and take its static error R_cs × leak off each T."""
    correct_premelting: bool = True
    """Count what has melted below the plateau, if a term in 1/F on the plateau shows any."""
    exponentials: int = Field(default=2, ge=1, le=2)
    """The largest number of exponential terms in the fit of a recovery."""
    skip: Reference | None = None
    """The time to skip after each pulse's start. By default, until a fifth of the peak decays."""
    resistance_limit: float = Field(default=2, gt=1)
    """A pulse whose R_cs is more than this many times the median is left out."""


def run_pulsed_melt(settings: PulsedMeltSettings, ctx: Context) -> None:
    """The equilibrium temperatures of a fixed-point cell that is melted by heater pulses.

    The record has the columns ``t`` and ``T`` (or ``W`` or ``R``), and ``I`` if the thermometer's
    current was changed to find its self-heating. docs/experiments.md gives the method.

    Reports for each pulse of the melt ``t``, ``F``, ``T``, ``u_fit`` (of T, from its own fit),
    ``R_cs``, ``tau1``, ``tau2`` and ``exponentials``. Reports ``heat``, ``heat_capacity``,
    ``cell_heat_capacity``, ``noise``, ``resistance`` and ``resistance_sd`` (of R_cs, over the
    pulses that are kept), and the thinned ``trace.t``, ``trace.T`` and ``trace.fit``. Where the
    record shows them, it also reports ``rise`` (of the frozen cell, for a pulse), ``self_heating``,
    ``self_heating_sd``, ``premelted`` (the fraction molten after the last such pulse),
    ``heat_leak``, ``isolation`` and ``offset`` (of the surroundings, unsigned).
    """
    whole = read_record(ctx, settings.record, settings.thermometer)
    record = whole[at_usual_current(whole)]
    starts, energies = _pulses(settings, ctx, record)
    skip = nominal(ctx.value(settings.skip, "s")) if settings.skip else None
    with located(Place(record.place(0).file)):
        melt = reduce_melt(
            record,
            starts,
            nominal(energies),
            exponentials=settings.exponentials,
            skip=skip,
            warn=ctx.warn,
        )
    melt = with_gaps(melt, whole, starts, ctx.warn)
    balance = Balance(
        melt.record,
        melt.tails,
        melt.phases,
        energies,
        ctx.positive(settings.heat_capacity, "J/K") if settings.heat_capacity else None,
        ctx.positive(settings.heat, "J") if settings.heat else None,
        settings.correct_leak,
    )
    if settings.correct_premelting:
        balance = with_premelting(balance, melt.pulses)
    F = np.array([balance.fraction(pulse.interval) for pulse in melt.pulses])
    cell = balance.capacity - ctx.value(settings.sample_heat_capacity, "J/K")
    if nominal(cell) <= 0:
        raise InputError(f"the sample's heat capacity exceeds the whole: {balance.capacity:.4g}.")
    R_cs = np.array([p.fit.recovery.dominant if p.fit else np.nan for p in melt.pulses]) / cell

    heating = _self_heating(settings, ctx, whole, starts, melt.noise)
    T = asymptotes(melt.pulses, ctx.warn) - heating
    if settings.drift:
        T = T - ctx.value(settings.drift, "K/s") * melt.ages
    if settings.correct_leak and balance.leak is not None:
        T = T - static_error(R_cs, balance.leak)
    balance.check(ctx.warn)
    check_resolved(melt, nominal(energies) / nominal(cell), ctx.warn)

    excluded = exclusions(
        melt.pulses, nominal(F), nominal(R_cs), settings.resistance_limit, ctx.warn
    )
    report_pulses(ctx, melt, F, T, R_cs, excluded)
    report_cell(ctx, melt, balance, cell)
    report_trace(ctx, melt, nominal(heating))
    report_lacks(ctx)


def _pulses(settings: PulsedMeltSettings, ctx: Context, record: Record) -> tuple[Array, Numbers]:
    if settings.pulses:
        return read_pulses(ctx, settings.pulses, settings.energy, record)
    if settings.energy is None:
        raise InputError("pulsed_melt needs the 'energy' of a pulse, or a table of 'pulses'.")
    starts = find_pulses(record, ctx.warn)
    if not len(starts):
        raise InputError(
            "no heater pulse shows in the record, so it has no plateau to analyse. "
            "If there are pulses, list their times in a table and name it under 'pulses'.",
            Place(record.place(0).file),
        )
    return starts, np.full(len(starts), ctx.positive(settings.energy, "J"))


def _self_heating(
    settings: PulsedMeltSettings, ctx: Context, whole: Record, starts: Array, noise: float
) -> Number:
    if settings.self_heating:
        heating = ctx.value(settings.self_heating, "K", difference=True)
    elif tests := list(two_current_tests(whole, starts, noise, ctx.warn)):
        heating = mean_of_tests(tests)
        if len(tests) > 1:
            ctx.report_value(
                "self_heating_sd", 1e3 * deviation_of(np.array(tests)), "mK", difference=True
            )
    else:
        ctx.warn(
            "no-self-heating",
            "the record has no two-current test to use, so its temperatures are not corrected. "
            "Give 'self_heating', as 0 K if they already are.",
        )
        return 0.0
    ctx.report_value("self_heating", 1e3 * heating, "mK", difference=True)
    return heating


def report_pulses(
    ctx: Context, melt: Melt, F: Numbers, T: Numbers, R_cs: Numbers, excluded: Sequence[str]
) -> None:
    """Report a row for each pulse of the melt, numbered from 1, and the statistics of R_cs."""
    places = [pulse.place for pulse in melt.pulses]
    n = len(places)
    rows = Rows(_numbers(n), [""] * n, [p.file for p in places], [p.line for p in places], excluded)
    u, terms, taus = np.full(n, np.nan), np.full(n, np.nan), np.full((n, 2), np.nan)
    for i, pulse in enumerate(melt.pulses):
        if pulse.fit:
            recovery = pulse.fit.recovery
            u[i], terms[i] = recovery.u, len(recovery.taus)
            taus[i, : len(recovery.taus)] = recovery.taus
    for name, values, unit in (
        ("t", np.array([pulse.start for pulse in melt.pulses]), "s"),
        ("F", F, ""),
        ("T", T, "K"),
        ("u_fit", 1e6 * u, "uK"),
        ("R_cs", R_cs, "K/W"),
        ("tau1", taus[:, 0], "s"),
        ("tau2", taus[:, 1], "s"),
        ("exponentials", terms, ""),
    ):
        ctx.report(name, Series(values, unit, rows, name), difference=name == "u_fit")
    kept = R_cs[[not reason for reason in excluded]]
    resistance = mean_of(list(kept), "scatter of R_cs")
    ctx.report_value("resistance", np.nan if resistance is None else resistance, "K/W")
    if len(kept) > 1:
        ctx.report_value("resistance_sd", deviation_of(kept), "K/W")


def report_cell(ctx: Context, melt: Melt, balance: Balance, cell: Number) -> None:
    """Report the heats, and how well the cell is isolated."""
    ctx.report_value("heat", balance.heat, "J")
    ctx.report_value("heat_capacity", balance.capacity, "J/K")
    ctx.report_value("cell_heat_capacity", cell, "J/K")
    ctx.report_value("noise", 1e6 * melt.noise, "uK", difference=True)
    if nominal(balance.premelted):
        ctx.report_value("premelted", balance.premelted)
    if balance.rise is not None:
        ctx.report_value("rise", 1e3 * balance.rise, "mK", difference=True)
    if (drift := balance.drift) is not None:
        ctx.report_value("heat_leak", 1e6 * balance.capacity * drift.rate, "uW")
        if nominal(drift.cooling) > 2 * uncertainty(drift.cooling):
            offset = drift.rate / drift.cooling
            ctx.report_value("isolation", 1 / (balance.capacity * drift.cooling), "K/W")
            ctx.report_value(
                "offset", 1e3 * np.sign(nominal(offset)).item() * offset, "mK", difference=True
            )


def report_trace(ctx: Context, melt: Melt, self_heating: float) -> None:
    """Report enough of the record to draw it, at zero current."""
    t, T, fitted = trace_of(melt)
    rows = Rows.at(_numbers(len(t)), ctx.node.place)
    ctx.report("trace.t", Series(t, "s", rows))
    for name, values in (("T", T), ("fit", fitted)):
        ctx.report(f"trace.{name}", Series(np.round(values - self_heating, 8), "K", rows))


def report_lacks(ctx: Context) -> None:
    """Say what the record would need for each result that it has not given."""
    for member, what in _NOT_ALWAYS_SHOWN.items():
        if ctx.own(member) not in ctx.reported:
            ctx.lack(member, f"a record with {what}")


def deviation_of(values: Numbers) -> Number:
    """Return the standard deviation, with its own uncertainty (JCGM 100:2008, E.4.3)."""
    s = float(np.std(nominal(values), ddof=1))
    return measured(s, s / (2 * (len(values) - 1)) ** 0.5, "standard deviation")


def _numbers(count: int) -> list[str]:
    return [str(number) for number in range(1, count + 1)]
