"""One property of a curve, with the rows that measure it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias, get_args

import numpy as np

from thermorefit.data.dataset import Dataset
from thermorefit.errors import InputError, Place
from thermorefit.fitting.spec import Residuals
from thermorefit.models import Model, Values
from thermorefit.models.derived.base import CurveProperty
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import Array, Indices, Mask, Numbers, nominal

Kind: TypeAlias = Literal["shift", "offset", "scale"]
KINDS: tuple[Kind, ...] = get_args(Kind)


@dataclass(frozen=True)
class Adjustment:
    """A parameter that brings some rows onto the curve: all of a source's, say.

    A shift is added to their x. An offset is added to their y, and a scale multiplies it.

    Attributes
    ----------
    source
        None if it is for all rows.
    rows
        1 for each row of the block that it applies to, and 0 for the others.
    """

    kind: Kind
    source: str | None
    rows: Array

    @property
    def name(self) -> str:
        """Its name as a parameter, which no formula can have."""
        return f"{self.kind}[{'all' if self.source is None else self.source}]"

    def __str__(self) -> str:
        return f"the {self.kind}" + f" of {self.source}" * (self.source is not None)

    @property
    def neutral(self) -> float:
        return float(self.kind == "scale")


@dataclass(frozen=True)
class Block:
    """A model, its variables, the observed y and their weights. x and y may be uncertain.

    Attributes
    ----------
    model
        The curve itself, or a `CurveProperty` of it.
    sigma
        The stated standard uncertainty of each y. With it the covariance is absolute; without
        it the covariance is scaled by the scatter of the residuals.
    others
        The values of the model's further variables, by name.
    sigma_x
        The standard uncertainty of each x, which makes the fit one of orthogonal distances.
    data
        What the rows were chosen from, in the units of the fit. They are its `used` ones.
    weighting
        How the rows are weighted, in words.
    weight
        Multiplies the residuals of a block with no σ. At 1, a relative error counts as much as in
        the curve's own values. None has it estimated: see `solve.variance_components`.
    size_ratio
        The mean |y| of the curve's own values over this block's. It puts absolute residuals on
        one scale.
    is_weight_estimated
        Whether its `weight` or its `sigma` has been set from its own scatter.
    """

    model: Model
    x: Numbers
    y: Numbers
    sigma: Array | None = None
    residuals: Residuals = "absolute"
    others: Mapping[str, Array] = field(default_factory=dict)
    adjustments: Sequence[Adjustment] = ()
    sigma_x: Array | None = None
    data: Dataset | None = field(default=None, repr=False)
    weighting: str = ""
    weight: float | None = 1.0
    size_ratio: float = 1.0
    is_weight_estimated: bool = False

    def __len__(self) -> int:
        return int(np.shape(self.y)[-1])

    @property
    def kind(self) -> PropertyKind:
        return self.model.kind if isinstance(self.model, CurveProperty) else PropertyKind.VALUE

    @property
    def curve(self) -> Model:
        """The model of which the rows measure a property."""
        return self.model.curve if isinstance(self.model, CurveProperty) else self.model

    @cached_property
    def dataset(self) -> Dataset:
        """Its `data`; or for bare arrays, a dataset with no units and no file."""
        return self.data or Dataset.of(self.xs, self.ys, self.model.symbols)

    def of(self, curve: Model) -> "Block":
        """Return the same rows, as a property of another curve."""
        model = self.model.of(curve) if isinstance(self.model, CurveProperty) else curve
        return replace(self, model=model)

    def reweighted(self, factor: float) -> "Block":
        """Return the rows with each weighted residual multiplied by a factor."""
        if self.sigma is not None:
            return replace(self, sigma=self.sigma / factor)
        return replace(self, weight=(self.weight or 1.0) * factor)

    @cached_property
    def xs(self) -> Array:
        """The plain values of x, before any shift."""
        return np.asarray(nominal(self.x))

    @cached_property
    def ys(self) -> Array:
        """The plain values of y."""
        return np.asarray(nominal(self.y))

    def take(self, rows: Indices | Mask) -> "Block":
        """Return some of the rows, as plain numbers."""
        return Block(
            self.model,
            self.xs[rows],
            self.ys[rows],
            None if self.sigma is None else self.sigma[rows],
            self.residuals,
            {name: values[rows] for name, values in self.others.items()},
            [replace(each, rows=each.rows[rows]) for each in self.adjustments],
            weight=self.weight,
            is_weight_estimated=self.is_weight_estimated,
            size_ratio=self.size_ratio,
        )

    def shifted(self, p: Values) -> Array:
        """Return x after those shifts that `p` has a value for."""
        shifts = [a for a in self.adjustments if a.kind == "shift" and a.name in p]
        return sum((p[shift.name] * shift.rows for shift in shifts), self.xs)

    def value(self, p: Values) -> Array:
        """Return the y that each row should have, before it is offset or scaled."""
        if not (self.adjustments or self.others):
            y: Array = self.model.value(self.xs, p)
            return y
        offset, scale = self.offset_and_scale(p)
        curve: Array = self.model.value(self.shifted(p), {**p, **self.others})
        return (curve - offset) / scale

    def slope(self, p: Values) -> Array:
        """Return the derivative of `value` with respect to x."""
        slope: Array = self.model.slope(self.shifted(p), {**p, **self.others})
        return slope / self.offset_and_scale(p)[1] + np.zeros(len(self))

    def value_and_gradient(
        self, p: Values, names: Sequence[str]
    ) -> tuple[Array, dict[str, float | Array]]:
        """Return `value`, and its derivatives with respect to at least the named parameters."""
        own = [name for name in names if name in self.model.parameters]
        y, gradient = self.model.value_and_gradient(self.shifted(p), {**p, **self.others}, own)
        if self.adjustments:
            offset, scale = self.offset_and_scale(p)
            y, gradient = (y - offset) / scale, {name: gradient[name] / scale for name in own}
            for each in (each for each in self.adjustments if each.name in names):
                if each.kind == "shift":
                    gradient[each.name] = each.rows * self.slope(p)
                else:
                    by = -1 / scale if each.kind == "offset" else -y / p[each.name]
                    gradient[each.name] = each.rows * by
        return y, dict.fromkeys(names, 0.0) | gradient

    def offset_and_scale(self, p: Values) -> tuple[float | Array, float | Array]:
        """Return what is added to each row's y, after it is multiplied by what."""
        offset: float | Array = 0.0
        scale: float | Array = 1.0
        for each in self.adjustments:
            if each.kind == "offset":
                offset = offset + p[each.name] * each.rows
            elif each.kind == "scale":
                scale = scale * (1 + (p[each.name] - 1) * each.rows)
        return offset, scale

    def weighted_residuals(self, curve: Array) -> Array:
        """Return data minus curve, weighted as the fit weights them."""
        if self.residuals == "log":
            return np.asarray(np.log(self.ys / curve) * self.ys * self.weights(self.ys))
        return np.asarray((self.ys - curve) * self.weights(curve))

    def weights(self, curve: Array) -> Array:
        """Return by how much each weighted residual falls as the curve rises."""
        if self.sigma is not None:
            weights = 1 / self.sigma
        elif self.residuals == "absolute":
            weights = np.full_like(self.ys, (self.weight or 1.0) * self.size_ratio)
        else:
            weights = (self.weight or 1.0) / abs(self.ys)
        return weights * self.ys / curve if self.residuals == "log" else weights

    def place(self, row: int) -> Place:
        """Return where a row comes from."""
        if self.data is None:
            return Place(f"row {row + 1}")
        return self.data.rows.place(int(self.data.used[row]))

    def validate(self, held: Values) -> None:
        """Refuse rows that cannot be fitted, naming the first."""
        model, (x, y) = self.model, self.model.symbols
        if self.xs.ndim != 1 or self.xs.shape != self.ys.shape:
            raise InputError(f"{x} and {y} must be lists of the same length.")
        self._refuse(~np.isfinite(self.xs + self.ys), f"{x} or {y} is not a finite number.")
        if self.sigma is not None:
            self._refuse(~(self.sigma > 0) | np.isinf(self.sigma), "σ must be a positive number.")
        if self.residuals != "absolute":
            self._refuse(
                self.ys == 0,
                f"{y} is 0, which has no {self.residuals} residual.",
                "Exclude the row, or fit absolute residuals.",
            )
        if self.residuals == "log":
            changed = (self.ys < 0) != (self.ys[:1] < 0)
            self._refuse(changed, f"{y} changes sign, so it has no logarithm.")
        if outside := model.outside(self.shifted(held), {**held, **self.others}):
            row, reason = outside
            unit = " K" if model.absolute_temperature else ""
            raise InputError(
                f"{x} = {self.shifted(held)[row]:.10g}{unit} {reason}, where the {model.name} "
                "equation is undefined.",
                self.place(row),
                advice="Check the row, its unit, and the fixed parameters.",
            )

    def _refuse(self, bad: Mask, message: str, advice: str = "") -> None:
        if bad.any():
            raise InputError(message, self.place(int(bad.argmax())), advice=advice)
