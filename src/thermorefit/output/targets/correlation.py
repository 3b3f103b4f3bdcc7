"""A fitted curve as a function of T in kelvin, with y in an SI unit."""

from collections.abc import Iterable
from dataclasses import dataclass

from thermorefit.data.units import conversion, measures
from thermorefit.errors import InputError
from thermorefit.fitting.fit import Fit
from thermorefit.messages import Message, Option, join
from thermorefit.models import Model
from thermorefit.models.formula import FormulaModel
from thermorefit.models.formula.expansion import PowerSum, expanded


@dataclass(frozen=True)
class ExportedCurve:
    """What the libraries of properties need to know of a fit.

    Attributes
    ----------
    p
        The parameters, in the units of the fit.
    unit, factor
        The SI unit of y, and what takes the fit's y to it.
    low, high
        The range of the rows, in kelvin.
    """

    fit: Fit
    model: Model
    p: dict[str, float]
    unit: str
    factor: float
    low: float
    high: float

    @classmethod
    def of(cls, fit: Fit, target: str, units: Iterable[str], wanted: str) -> "ExportedCurve":
        """Refuse a fit that is not of one of the `wanted` properties, which have these `units`."""
        problem, model = fit.posed, fit.problem.model
        x, y = problem.data.x, problem.data.y
        if model.others or not measures(x.unit, "K"):
            nearest = (
                "The nearest is polynomial, fitted to one isobar." if model.name == "tait" else ""
            )
            cause = "{} takes a function of the temperature alone, and this is not known to be one."
            raise InputError(
                Message(cause, Option("target", target)),
                advice=join([nearest, "A .py export takes any equation."]),
            )
        unit = next((unit for unit in units if y.unit and measures(y.unit, unit)), "")
        if not unit:
            has = (
                f"is in {y.unit}"
                if y.unit
                else Message("has no unit: give it with {}", Option("units"))
            )
            raise InputError(
                Message("{} takes {}, but {} {}.", Option("target", target), wanted, y.name, has)
            )
        low, high = map(conversion(x.unit, "K"), problem.span)
        return cls(fit, model, fit.curve.values, unit, conversion(y.unit, unit).factor, low, high)

    def __call__(self, T: float) -> float:
        """Return y in its SI unit, for a model whose x is in kelvin."""
        return float(self.model.value(T, self.p)) * self.factor

    @property
    def critical_temperature(self) -> float | None:
        """Tc in kelvin, if the equation has one."""
        Tc = self.model.critical_temperature(self.p)
        return None if Tc is None else conversion(self.fit.posed.data.x.unit, "K")(Tc)

    def powers_of_temperature(self) -> PowerSum | None:
        """Return y as Σ a T^n, if it is such a sum."""
        change = conversion("K", self.fit.posed.data.x.unit)
        return self._expanded({1: change.factor} | ({0: change.offset} if change.offset else {}))

    def powers_of_tau(self) -> PowerSum | None:
        """Return y as Σ a (1 − T/Tc)^n, if it is such a sum."""
        if (Tc := self.critical_temperature) is None:
            return None
        change = conversion("K", self.fit.posed.data.x.unit)
        return self._expanded({0: change(Tc), 1: -Tc * change.factor})

    def refusal(self, library: str, nearest: str) -> InputError:
        """Return the error for an equation that a library lacks."""
        name = "this formula" if self.model.name == "expr" else self.model.name
        return InputError(
            f"{library} has no equation like {name} for this property. The nearest that it has "
            f"is {nearest}. Fit that, or export a .py, which takes any equation."
        )

    def _expanded(self, x: PowerSum) -> PowerSum | None:
        if not isinstance(self.model, FormulaModel):
            return None
        terms = expanded(self.model.parsed, {**self.p, self.model.symbols[0]: x})
        return terms and {n: a * self.factor for n, a in terms.items()}
