"""One phase's heat capacity at any temperature, and its integrals, with their uncertainties."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.interpolate import CubicSpline

from thermorefit.fitting.linear import cardinal_splines
from thermorefit.uncertain import Array, Number, Numbers, linear, measured, nominal

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(4)
_CHORD = 0.05  # of the temperature at an end: long enough to average the scatter
_ARC = 0.15  # the same, for the curvature


@dataclass(frozen=True)
class PhaseCurve:
    """A cubic spline of ln C against ln T, and its continuation beyond the data.

    Beyond either end C follows a straight line, the chord of the last 5 % in temperature. Its
    distance from a parabola with the curvature of the last 15 % is its standard uncertainty. With
    `debye`, C below the data is that coefficient times T³.

    Attributes
    ----------
    knots, logs
        ln T and ln C at the knots.
    """

    name: str
    knots: Array
    logs: Numbers
    debye: Number | None = None

    @property
    def span(self) -> tuple[float, float]:
        """The range of the data."""
        return float(np.exp(self.knots[0])), float(np.exp(self.knots[-1]))

    def __call__(self, T: Array) -> Numbers:
        """Return C at each `T`."""
        return self._uncertain(self._rows(T))

    def plain(self, T: Array) -> Array:
        """Return C at each `T`, without its uncertainty."""
        return self._rows(T)[:, 0]

    def exponent(self, T: float) -> float:
        """Return d ln C / d ln T, within the data."""
        return float(self._basis(np.log(T), 1) @ self._plain_logs)

    def integrals(self, start: float, T: Array) -> tuple[Numbers, Numbers]:
        """Return ∫ C/T dT and ∫ C dT from `start` to each `T`, by Gauss's rule between knots."""
        edges = np.unique([start, *T, *np.exp(self.knots)])
        half = np.diff(edges)[:, None] / 2
        nodes = edges[:-1, None] + half * (1 + _NODES)
        rows = self._rows(nodes.ravel()).reshape(*nodes.shape, -1)

        def integral(weights: Array) -> Numbers:
            pieces = np.einsum("ij,ijk->ik", half * weights, rows)
            running = np.vstack([np.zeros(rows.shape[-1]), pieces.cumsum(axis=0)])
            return self._uncertain(running[edges.searchsorted(T)] - running[edges == start])

        return integral(_WEIGHTS / nodes), integral(_WEIGHTS * np.ones_like(nodes))

    def _rows(self, T: Array) -> Array:
        """Return, for each T, C and then its derivatives by each of `_inputs`."""
        low, high = self.span
        rows = self._within(T.clip(low, high))
        for column, end, inward in ((-3, low, 1), (-2, high, -1)):
            beyond = inward * (end - T) > 0
            chord, arc = (inward * min(share * end, high - low) for share in (_CHORD, _ARC))
            at_end, at_chord, middle, far = self._within(end + np.array([0, chord, arc / 2, arc]))
            distance = T[beyond] - end
            rows[beyond] += np.outer(distance, (at_chord - at_end) / chord)
            curvature = (at_end - 2 * middle + far)[0] / (arc / 2) ** 2
            rows[beyond, column] = curvature * distance * (distance - chord) / 2
        if self.debye is not None:
            cold = low > T * (1 + 1e-12)
            rows[cold] = 0
            rows[cold, 0], rows[cold, -1] = nominal(self.debye) * T[cold] ** 3, T[cold] ** 3
        return rows

    def _within(self, T: Array) -> Array:
        basis = self._basis(np.log(T))
        C = np.exp(basis @ self._plain_logs)[:, None]
        return np.hstack([C, C * basis, np.zeros((len(T), 3))])

    def _uncertain(self, rows: Array) -> Numbers:
        return linear(rows[:, 0], rows[:, 1:], self._inputs)

    @cached_property
    def _inputs(self) -> list[Number]:
        ends = [measured(0.0, 1.0, f"extrapolation of {self.name}") for _ in range(2)]
        return [*self.logs, *ends, 0.0 if self.debye is None else self.debye]

    @cached_property
    def _plain_logs(self) -> Array:
        return np.asarray(nominal(np.asarray(self.logs)))

    @cached_property
    def _basis(self) -> CubicSpline:
        return cardinal_splines(self.knots)
