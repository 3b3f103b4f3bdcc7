"""Equations. Each knows its derivatives, units, domain and source, and how to start a fit."""

from collections.abc import Callable, Sequence
from functools import cache

from thermorefit.errors import InputError, suggest
from thermorefit.messages import Message, Option
from thermorefit.models.base import Model, Values
from thermorefit.models.compression import BirchMurnaghan, Tait, Vinet
from thermorefit.models.critical import CriticalPower, Riedel, TauPolynomial
from thermorefit.models.expression import expression_model
from thermorefit.models.heat_capacity import MaierKelley, Shomate
from thermorefit.models.melting import ShiftedPower, Simon, SimonGlatzel, Tammann, TwoTermMelting
from thermorefit.models.polynomials import Polynomial, RedlichKister
from thermorefit.models.recovery import Recovery
from thermorefit.models.transport import Arrhenius, VogelFulcherTammann
from thermorefit.models.vapor_pressure import Antoine, ClarkeGlew, InverseCubic, Wagner
from thermorefit.prose import joined

__all__ = ["Model", "Values", "all_models", "expression_model", "get_model"]

MAX_TERMS = 20

_SERIES: dict[str, Callable[[int], Model]] = {
    "polynomial": cache(Polynomial.with_terms),
    "redlich-kister": cache(RedlichKister),
}


@cache
def all_models() -> dict[str, Model]:
    """Return every built-in model by name. A series has its default number of terms."""
    models = (
        Antoine(),
        Antoine(natural=True),
        Wagner(2.5, 5),
        Wagner(3, 6),
        InverseCubic(),
        ClarkeGlew(),
        SimonGlatzel(),
        Simon(),
        TwoTermMelting(),
        Tammann(),
        ShiftedPower(),
        CriticalPower(),
        Riedel(),
        TauPolynomial("tau-quadratic", 3),
        TauPolynomial("tau-cubic", 4),
        Tait(),
        BirchMurnaghan(),
        Vinet(),
        MaierKelley(),
        Shomate(),
        Arrhenius(),
        VogelFulcherTammann(),
        Polynomial("line", "ab"),
        Polynomial("quadratic", "abc"),
        Polynomial.with_terms(),
        RedlichKister(),
        Recovery(),
    )
    return {model.name: model for model in models}


def get_model(
    name: str,
    equation: str = "",
    *,
    terms: int | None = None,
    variables: Sequence[str] = ("x",),
    celsius: bool = False,
) -> Model:
    """Return the model of that name.

    Parameters
    ----------
    equation
        The formula of ``expr``. For another model, the equation that was saved with a result, which
        shows its `terms` and whether it is in `celsius`.
    terms
        The number of coefficients of a series.
    variables
        What the formula of ``expr`` calls its variables.
    celsius
        Whether an equation in T is to be written in t = T − 273.15 K.
    """
    if name != "expr" and name not in all_models():
        raise InputError(f"there is no model '{name}'. {suggest(name, [*all_models(), 'expr'])}")
    if terms is not None:
        return _series(name, terms)
    if name == "expr":
        return expression_model(equation, tuple(variables))
    if name in _SERIES and equation:
        return _series(name, equation.count("+") + 1)
    model = all_models()[name]
    if (other := model.in_celsius()) and (celsius or equation == other.equation):
        return other
    if celsius and model.absolute_temperature:
        able = joined(name for name, other in all_models().items() if other.in_celsius())
        raise InputError(
            f"{name} needs an absolute temperature. {able} take °C.", subject=Option("celsius")
        )
    return model


def _series(name: str, terms: int) -> Model:
    if name not in _SERIES:
        raise InputError(
            Message(
                "{} is for {}, and not for {model}.", Option("terms"), joined(_SERIES), model=name
            )
        )
    if isinstance(terms, bool) or terms not in range(1, MAX_TERMS + 1):
        raise InputError(
            Message(
                "{} must be a whole number from 1 to {}, not {!r}.",
                Option("terms"),
                MAX_TERMS,
                terms,
            )
        )
    return _SERIES[name](int(terms))
