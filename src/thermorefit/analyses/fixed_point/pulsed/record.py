"""A record of temperature against time, and the faults that it may have."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from scipy.ndimage import median_filter

from thermorefit.errors import InputError, Place
from thermorefit.uncertain import Array, Component, Indices, Mask, Number, measured, nominal

Warn: TypeAlias = Callable[[str, str], None]
"""Takes a warning's short name and its message."""

_SPIKE = 8  # standard deviations from the running median
_GAP_STEPS = 5
_SAME_CURRENT = 0.02
_UNSETTLED = 3  # times the noise


@dataclass(frozen=True)
class Record:
    """Readings in order of time. `rows` are their indices in the table, which `locate` places."""

    t: Array
    T: Array
    current: Array
    rows: Indices
    locate: Callable[[int], Place]

    def __len__(self) -> int:
        return len(self.t)

    def __getitem__(self, which: Any) -> "Record":
        return replace(self, **{k: getattr(self, k)[which] for k in ("t", "T", "current", "rows")})

    def place(self, reading: int) -> Place:
        return self.locate(int(self.rows[reading]))

    def between(self, start: float, stop: float) -> "Record":
        """Return the readings after `start`, up to and including `stop`."""
        return self[slice(*np.searchsorted(self.t, [start, stop], side="right"))]

    def last(self, share: float) -> "Record":
        """Return the last part of the readings."""
        return self[-max(round(share * len(self)), 1) :]

    @cached_property
    def noise(self) -> float:
        """The standard deviation from one reading to the next."""
        return noise_of(self.T)


def noise_of(values: Array) -> float:
    """Return the white noise, from the median second difference; at least that of rounding."""
    bends = np.abs(np.diff(values, 2))
    floor = 1e-12 * float(np.abs(values).max())
    digit = bends[bends > floor].min(initial=np.inf)
    rounding = digit / 12**0.5 if np.isfinite(digit) else floor
    return float(max(np.median(bends) / (0.6745 * 6**0.5), rounding, floor))


def runs(mask: Mask) -> list[tuple[int, int]]:
    """Return where each run of true values starts and stops.

    >>> runs(np.array([True, True, False, True]))
    [(0, 2), (3, 4)]
    """
    edges = np.flatnonzero(np.diff(mask, prepend=False, append=False)).tolist()
    return list(zip(edges[::2], edges[1::2], strict=True))


def check_order(record: Record) -> None:
    """Refuse a record in which time runs backwards, or stands still throughout."""
    backwards = np.flatnonzero(np.diff(record.t) < 0)
    if len(backwards):
        i = int(backwards[0])
        raise InputError(
            f"time runs backwards, from {record.t[i]:.10g} s to {record.t[i + 1]:.10g} s. "
            "Look for a clock that was reset, or files that were joined out of order.",
            record.place(i + 1),
        )
    if record.t[0] == record.t[-1]:
        raise InputError("every reading has the same time.", record.place(0))


def spikes(part: Record, noise: float) -> Mask:
    """Mark the readings after a pulse's peak that stand far from the running median of five."""
    smooth = median_filter(part.T, size=5, mode="nearest")
    smooth[-2:] = smooth[-3]
    far = np.abs(part.T - smooth) > _SPIKE * noise + 2 * np.abs(np.gradient(smooth))
    far[-2:] &= np.abs(part.T[-2:] - smooth[-3]) > _SPIKE * noise + np.ptp(smooth[-7:])
    far[: peak_of(part) + 3] = False
    return np.asarray(far)


def peak_of(part: Record) -> int:
    """Return the highest reading in the first half of the time after a pulse, spikes aside."""
    first_half = part.T[: len(part) // 2 + 1]
    near = max(int(median_filter(first_half, size=5, mode="nearest").argmax()) - 2, 0)
    return near + int(first_half[near : near + 5].argmax())


def gaps(record: Record, shortest: float) -> Iterator[tuple[int, float]]:
    """Yield each reading that follows a pause of more than five steps, and the pause's length."""
    steps = np.diff(record.t)
    for i in np.flatnonzero(steps > shortest).tolist():
        # A logger may slow down as the cell settles, so the step to judge by is the local one.
        if steps[i] > _GAP_STEPS * np.median(steps[max(i - 5, 0) : i + 6]):
            yield i + 1, float(steps[i])


def at_usual_current(record: Record) -> Mask:
    """Mark the readings at the usual current, except those just after a self-heating test."""
    usual = ~_in_test(record)
    for start, stop in runs(~usual):
        usual[stop : stop + _settling(start, stop)] = False
    return usual


def mean_of_tests(tests: list[Number]) -> Number:
    """Return the mean self-heating. Its uncertainty is from the scatter, or one test's noise."""
    if len(tests) == 1:
        return tests[0]
    values = [nominal(test) for test in tests]
    u = float(np.std(values, ddof=1)) / len(values) ** 0.5
    return measured(float(np.mean(values)), u, Component("self-heating", dof=len(values) - 1))


def two_current_tests(record: Record, pulses: Array, noise: float, warn: Warn) -> Iterator[Number]:
    """Yield the self-heating h at the usual current, in K, that each test gives.

    T = T0 + drift × t + h (I/I_usual)² is fitted to the test and to as long a time on either side,
    but not past the start of the next of `pulses`.
    """
    testing, usual = _in_test(record), at_usual_current(record)
    power = (record.current / np.median(record.current)) ** 2
    for start, stop in runs(testing):
        n, settling = stop - start, _settling(start, stop)
        near = np.arange(max(start - n, 0), min(stop + settling + n, len(record)))
        # A pulse that closely follows a test is dated by a reading before the test.
        pulse = pulses[pulses >= record.t[near[0]]].min(initial=np.inf)
        near = near[(near < stop) | (record.t[near] <= pulse)]
        rows = near[usual[near] | ((near >= start + settling) & (near < stop))]
        t, T = record.t[rows] - record.t[start], record.T[rows] - record.T[start]
        design = np.column_stack([np.ones(len(rows)), t, power[rows]])
        inverse = np.linalg.pinv(design)
        residuals = T - design @ (inverse @ T)
        if np.linalg.matrix_rank(design) < 3 or np.sqrt(np.mean(residuals**2)) > _UNSETTLED * noise:
            warn(
                "test-left-out",
                f"{record.place(start)}: the cell was not steady during this self-heating test.",
            )
        else:
            u = noise * float(np.linalg.norm(inverse[2]))
            yield measured(float(inverse[2] @ T), u, "self-heating")


def _in_test(record: Record) -> Mask:
    usual = np.median(record.current)
    return np.asarray(np.abs(record.current - usual) > _SAME_CURRENT * abs(usual))


def _settling(start: int, stop: int) -> int:
    """Return how many readings to skip after a change of current: a third of the test."""
    return (stop - start) // 3
