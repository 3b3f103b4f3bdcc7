"""The return to equilibrium after a heater pulse, and the search for its time constants.

The amplitudes are linear, so only the time constants are searched for: the variable projection of
Golub and Pereyra, SIAM J. Numer. Anal. 10, 413 (1973), with the Jacobian of Kaufman, BIT 15, 49
(1975).
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import combinations

import numpy as np

from thermorefit.models.base import Values
from thermorefit.models.builtin import BuiltIn, Trials
from thermorefit.uncertain import Array

_LARGEST_EXPONENT = 200  # of x/τ at the first row: beyond it an amplitude at x = 0 overflows
_TRIALS = 12
_SCAN_ROWS = 240


class Recovery(BuiltIn):
    """A fast and a slow decay toward an asymptote, as after a heater pulse.

    x is the time since the pulse, the amplitudes are those at x = 0, and tau1 < tau2.

    Lanczos2, of NIST's Statistical Reference Datasets, has 1.36642 at x = 0.15. Its third and
    slowest decay stands for the asymptote here:

    >>> p = dict(a1=1.5529017, tau1=1 / 5.0028798, a2=0.8642469, tau2=1 / 3.0078284)
    >>> slowest = 0.09625103 * np.exp(-1.0057333 * 0.15)
    >>> print(f"{Recovery().value(0.15, p | {'y_inf': slowest}):.5f}")
    1.36642
    """

    name = "recovery"
    equation = "y = y_inf + a1 exp(−x/tau1) + a2 exp(−x/tau2)"
    formula = "y_inf + a1*exp(-x/tau1) + a2*exp(-x/tau2)"
    source = "Fellmuth, AIP Conf. Proc. 1552, 174 (2013)"
    parameters = {"y_inf": "{y}", "a1": "{y}", "tau1": "{x}", "a2": "{y}", "tau2": "{x}"}

    def trials(self, x: Array, y: Array, fixed: Values) -> Trials:
        return dict(zip(("tau1", "tau2"), _time_constants(x, y, fixed), strict=True))


def _time_constants(x: Array, y: Array, fixed: Values) -> tuple[float, float]:
    """Return τ1 and τ2. One that is free stays on its own side of one that is fixed."""
    order = np.argsort(x)
    since, span = x[order] - x.min(), np.ptp(x) or 1.0
    shortest = max(since[since > 0].min(initial=span) / 4, abs(x.min()) / _LARGEST_EXPONENT)
    longest = 20 * max(span, shortest)

    def decays(low: float, high: float) -> Decays:
        rest = y[order] - fixed.get("y_inf", y[order[-1]])
        return Decays(since, rest, (low, high), level="y_inf" not in fixed)

    tau1, tau2 = fixed.get("tau1"), fixed.get("tau2")
    if tau1 is not None and tau2 is not None:
        return tau1, tau2
    if tau1 is not None:
        return tau1, decays(tau1, max(longest, 10 * tau1)).beside(tau1) if tau1 > 0 else span
    if tau2 is not None:
        return decays(min(shortest, tau2 / 10), tau2).beside(tau2) if tau2 > 0 else span, tau2
    data = decays(shortest, longest)
    single = data.one()
    if fixed.get("a2") == 0:
        return single, 10 * single
    fast, slow = data.two(single)
    return fast, max(slow, 1.01 * fast)


@dataclass(frozen=True)
class Decays:
    """Data in which to look for decays. `x` rises from 0, and each τ stays within `limits`.

    With `level` false the asymptote is 0.
    """

    x: Array
    y: Array
    limits: tuple[float, float]
    level: bool = True

    def one(self) -> float:
        """Return the best single time constant."""
        return self.refine(self._few.scan([[tau] for tau in self._trials]))[0]

    def two(self, single: float) -> list[float]:
        """Return the best two time constants, the shorter first, given the best single one."""
        few = self._few
        # A grid alone spends both terms on a dominant decay, and misses a weak one beside it.
        shift = few.x * np.exp(-few.x / single)
        weak = few.scan([[single, tau] for tau in self._trials], shift)
        starts = weak, few.scan(list(combinations(self._trials, 2)))
        return sorted(self.refine(min(map(few.refine, starts), key=self.misfit)))

    def beside(self, held: float) -> float:
        """Return the best time constant to go with one that is held."""
        start = self._few.scan([[tau, held] for tau in self._trials])
        return self.refine(start[:1], held=[held])[0]

    def scan(self, sets: Sequence[Sequence[float]], *others: Array) -> Sequence[float]:
        """Return the set of time constants that fits best, along with any other terms."""
        decays = np.exp(-self.x[:, None] / np.array(sets)[:, None, :])
        rest = np.column_stack([*[np.ones_like(self.x)] * self.level, *others, self.y])
        stacked = np.dstack([decays, np.broadcast_to(rest, (len(sets), *rest.shape))])
        # With y as the last column, the last element of R is the norm of the residuals.
        norms = np.abs(np.linalg.qr(stacked, mode="r"))[:, -1, -1]
        return sets[int(norms.argmin())]

    def misfit(self, taus: Sequence[float]) -> float:
        """Return the least sum of squares that these time constants allow."""
        terms = self.terms(taus)
        return float(np.sum((self.y - terms @ np.linalg.lstsq(terms, self.y)[0]) ** 2))

    def terms(self, taus: Sequence[float] | Array) -> Array:
        """Return a column for each exponential, and then one for the asymptote."""
        rates = np.append(1 / np.asarray(taus), [0.0] * self.level)
        return np.asarray(np.exp(-np.outer(rates, self.x)).T)

    def refine(self, start: Sequence[float], held: Sequence[float] = ()) -> list[float]:
        """Return the time constants at the minimum that is nearest to `start`."""
        from scipy.optimize import leastsq  # here, since drawing a curve has no need of it

        n, (low, high) = len(start), np.log(self.limits)

        def taus(angles: Array) -> Array:
            return np.asarray(np.exp(low + (high - low) * (1 + np.sin(angles)) / 2))

        @lru_cache(maxsize=1)
        def project(*angles: float) -> tuple[Array, Array]:
            tau = taus(np.array(angles))
            terms = self.terms([*tau, *held])
            by_angle = terms[:, :n] * np.outer(self.x, (high - low) * np.cos(angles) / (2 * tau))
            targets = np.column_stack([self.y, by_angle])
            solution = np.linalg.lstsq(terms, targets)[0]
            rest = targets - terms @ solution
            return rest[:, 0], -rest[:, 1:] * solution[:n, 0]

        if len(self.x) <= n:
            return list(start)
        first = np.arcsin(np.clip(2 * (np.log(start) - low) / (high - low) - 1, -0.99, 0.99))
        found, *_ = leastsq(
            lambda angles: project(*angles)[0],
            first,
            Dfun=lambda angles: project(*angles)[1],
            full_output=True,  # or it warns when it runs out of steps along a flat valley
            maxfev=40,
            diag=np.ones(n),
            factor=0.2,
        )
        return [float(tau) for tau in taus(found)]

    @cached_property
    def _trials(self) -> list[float]:
        return [float(tau) for tau in np.geomspace(*self.limits, _TRIALS + 2)[1:-1]]

    @cached_property
    def _few(self) -> "Decays":
        """Rows enough for a scan, closer together at the start, where a fast decay shows."""
        if len(self.x) <= _SCAN_ROWS:
            return self
        rows = np.unique((np.linspace(0, 1, _SCAN_ROWS) ** 2 * (len(self.x) - 1)).astype(int))
        return Decays(self.x[rows], self.y[rows], self.limits, self.level)
