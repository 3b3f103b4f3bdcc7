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
from thermorefit.messages import Option
from thermorefit.models import Model, Values
from thermorefit.review.labels import Labels
from thermorefit.uncertain import Number, nominal

_KINDS = ("enthalpy", "y", "x")
_PER_KELVIN = 2e-3  # ΔCp/ΔH is about 0.38/(Tc − T), by Watson's rule; here for 200 K below Tc
_REAL_GAS = 0.06  # 1 − ΔZ at 1 bar is up to this, and grows about as p^0.6 along the curve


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

    kind: str
    at: float
    unit: str
    words: str
    x_unit: str
    near: float

    @classmethod
    def read(cls, name: str, problem: Problem) -> "Derived":
        """Read a name such as ``enthalpy@417.8`` or ``x@1 atm``."""
        kind, _, where = (part.strip() for part in name.partition("@"))
        option, labels = Option("published", item=name), Labels(problem)
        if kind not in _KINDS:
            raise InputError(
                f"the curve gives no '{kind}'. {suggest(kind, _KINDS)}", subject=option
            )
        if problem.model.others:
            raise InputError("a derived number needs an equation in one variable.", subject=option)
        if kind == "enthalpy":
            require_vapor_pressure(problem, option)
        rows = slice(len(problem.blocks[0]))
        given, unit = (problem.ys, labels.y_unit) if kind == "x" else (problem.xs, labels.x_unit)
        at = nominal(number(where, unit, option))
        near = float(problem.xs[np.abs(given[rows] - at).argmin()])
        own, words = {
            "enthalpy": ("kJ/mol", f"the enthalpy at {labels.at(at)}"),
            "y": (labels.y_unit, f"{labels.y} at {labels.at(at)}"),
            "x": (labels.x_unit, f"{labels.x} at {labels.y} = {amount(at, unit)}"),
        }[kind]
        return cls(kind, at, own, words, labels.x_unit, near)

    def of(self, curve: Curve) -> Number:
        """Return the number, with the uncertainty of the curve."""
        if self.kind == "enthalpy":
            return enthalpy(curve, np.float64(self.at), self.x_unit)
        return curve(np.float64(self.at)) if self.kind == "y" else curve.solve(self.at, self.near)

    def corrections(self, problem: Problem) -> tuple[float, float]:
        """Return the shares by which authors may have lowered and raised it, with unprinted inputs.

        They take an enthalpy beyond the rows with heat capacities, and lower it for a real gas.
        """
        if self.kind != "enthalpy":
            return 0.0, 0.0
        (low, high), unit = problem.span, problem.data.y.unit
        beyond = _PER_KELVIN * max(low - self.at, self.at - high, 0.0)
        nearest = abs(problem.ys[np.abs(problem.xs - self.at).argmin()])
        bar = conversion(unit, "bar")(nearest) if unit else 0.0
        return beyond + min(_REAL_GAS * bar**0.6, 0.9), beyond

    def value(self, model: Model, p: Values) -> float:
        """Return the plain number, or NaN if the curve has none."""
        try:
            return float(nominal(self.of(Curve(model, p))))
        except (InputError, ArithmeticError):
            return np.nan
