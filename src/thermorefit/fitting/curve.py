"""A model with values for its parameters."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import overload

import numpy as np

from thermorefit import uncertain
from thermorefit.errors import InputError
from thermorefit.models import Model, Values
from thermorefit.uncertain import Array, Number, Numbers, as_array, nominal, propagate, shaped_like


@dataclass(frozen=True)
class Curve:
    """An equation that carries the uncertainty of its parameters into all that it gives.

    `others` holds the value of each further variable: ρ(T, p) is a curve in T at a given p.
    """

    model: Model
    parameters: Mapping[str, Number]
    others: Values = field(default_factory=dict)

    @property
    def values(self) -> dict[str, float]:
        """The plain values of the parameters."""
        return {name: nominal(self.parameters[name]) for name in self.model.parameters}

    @property
    def covariance(self) -> Array:
        """The covariance of the parameters, in the model's order."""
        effects = uncertain.effects(self._ordered)
        return effects @ effects.T

    @overload
    def __call__(self, x: Number) -> Number: ...
    @overload
    def __call__(self, x: Numbers) -> Numbers: ...
    def __call__(self, x: Number | Numbers) -> Number | Numbers:
        """Return y at `x`."""
        return self._evaluate(self.model.value, x, of_slope=False)

    @overload
    def slope(self, x: Number) -> Number: ...
    @overload
    def slope(self, x: Numbers) -> Numbers: ...
    def slope(self, x: Number | Numbers) -> Number | Numbers:
        """Return dy/dx at `x`."""
        return self._evaluate(self.model.slope, x, of_slope=True)

    def band(self, x: Array, *, of_slope: bool = False) -> Array:
        """Return the standard uncertainty of y, or of dy/dx, at each `x`."""
        # Not from the covariance, in which strong correlations cost twice as many digits.
        effects = uncertain.effects(self._ordered)
        varies = effects.any(axis=1)
        jacobian = self.model.jacobian(x, self._p, of_slope=of_slope)[..., varies]
        return np.asarray(np.linalg.norm(jacobian @ effects[varies], axis=-1))

    @overload
    def solve(self, y: Number, near: float) -> Number: ...
    @overload
    def solve(self, y: Numbers, near: float) -> Numbers: ...
    def solve(self, y: Number | Numbers, near: float) -> Number | Numbers:
        """Return the x at which the curve gives `y`, by Newton's method from `near`."""
        targets = as_array(y)
        x = np.array([self._root(target, near) for target in nominal(targets)])
        residual = targets - self(x)
        return shaped_like(y, (residual - nominal(residual)) / self.model.slope(x, self._p) + x)

    def _evaluate(
        self, function: Callable[..., Array], x: Number | Numbers, *, of_slope: bool
    ) -> Number | Numbers:
        p, points = self._p, as_array(x)
        jacobian = self.model.jacobian(nominal(points), p, of_slope=of_slope)
        by_parameters = uncertain.linear(np.zeros(len(points)), jacobian, self._ordered)
        y = by_parameters + propagate(lambda x: function(x, p), points)
        return shaped_like(x, y)

    def _root(self, y: float, near: float) -> float:
        p, x = self._p, np.float64(near)
        if np.isnan(y):
            return y
        with np.errstate(all="ignore"):
            for _ in range(200):
                miss = self.model.value(x, p) - y
                step = -miss / self.model.slope(x, p)
                if not np.isfinite(step):  # the curve has levelled off short of y
                    break
                if abs(step) <= 1e-12 * max(abs(x), abs(near)):
                    return float(x + step)
                for _ in range(60):  # back off from an overshoot, or from outside the domain
                    if abs(self.model.value(x + step, p) - y) < abs(miss):
                        break
                    step /= 2
                x += step
        raise InputError(f"the {self.model.name} curve does not reach {y:g}.")

    @property
    def _p(self) -> Values:
        return {**self.values, **self.others}

    @property
    def _ordered(self) -> list[Number]:
        return [self.parameters[name] for name in self.model.parameters]
