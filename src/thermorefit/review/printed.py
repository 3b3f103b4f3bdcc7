"""The numbers that a paper prints for a fit: its coefficients, or what it derives from them."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from decimal import Decimal
from functools import cached_property

import numpy as np

from thermorefit.data.numbers import Printed, Quantity, parse_quantity
from thermorefit.data.units import Conversion
from thermorefit.models import Model, Values
from thermorefit.review import thresholds
from thermorefit.review.derived import Derived
from thermorefit.uncertain import Array


@dataclass(frozen=True)
class Coefficient:
    """A printed coefficient, and the conversion from the fit's unit to the printed one.

    If it is `derived`, it is no parameter, but a number that the curve gives.
    """

    quantity: Quantity
    conversion: Conversion = field(default_factory=Conversion)
    derived: Derived | None = None

    @classmethod
    def of(cls, value: float, digits: int = 10) -> "Coefficient":
        """Return a value in the fit's unit, written with as few of so many digits as it needs."""
        return cls(parse_quantity(f"{value:.{digits}g}"))

    @property
    def number(self) -> Printed:
        return self.quantity.printed

    @property
    def value(self) -> float:
        """The printed value, in the fit's unit."""
        return self.in_fit_unit(self.number.value)

    def in_fit_unit(self, value: float) -> float:
        return (value - self.conversion.offset) / self.conversion.factor

    @property
    def u(self) -> float:
        """The standard uncertainty that the paper states, in the fit's unit; or 0."""
        return self.quantity.u / self.conversion.factor

    @property
    def is_bare_zero(self) -> bool:
        """Whether it is 0 with no ±, which stands for a term left out and not a rounded value."""
        return not (self.number.value or self.quantity.u or self.derived)

    @property
    def digits(self) -> int:
        """How many digits are printed, leading zeros apart."""
        return len(self._significant) or 1

    @property
    def last_zeros(self) -> int:
        return len(self._significant) - len(self._significant.rstrip("0"))

    def half_digit(self, fewest_digits: int) -> float:
        """Return half a unit of the last digit. In 123400 the zeros may only hold the place."""
        if self.is_bare_zero:
            return 0.0
        spare = (
            0 if "." in self.number.digits else min(self.last_zeros, self.digits - fewest_digits)
        )
        return self.number.half_digit * 10.0 ** max(spare, 0) / self.conversion.factor

    def written(self, value: float) -> Printed:
        """Return another value, which is in the fit's unit, to the same last place."""
        digits = Decimal(float(self.conversion(value))).scaleb(-self.number.exponent)
        places = len(self.number.digits.partition(".")[2])
        return Printed(f"{digits:.{places}f}", self.number.exponent)

    def with_number(self, number: Printed) -> "Coefficient":
        """Return the same coefficient with other digits."""
        return replace(self, quantity=replace(self.quantity, printed=number))

    @property
    def _significant(self) -> str:
        return self.number.digits.replace(".", "").lstrip("-0")


@dataclass(frozen=True)
class PrintedSet:
    """The printed coefficients of one fit, by parameter."""

    coefficients: Mapping[str, Coefficient]

    def __getitem__(self, name: str) -> Coefficient:
        return self.coefficients[name]

    @cached_property
    def values(self) -> dict[str, float]:
        # As numpy floats, so that a printed 0 or 1e300 gives inf and not an exception.
        return {name: np.float64(c.value) for name, c in self.coefficients.items()}

    @property
    def derived(self) -> list[str]:
        """The names of the numbers that are no parameters."""
        return [name for name, c in self.coefficients.items() if c.derived]

    @cached_property
    def fewest_digits(self) -> int:
        digits = [c.digits for c in self.coefficients.values() if not c.is_bare_zero]
        return min([thresholds.FEWEST_DIGITS, *digits])

    @cached_property
    def half_digits(self) -> Array:
        return np.array([c.half_digit(self.fewest_digits) for c in self.coefficients.values()])

    def given_by(self, model: Model, p: Values) -> Array:
        """Return what a curve has for each of these numbers."""
        each = self.coefficients.items()
        return np.array([c.derived.value(model, p) if c.derived else p[k] for k, c in each])

    def besides(self, name: str) -> list[Coefficient]:
        return [c for other, c in self.coefficients.items() if other != name]

    def only(self, names: Container[str]) -> "PrintedSet":
        return PrintedSet({name: c for name, c in self.coefficients.items() if name in names})

    def without(self, names: Container[str]) -> "PrintedSet":
        return PrintedSet({name: c for name, c in self.coefficients.items() if name not in names})

    def corrected(self, numbers: Mapping[str, Printed]) -> "PrintedSet":
        """Return the set with other digits for those of the `numbers` that it has."""
        each = self.coefficients.items()
        return PrintedSet({k: c.with_number(numbers[k]) if k in numbers else c for k, c in each})
