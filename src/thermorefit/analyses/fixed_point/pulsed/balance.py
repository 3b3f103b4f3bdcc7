"""The balance of heat: the cell's heat capacity, the leak into it, and the melted fraction."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermorefit import uncertain
from thermorefit.analyses.fixed_point.pulsed.phases import Phases, Tail
from thermorefit.analyses.fixed_point.pulsed.record import Record, Warn
from thermorefit.errors import InputError
from thermorefit.uncertain import Array, Component, Number, Numbers, nominal

_NEAREST = 3  # intervals on either side of the melt, since the shields may have been reset earlier
_LARGE_LEAK = 0.1  # of the melt's heat
_MOST_CAPACITY = 1.02  # of the liquid's, which is normally the greater


@dataclass(frozen=True)
class Drift:
    """The drift of the unheated cell in one phase: dT/dt = rate − cooling × (T − plateau)."""

    rate: Number = 0.0
    cooling: Number = 0.0

    @classmethod
    def of(cls, tails: Sequence[Tail], plateau: float) -> "Drift | None":
        """Fit the drifts of the intervals against their temperature. That needs two or more."""
        if len(tails) < 2:
            return None
        drifts = np.array([tail.drift for tail in tails])
        design = np.array([[1.0, plateau - tail.T] for tail in tails])
        inverse = np.linalg.pinv(design)
        values, dof = inverse @ drifts, len(tails) - 2
        scatter = np.linalg.norm(drifts - design @ values) / dof**0.5 if dof else 0.0
        u = np.maximum(scatter, [tail.u_drift for tail in tails])
        return cls(*uncertain.scattered(values, inverse * u, Component("heat leak")))


@dataclass(frozen=True)
class Premelting:
    """The heat that has gone into melting at T, below the plateau: strength/(pure − T)."""

    strength: Number = 0.0
    pure: float = np.inf

    def heat(self, T: float) -> Number:
        return self.strength / (self.pure - T)


@dataclass(frozen=True)
class Balance:
    """A record's heat, pulse by pulse. `energies` has one for each pulse.

    Attributes
    ----------
    known_capacity, known_heat
        The heat capacity and the heat of the whole melt, for a record that does not show them.
    with_leak
        Whether the heat that leaks in counts toward the melt.
    """

    record: Record
    tails: Sequence[Tail]
    phases: Phases
    energies: Numbers
    known_capacity: Number | None = None
    known_heat: Number | None = None
    with_leak: bool = True
    premelting: Premelting = Premelting()

    @cached_property
    def plateau(self) -> float:
        return float(np.nanmedian([self.tails[i].T for i in self.phases.melt]))

    @cached_property
    def drift(self) -> Drift | None:
        # The liquid's first interval still holds the recovery from the end of the melt.
        liquid = self.phases.liquid[1:] or self.phases.liquid
        near = [*self.phases.solid[-_NEAREST:], *liquid[:_NEAREST]]
        return Drift.of([self.tails[i] for i in near if np.isfinite(self.tails[i].T)], self.plateau)

    @cached_property
    def rise(self) -> Number | None:
        """The mean rise that a pulse gives the frozen cell."""
        return mean_of(list(self._rises(self.phases.solid).values()), "rise")

    @cached_property
    def capacity(self) -> Number:
        """The heat capacity of the cell with its frozen sample."""
        if self.known_capacity is not None:
            return self.known_capacity
        if (measured := self._capacity(self.phases.solid)) is None:
            raise InputError(
                "no pulse of the record warms the frozen cell without melting any of it, so its "
                "heat capacity is unknown. Give it as 'heat_capacity'."
            )
        return measured

    @cached_property
    def leak(self) -> Number | None:
        """The power that leaks into the cell on the plateau."""
        return None if self.drift is None else self.capacity * self.drift.rate

    @cached_property
    def heat(self) -> Number:
        """The heat that melts the whole sample."""
        solid, liquid = self.phases.solid, self.phases.liquid
        if solid and liquid:
            return self._latent(liquid[0]) - self._latent(solid[-1]) + self._early(solid[-1])
        if self.known_heat is not None and (solid or liquid):
            return self.known_heat
        if solid or liquid:
            raise InputError(
                f"the record {'ends' if solid else 'starts'} on the plateau, so the heat that "
                "melts the whole sample is unknown. Give it as 'heat'."
            )
        raise InputError("the record starts and ends on the plateau, so nothing fixes F.")

    @property
    def premelted(self) -> Number:
        """The fraction that is molten after the last pulse on the frozen cell."""
        return self._early(self.phases.solid[-1]) / self.heat if self.phases.solid else 0.0

    def fraction(self, interval: int) -> Number:
        """Return the melted fraction F, late in an interval."""
        heat, solid = self.heat, self.phases.solid
        known, F = (solid[-1], self.premelted) if solid else (self.phases.liquid[0], 1)
        return F + (self._latent(interval) - self._latent(known)) / heat

    def check(self, warn: Warn) -> None:
        """Warn of what makes F doubtful."""
        melt, liquid = self.phases.melt, self._capacity(self.phases.liquid)
        duration = np.ptp([t for t in (self.tails[i].t for i in melt) if np.isfinite(t)])
        if self.leak is None:
            if self.with_leak:
                advice = "To measure it, record the drift at two temperatures off the plateau."
                warn("leak-unknown", f"the heat leak is taken as 0. {advice}")
        elif (share := abs(nominal(self.leak * duration / self.heat))) > _LARGE_LEAK:
            warn(
                "large-leak",
                f"the drift off the plateau implies a leak of {100 * share:.0f} % of the melt's "
                "heat, so F is doubtful. The cell may not have settled between pulses.",
            )
        if self.known_capacity is None and liquid is not None:
            ratio = nominal(self.capacity / liquid)
            if ratio > _MOST_CAPACITY:
                warn(
                    "premelting",
                    f"the heat capacity before the melt is {ratio:.2f} times that after it. If "
                    "the sample was already melting, its heat comes out low: start colder.",
                )

    def _latent(self, interval: int) -> Number:
        """Return the heat taken in so far, minus what has warmed the cell above the plateau."""
        tail = self.tails[interval]
        taken = np.sum(self.energies[:interval])
        if self.with_leak:
            taken = taken + self.capacity * self._drifted(tail.t)
        liquid = self._capacity(self.phases.liquid) if interval in self.phases.liquid else None
        warming: Number = (self.capacity if liquid is None else liquid) * (tail.T - self.plateau)
        heat: Number = taken - warming
        return heat

    def _early(self, interval: int) -> Number:
        """Return the heat of premelting, in an interval before the melt."""
        return self.premelting.heat(self.tails[interval].T) if interval in self.phases.solid else 0

    def _drifted(self, t: float) -> Number:
        """Return ∫ dT/dt up to `t`, of the drift that the leak would cause in one phase."""
        drift = self.drift or Drift()
        exposure = float(np.interp(t, self.record.t, self._exposure))
        return drift.rate * float(t - self.record.t[0]) - drift.cooling * float(exposure)

    @cached_property
    def _exposure(self) -> Array:
        """∫ (T − plateau) dt at each reading."""
        excess = self.record.T - self.plateau
        return np.append(0, np.cumsum((excess[1:] + excess[:-1]) / 2 * np.diff(self.record.t)))

    def _rises(self, intervals: range) -> dict[int, float]:
        rises = {}
        for i in intervals[1:]:
            before, after = self.tails[i - 1], self.tails[i]
            rise = after.T - before.T - nominal(self._drifted(after.t) - self._drifted(before.t))
            if rise > 0:
                rises[i] = rise
        return rises

    def _capacity(self, intervals: range) -> Number | None:
        each = [
            (self.energies[i - 1] - self._early(i) + self._early(i - 1)) / rise
            for i, rise in self._rises(intervals).items()
        ]
        return mean_of(each, "heat capacity")


def mean_of(values: Sequence[Number], label: str) -> Number | None:
    """Return the mean, with the standard deviation of the mean."""
    if (n := len(values)) < 2:
        return values[0] if values else None
    u = float(np.std(nominal(np.array(values)), ddof=1)) / n**0.5
    return sum(values) / n + uncertain.measured(0.0, u, Component(label, dof=n - 1))
