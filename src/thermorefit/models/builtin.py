"""What the named models share: a formula, and a start that follows from it."""

import copy
from functools import cached_property
from typing import Self, TypeAlias

import numpy as np

from thermorefit.models.base import Values, first
from thermorefit.models.formula import Formula, FormulaModel
from thermorefit.models.guess import solve_linear
from thermorefit.uncertain import Array

R = 8.31446261815324
"""The molar gas constant in J/(mol K), which is exact in the SI."""

ICE_POINT = 273.15
CELSIUS = f"t = T − {ICE_POINT} K"

Trials: TypeAlias = dict[str, float | Array]
"""Starts by the name of the parameter: one value, or an array of some to try."""


class BuiltIn(FormulaModel):
    """An equation with a name.

    Attributes
    ----------
    formula
        y, in the language of ``expr``, with the model's own symbols. R is the gas constant.
    from_logarithm
        Parameters whose start comes from a linear fit of ln y. One may be a factor of y. If there
        are none, the start comes from a linear fit of y itself.
    """

    formula: str
    from_logarithm: tuple[str, ...] = ()

    @cached_property
    def parsed(self) -> Formula:  # type: ignore[override]
        return Formula(self.formula, {"R": R}, guarded=False)

    @cached_property
    def linear(self) -> tuple[str, ...]:  # type: ignore[override]
        return self.parsed.linear([name for name in self.parameters if name not in self.held])

    @cached_property
    def log_linear(self) -> tuple[str, ...]:  # type: ignore[override]
        return () if self.linear else self.from_logarithm

    def trials(self, x: Array, y: Array, fixed: Values) -> Trials:
        """Return a start for each parameter that no linear fit gives: a value, or some to try."""
        return {}

    def guess(self, x: Array, y: Array, fixed: Values) -> dict[str, float]:
        return self.best_trial(x, y, fixed)

    def best_trial(
        self, x: Array, y: Array, fixed: Values, weights: float | Array = 1.0
    ) -> dict[str, float]:
        """Complete each trial by a linear fit, with `weights`, and return the one nearest to y."""
        trials = {k: v for k, v in self.trials(x, y, fixed).items() if k not in fixed}
        scanned = {
            name: values[:, None]
            for name, values in trials.items()
            if isinstance(values, np.ndarray) and values.ndim
        }
        p = self._completed(x, y, {**trials, **scanned, **fixed}, weights)
        row = 0
        if scanned:
            totals = np.sum((self.value(x, p) - y) ** 2, axis=1)
            row = int(np.where(np.isfinite(totals), totals, np.inf).argmin())
        return {k: float(p[k][row, 0] if np.ndim(p[k]) else p[k]) for k in self.parameters}

    def above_critical(self, T: Array, fixed: Values) -> tuple[int, str] | None:
        """Find the first T above a fixed critical temperature."""
        Tc = fixed.get(self.critical, np.inf)
        return first(Tc < T, f"is above {self.critical} = {Tc:g} K")

    def variant(self, equation: str, formula: str) -> Self:
        """Return this model with another equation in the same parameters."""
        other = copy.copy(self)
        other.equation, other.formula = equation, formula
        for derived in ("parsed", "linear", "log_linear"):
            vars(other).pop(derived, None)
        return other

    def _completed(self, x: Array, y: Array, p: Values, weights: float | Array) -> Values:
        names = [name for name in self.from_logarithm or self.linear if name not in p]
        factors = [name for name in names if self.from_logarithm and name in self.linear]
        sign = (np.sign(np.median(y)) or 1.0) if factors else 1.0
        neutral = dict.fromkeys(names, 0.0) | dict.fromkeys(factors, sign)
        rest, terms = self.value_and_gradient(x, {**p, **neutral}, names)
        target = np.log(y / rest) if self.from_logarithm else y - rest
        scale = weights / rest if self.from_logarithm else weights
        found = solve_linear({k: term * scale for k, term in terms.items()}, target * weights, {})
        return {**p, **found, **{name: sign * np.exp(sign * found[name]) for name in factors}}
