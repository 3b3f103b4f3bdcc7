"""A curve turned round, for a fit of the residuals in x."""

import numpy as np

from thermorefit.models import Model, Values
from thermorefit.uncertain import Array


class Inverse(Model):
    """x as a function of y, on the branch of the curve that is `near` each row."""

    def __init__(self, model: Model, near: Array) -> None:
        self.model, self.near = model, near
        self.name, self.equation, self.parameters = model.name, model.equation, model.parameters
        self.others = model.others
        self._last: tuple[bytes, Array] = b"", np.zeros(0)

    def value(self, y: Array, p: Values) -> Array:
        # Residuals, weights and derivatives all ask for the same roots in turn.
        key = np.array([p[name] for name in self.parameters]).tobytes()
        if key != self._last[0]:
            self._last = key, self._roots(y, p)
        return self._last[1]

    def slope(self, y: Array, p: Values) -> Array:
        dy_dx: Array = self.model.slope(self.value(y, p), p)
        return 1 / dy_dx + np.zeros(len(y))

    def gradient(self, y: Array, p: Values) -> dict[str, Array]:
        slope, by = self.slope(y, p), self.model.gradient(self.value(y, p), p)
        return {name: -slope * derivative for name, derivative in by.items()}

    def guess(self, y: Array, x: Array, fixed: Values) -> dict[str, float]:
        return self.model.guess(x, y, fixed)

    def _roots(self, y: Array, p: Values) -> Array:
        x, small = self.near, 1e-9 * (np.ptp(self.near) or np.abs(self.near).max())
        for _ in range(30):
            step = (y - self.model.value(x, p)) / self.model.slope(x, p)
            x = x + step
            if not np.any(np.abs(step) > small):  # the next step would be its square
                break
        return np.where(np.abs(step) <= small, x, np.nan)
