"""The integral of any model, as a model: an enthalpy increment, beside a heat capacity."""

import math
from collections.abc import Sequence
from typing import Any, Self

import numpy as np
from numpy.polynomial import legendre

from thermorefit.models import Model, Values
from thermorefit.models.derived.base import CurveProperty
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import Array, FloatOrArray

_NODES = 12  # in each panel. With `_RATIO`, that gives 11 digits of the integral of 1/x².
_RATIO = 1.5  # of the two ends of a panel, at most
_LEAST_PANELS = 4
_NEAR_ZERO = 0.01  # of the range, within which one panel reaches down to x = 0

_POINTS, _GAUSS = legendre.leggauss(_NODES)
# The antiderivatives of the polynomials that are 1 at one node and 0 at the others.
_PRIMITIVES = legendre.legint(np.linalg.inv(legendre.legvander(_POINTS, _NODES - 1)), lbnd=-1)


class Integral(CurveProperty):
    """`factor` times the integral of `integrand` from `start`, for any x within `span`.

    The integrand is interpolated through Gauss–Legendre nodes, which all the rows share. The
    integrals of every row, and of every replicate of a simulation, are then one matrix product.

    >>> from thermorefit.models import get_model
    >>> area = Integral(get_model("line"), 0.0, (0.0, 4.0))
    >>> round(float(area.value(3.0, {"a": 1.0, "b": 2.0})), 12)
    12.0
    """

    kind = PropertyKind.INTEGRAL

    def __init__(
        self,
        integrand: Model,
        start: float,
        span: tuple[float, float],
        factor: float = 1.0,
        fineness: int = 1,
    ) -> None:
        self.curve, self.start, self.span, self.factor = integrand, start, span, factor
        self.name, self.equation = integrand.name, f"the integral of {integrand.equation}"
        self.parameters, self.linear = integrand.parameters, integrand.linear
        self.symbols = integrand.symbols[0], "the integral"
        self.absolute_temperature = integrand.absolute_temperature
        self.guesses_well = integrand.guesses_well
        edges = _edges(min(start, span[0]), max(start, span[1]), fineness)
        self._middles, self._halves = (edges[1:] + edges[:-1]) / 2, np.diff(edges) / 2
        self._nodes = (self._middles[:, None] + self._halves[:, None] * _POINTS).ravel()
        self._last: tuple[tuple[tuple[int, ...], bytes] | None, Array] = None, np.zeros(0)

    def of(self, curve: Model) -> Self:
        return type(self)(curve, self.start, self.span, self.factor)

    def value(self, x: FloatOrArray, p: Values) -> FloatOrArray:
        integral: FloatOrArray = self._integrate(self.curve.value(self._nodes, p), x)
        return integral

    def slope(self, x: FloatOrArray, p: Values) -> FloatOrArray:
        integrand: FloatOrArray = self.curve.value(x, p)
        return self.factor * integrand

    def gradient(self, x: FloatOrArray, p: Values) -> dict[str, FloatOrArray]:
        return self.value_and_gradient(x, p, list(self.parameters))[1]

    def value_and_gradient(
        self, x: FloatOrArray, p: Values, names: Sequence[str]
    ) -> tuple[FloatOrArray, dict[str, FloatOrArray]]:
        y, gradient = self.curve.value_and_gradient(self._nodes, p, names)
        return self._integrate(y, x), {name: self._integrate(gradient[name], x) for name in names}

    def guess(self, x: Array, y: Array, fixed: Values) -> dict[str, float]:
        """Take the mean of the integrand over each interval for its value at the middle."""
        apart = x != self.start
        means = y[apart] / (self.factor * (x[apart] - self.start))
        return self.curve.guess((x[apart] + self.start) / 2, means, fixed)

    def outside(self, x: Array, fixed: Values) -> tuple[int, str] | None:
        return self.curve.outside(x, fixed)

    def error(self, x: Array, p: Values) -> float:
        """Return the largest error of the quadrature at `x`, as narrower panels show it."""
        x = np.quantile(x, np.linspace(0, 1, min(len(x), 100)), method="nearest")
        finer = Integral(self.curve, self.start, self.span, self.factor, fineness=3)
        return float(np.abs(finer.value(x, p) - self.value(x, p)).max())

    def _integrate(self, at_nodes: Array, x: float | Array) -> Any:
        key = np.shape(x), np.asarray(x).tobytes()
        if key != self._last[0]:
            self._last = key, self.factor * (self._weights(x) - self._weights(self.start))
        weights, at_nodes = self._last[1], at_nodes + np.zeros_like(self._nodes)
        if weights.ndim > 2:  # each variant of the fit has its own x
            return (weights @ at_nodes[..., None])[..., 0]
        return at_nodes @ weights.T

    def _weights(self, x: float | Array) -> Array:
        """Return what each node adds to the integral from the lowest edge to `x`."""
        x = np.asarray(x)
        panel = np.searchsorted(self._middles[:-1] + self._halves[:-1], x.ravel())
        whole = np.outer(self._halves, _GAUSS)
        weights = whole * (np.arange(len(whole)) < panel[:, None])[..., None]
        within = (x.ravel() - self._middles[panel]) / self._halves[panel]
        in_part = legendre.legvander(within, _NODES) @ _PRIMITIVES * self._halves[panel, None]
        weights[np.arange(x.size), panel] = in_part
        return np.asarray(weights.reshape(*x.shape, len(self._nodes)))


def _edges(low: float, high: float, fineness: int) -> Array:
    """Cut a range into panels, which narrow towards x = 0, where powers of x are not smooth."""
    if low < 0:
        return np.linspace(low, high, 4 * _LEAST_PANELS * fineness + 1)
    first = low or _NEAR_ZERO * high
    panels = fineness * max(math.ceil(math.log(high / first, _RATIO)), _LEAST_PANELS)
    return np.unique([low, *np.geomspace(first, high, panels + 1)])
