"""Enthalpies of transition: as stated, from heatings across them, or from an anomaly's area."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from thermorefit import uncertain
from thermorefit.analyses.calorimetry.heat_capacity.curve import PhaseCurve
from thermorefit.analyses.calorimetry.heat_capacity.phases import Phase, check_gaps, within
from thermorefit.analyses.calorimetry.heat_capacity.smoothing import HeatCapacities
from thermorefit.analyses.context import Context, Reference
from thermorefit.analyses.inputs import fraction, included, positive_series, require
from thermorefit.analyses.results import Series
from thermorefit.analyses.stray import stray_row
from thermorefit.analyses.workspace import MissingDataError
from thermorefit.data.yaml import BaseSettings
from thermorefit.errors import InputError
from thermorefit.physics.heat_capacity import premelting_enthalpy
from thermorefit.uncertain import Number, measured, nominal

_CHECK = 0.01  # of a heating within one phase: ten times what a good calorimeter misses by


class Heatings(BaseSettings):
    """Enthalpy measurements: across a transition, or within one phase as a check on its curve."""

    table: str
    """With the columns ``T_i``, ``T_f`` and ``U``, the molar energy put in between the two."""
    precision: Reference | None = None
    """The relative standard uncertainty of each energy."""
    premelting_corrected: bool = False
    """Say that the energies are already those of a sample that does not premelt."""


@dataclass(frozen=True)
class Transitions:
    """The phases with their curves, from which to find what lies between them."""

    phases: Sequence[Phase]
    curves: Sequence[PhaseCurve]
    data: HeatCapacities
    heatings: Heatings | None
    ctx: Context

    def report_heatings(self, calibration: Number) -> None:
        """Report each heating's energy, less what the smoothed heat capacities account for."""
        if not (settings := self.heatings):
            return
        try:
            T_i, T_f = self._ends(settings)
        except MissingDataError:
            return  # which matters only if a transition turns out to need them
        U = positive_series(self.ctx, f"{settings.table}.U", "J/mol")
        precision = fraction(self.ctx, settings.precision) if settings.precision else 0.0
        excess = np.full(len(U.rows), np.nan, dtype=object)
        for row in included(U):
            energy = U.values[row] * calibration * measured(1.0, precision, "energy of a heating")
            excess[row] = energy - self._sensible(settings, T_i.values[row], T_f.values[row])
            miss = nominal(excess[row]) / nominal(energy)
            if abs(miss) > _CHECK and not self._crossed(T_i.values[row], T_f.values[row]):
                problem = f"this heating is {100 * miss:+.3g} % from the integral of the curve."
                self.ctx.warn("heating-check", f"{U.rows.place(row)}: {problem}")
        self.ctx.report("heatings", Series(excess, "J/mol", U.rows))

    def change(self, i: int) -> tuple[Number, Number]:
        """Report, and return, the entropy and enthalpy of the transition that ends phase `i`."""
        ctx, phase, entropy = self.ctx, self.phases[i], None
        if phase.settings.enthalpy:
            enthalpy = ctx.value(phase.settings.enthalpy, "J/mol")
        elif phase.settings.continuous:
            entropy, enthalpy = self._area(i)
        else:
            enthalpy = self._mean_of_heatings(phase)
        if nominal(enthalpy) < 0:
            raise InputError(f"the enthalpy that ends {phase.name} is negative.", phase.place)
        name = f"{phase.name}.transition"
        ctx.report_value(f"{name}_enthalpy", enthalpy / 1e3, "kJ/mol")
        enthalpy = ctx.value(ctx.own(f"{name}_enthalpy"), "J/mol")
        entropy = enthalpy / phase.transition if entropy is None else entropy
        ctx.report_value(f"{name}_entropy", entropy, "J/(mol*K)")
        return entropy, enthalpy

    def _ends(self, settings: Heatings) -> tuple[Series, Series]:
        T_i, T_f = (positive_series(self.ctx, f"{settings.table}.{T}", "K") for T in ("T_i", "T_f"))
        first, last = nominal(T_i.values), nominal(T_f.values)
        require(T_i, first < last, "T_f should be above T_i.")
        low = min(self.phases[0].range[0], self.curves[0].span[0])
        high = self.curves[-1].span[1]
        # A heating may well end a little above the middle of the last rise.
        reach = (low <= first) & (last < min(1.02 * high, self.phases[-1].range[1]))
        require(T_i, reach, f"this heating leaves the range of the curves, {low:g} to {high:g} K.")
        anomalies = [phase.anomaly for phase in self.phases if phase.anomaly]
        split = within(first, anomalies) | within(last, anomalies)
        require(T_i, ~split, "this heating starts or ends within an anomaly. Exclude it.")
        return T_i, T_f

    def _crossed(self, T_i: Number, T_f: Number) -> list[str]:
        """Name the phases that end between the two."""
        return [phase.name for phase in self.phases if nominal(T_i) < phase.range[1] < nominal(T_f)]

    def _sensible(self, settings: Heatings, T_i: Number, T_f: Number) -> Number:
        """Return the energy from `T_i` to `T_f` that is no transition's."""
        total = 0.0
        for phase, curve in zip(self.phases, self.curves, strict=True):
            low, high = phase.range
            if nominal(T_f) <= low or nominal(T_i) >= high:
                continue
            starts, ends = nominal(T_i) >= low, nominal(T_f) < high
            limits = np.array([T_i if starts else phase.low, T_f if ends else phase.high])
            T = nominal(limits)
            moved = (limits - T) * curve.plain(T)  # by the limits' own errors
            total += curve.integrals(T[0], T[1:])[1][0] + moved[1] - moved[0]
            if phase.settings.impurity and not settings.premelting_corrected:
                x = self.ctx.value(phase.settings.impurity, "")
                total -= premelting_enthalpy(T_i, phase.transition, x) if starts else 0.0
                total += premelting_enthalpy(T_f, phase.transition, x) if ends else 0.0
        return total

    def _mean_of_heatings(self, phase: Phase) -> Number:
        rows = []
        if self.heatings:
            T_i, T_f = self._ends(self.heatings)
            crossed = {
                row: self._crossed(T_i.values[row], T_f.values[row]) for row in included(T_i)
            }
            rows = [row for row, names in crossed.items() if names == [phase.name]]
        if not rows:
            raise InputError(
                f"nothing gives the enthalpy of the transition that ends {phase.name}. State its "
                "'enthalpy', add a heating across it alone, or say that it is 'continuous'.",
                phase.place,
            )
        heatings = self.ctx.series(self.ctx.own("heatings"), "J/mol")
        values = nominal(heatings.values[rows])
        stray = stray_row(np.zeros(len(rows)), values, 0, sigma=_CHECK / 5 * np.median(values))
        if stray is not None:
            why = f"is far from the other heatings across the transition that ends {phase.name}."
            self.ctx.suspect(heatings.rows.place(rows[stray]), why)
        return uncertain.mean(heatings.values[rows])

    def _area(self, i: int) -> tuple[Number, Number]:
        """Integrate the points' excess over the baseline, by trapezoids: a peak is not smooth."""
        phase, data = self.phases[i], self.data
        assert phase.anomaly
        low, high = phase.anomaly
        for other in self.phases:
            if (
                other is not phase
                and other.anomaly
                and low < other.anomaly[1]
                and other.anomaly[0] < high
            ):
                problem = f"this anomaly overlaps that of {other.name}, and would count twice."
                raise InputError(problem, phase.place)
        kelvin = nominal(data.T.values)
        rows = sorted(
            (r for r in included(data.T) if low < kelvin[r] < high), key=lambda r: kelvin[r]
        )
        if len(rows) < 3:
            raise InputError("a continuous transition needs points in its anomaly.", phase.place)
        T, nodes = kelvin[rows], np.array([low, *kelvin[rows], high])
        check_gaps(phase, data.with_suspects(nodes.tolist()), [], data.max_gap)
        baseline = np.where(phase.range[1] > T, self.curves[i](T), self.curves[i + 1](T))
        sigma = np.zeros(len(rows)) if data.precision is None else data.precision[rows]
        scatter = np.array([measured(1.0, u, f"scatter of {phase.name}") for u in sigma])
        heats = (data.C[rows] * scatter - baseline) * (nodes[2:] - nodes[:-2]) / 2
        return np.sum(heats / T), np.sum(heats)
