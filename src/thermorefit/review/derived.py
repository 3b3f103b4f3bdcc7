"""Numbers that a paper derives from its curve: an enthalpy, a value, a boiling point."""

from dataclasses import dataclass

import numpy as np

from thermorefit.data.units import conversion
from thermorefit.digits import amount
from thermorefit.errors import InputError, suggest
from thermorefit.fitting.curve import Curve
from thermorefit.fitting.enthalpy import enthalpy, require_vapor_pressure
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.problem import Problem
from thermorefit.messages import Option, Vocabulary
from thermorefit.models import Model, Values
from thermorefit.review import thresholds
from thermorefit.review.labels import Labels
from thermorefit.uncertain import Number, nominal


class DerivedKind(Vocabulary):
    ENTHALPY = "enthalpy"
    Y = "y"
    X = "x"


@dataclass(frozen=True)
class Derived:
    """The enthalpy or the y that a curve has `at` an x, or its x at a y.

    Attributes
    ----------
    unit, words
        Its unit, and its name in a sentence.
    near
        The x of the nearest row.
    """

    kind: DerivedKind
    at: float
    unit: str
    words: str
    x_unit: str
    near: float

    @classmethod
    def read(cls, name: str, problem: Problem) -> "Derived":
        """Read a name such as ``enthalpy@417.8`` or ``x@1 atm``."""
        text, _, where = (part.strip() for part in name.partition("@"))
        option, labels = Option("published", item=name), Labels(problem)
        if text not in list(DerivedKind):
            hint = suggest(text, DerivedKind)
            raise InputError(f"the curve gives no '{text}'.", advice=hint, subject=option)
        kind = DerivedKind(text)
        if problem.model.others:
            raise InputError("a derived number needs an equation in one variable.", subject=option)
        if kind is DerivedKind.ENTHALPY:
            require_vapor_pressure(problem, option)
        rows = problem.direct_rows
        given, unit = (
            (problem.ys, labels.y_unit) if kind is DerivedKind.X else (problem.xs, labels.x_unit)
        )
        at = nominal(number(where, unit, option))
        near = float(problem.xs[rows][np.abs(given[rows] - at).argmin()])
        own, words = {
            DerivedKind.ENTHALPY: ("kJ/mol", f"the enthalpy at {labels.at(at)}"),
            DerivedKind.Y: (labels.y_unit, f"{labels.y} at {labels.at(at)}"),
            DerivedKind.X: (labels.x_unit, f"{labels.x} at {labels.y} = {amount(at, unit)}"),
        }[kind]
        return cls(kind, at, own, words, labels.x_unit, near)

    def of(self, curve: Curve) -> Number:
        """Return the number, with the uncertainty of the curve."""
        if self.kind is DerivedKind.ENTHALPY:
            return enthalpy(curve, np.float64(self.at), self.x_unit)
        return (
            curve(np.float64(self.at))
            if self.kind is DerivedKind.Y
            else curve.solve(self.at, self.near)
        )

    def corrections(self, problem: Problem) -> tuple[float, float]:
        """Return the fractions by which authors may have lowered and raised it.

        They take an enthalpy beyond the rows with heat capacities, and lower it for a real gas.
        """
        if self.kind is not DerivedKind.ENTHALPY:
            return 0.0, 0.0
        (low, high), unit = problem.span, problem.data.y.unit
        beyond = thresholds.ENTHALPY_CHANGE_PER_KELVIN * max(low - self.at, self.at - high, 0.0)
        nearest = abs(problem.ys[np.abs(problem.xs - self.at).argmin()])
        bar = conversion(unit, "bar")(nearest) if unit else 0.0
        real_gas = thresholds.REAL_GAS_CORRECTION * bar**thresholds.REAL_GAS_EXPONENT
        return beyond + min(real_gas, thresholds.LARGEST_REAL_GAS_CORRECTION), beyond

    def value(self, model: Model, p: Values) -> float:
        """Return the plain number, or NaN if the curve has none."""
        try:
            return float(nominal(self.of(Curve(model, p))))
        except (InputError, ArithmeticError):
            return np.nan
