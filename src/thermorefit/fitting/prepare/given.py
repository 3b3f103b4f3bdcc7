"""Numbers that a user gives with an option, taken to the units of the fit."""

import math
from collections.abc import Iterable

from thermorefit import uncertain
from thermorefit.data.dataset import Scalar
from thermorefit.data.numbers import parse_quantity
from thermorefit.data.units import Conversion, conversion
from thermorefit.errors import InputError, concerning
from thermorefit.fitting.spec import Given
from thermorefit.messages import Message, Option
from thermorefit.uncertain import Number, nominal

SCALES = ("degC", "degF")
"""The temperature scales whose zero is not the absolute one."""
CELSIUS = Option("celsius", True)
COLUMN_UNIT = Option("units", "UNIT", item="COL")
"""How to give a column its unit."""


def number(
    given: Given, unit: str, option: Option, *, difference: bool = False, bare: float = 1.0
) -> Number:
    """Return a value in `unit`, with any uncertainty. A number with no unit counts `bare` times.

    A `difference` of temperatures is the same in °C as in K.

    >>> number("25 degC", "K", Option("anchor"))
    298.15
    >>> number("0.9 degC", "K", Option("shift"), difference=True)
    0.9
    """
    with concerning(option):
        if isinstance(given, Scalar):
            change = (
                conversion(given.unit, unit, difference=difference)
                if given.unit or not given.written_out
                else Conversion(bare)
            )
            return change(given.values)
        if not isinstance(given, str):
            return _finite(given) * bare
        quantity = parse_quantity(given)
        if quantity.unit and not unit:
            raise InputError(
                f"'{given}' has a unit, but none is known here to convert it to.",
                advice=Message(
                    "Write a bare number, in the units of the fit; or if a column lacks one, add "
                    "{}.",
                    COLUMN_UNIT,
                ),
            )
        change = Conversion(bare)
        if quantity.unit:
            change = conversion(quantity.unit, unit, difference=difference)
    source = uncertain.Component(option.label, option=option)
    return change(uncertain.measured(quantity.printed.value, quantity.u, source))


def interval(
    ends: tuple[Given | None, Given | None], unit: str, option: Option
) -> tuple[float, float]:
    """Return the lowest and the highest value, infinite where a side is left open."""
    low, high = (
        default if end is None or end == default else nominal(number(end, unit, option))
        for end, default in zip(ends, (-math.inf, math.inf), strict=True)
    )
    if not low < high:
        raise InputError(
            f"{low:g} is not below {high:g}. Put the lower value first.", subject=option
        )
    return low, high


def refuse_other_zero(givens: Iterable[Given | None], unit: str, option: Option) -> None:
    """Refuse °C for K, and the like, where a value could be a temperature or a difference."""
    for given in givens:
        with concerning(option):
            if isinstance(given, Scalar):
                own, given = given.unit, f"{nominal(given.values):.10g} {given.unit}"
            else:
                own = parse_quantity(given).unit if isinstance(given, str) else ""
            if own and unit and conversion(own, unit).offset:
                raise InputError(
                    f"'{given}' could be a temperature or a difference of two. Write it in {unit}.",
                    advice=Message("If the equation is in °C, add {}.", CELSIUS)
                    if unit == "K"
                    else "",
                )


def refuse_temperature(givens: Iterable[Given | None], scale: str, option: Option) -> None:
    """Refuse a temperature for a formula whose x is on one of the `SCALES`."""
    for given in givens:
        with concerning(option):
            if isinstance(given, str) and parse_quantity(given).unit in ("K", *SCALES):
                raise InputError(
                    f"the formula's x is in {scale}, as in the table.",
                    advice=Message(
                        "If it should be an absolute temperature, add {}. If not, write a bare "
                        "number.",
                        Option("x_unit", "K"),
                    ),
                )


def _finite(given: float) -> float:
    try:
        if math.isfinite(given):
            return float(given)
    except TypeError:
        pass
    raise InputError(f"{given!r} is not a finite number, nor text such as '1.56±0.01 MPa/K'.")
