"""Bare numbers that could be temperatures on either of two scales.

A table in °C is fitted in kelvin by most models, and a number with no unit is in kelvin too. Its
user may well have meant the scale of the table.
"""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from thermorefit.data.dataset import Scalar
from thermorefit.data.numbers import parse_number
from thermorefit.data.units import Conversion, conversion, measures
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.errors import ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.points import Points
from thermorefit.fitting.solve import solve
from thermorefit.messages import Message, Option
from thermorefit.uncertain import nominal

_MARGIN = 0.5
"""How far beyond the rows a temperature still suits a table, as a share of their range."""
_LOWEST_REDUCED = 1 / 3
"""The hottest row of a table is hardly ever at a smaller share of Tc."""
_HIGHEST_PC = 100.0
"""In MPa: four times water's."""


def scale_doubts(
    fit: Fit, predict: Points | None = None, enthalpy_at: Points | None = None
) -> Iterator[Diagnosis]:
    """Yield a warning for each option whose bare number also suits the table's own scale."""
    spec, x = fit.posed.spec, fit.posed.data.x
    own = x.as_printed.unit
    if spec.x_unit or own == x.unit or not measures(own, "K"):
        return
    to_fit = conversion(own, x.unit)
    low, high = np.nanmin(x.values), np.nanmax(x.values)
    margin = _MARGIN * (high - low)
    options = {
        Option("range"): spec.range,
        Option("predict"): predict,
        Option("enthalpy_at"): enthalpy_at,
        Option("anchor"): spec.anchor and spec.anchor[0],
        Option("slope_at"): spec.slope_at,
        Option("fix", item="T0"): spec.fix.get("T0"),
        Option("integral_from"): [block.start for block in spec.blocks],
    }
    doubtful = {
        option: [T for T in _bare(given) if low - margin <= to_fit(T) <= high + margin]
        for option, given in options.items()
    }
    doubtful[Option("fix", item="Tc")] = [
        T for T in _bare(spec.fix.get("Tc")) if _may_be_Tc(fit, T, to_fit)
    ]
    for option, (T, *_) in ((option, found) for option, found in doubtful.items() if found):
        yield Diagnosis(
            WarningKind.TEMPERATURE_SCALE,
            Message(
                "{}: {:.10g} was taken in {}, but it also suits the table in {}.",
                option,
                T,
                x.unit,
                own,
            ),
            advice=f"Write its unit, as '{T:.10g} {own}' or '{T:.10g} {x.unit}'.",
        )


def _bare(given: object) -> list[float]:
    """Return the numbers with no unit among some values, and among the ends of any grid."""
    if isinstance(given, Scalar):
        return [nominal(given.values)] if given.written_out and not given.unit else []
    if isinstance(given, str):
        numbers = map(parse_number, given.split(":")[:2])
        return [number.value for number in numbers if number]
    if isinstance(given, np.ndarray) and given.dtype.kind in "iuf":
        return [float(given.min()), float(given.max())] if given.size else []
    if isinstance(given, int | float | np.number):
        return [float(given)]
    parts = given if isinstance(given, list | tuple | range | np.ndarray) else ()
    return [number for part in parts for number in _bare(part)]


def _may_be_Tc(fit: Fit, Tc: float, to_fit: Conversion) -> bool:
    """Tell whether Tc on the table's scale lies above the rows, and fits them nearly as well."""
    problem, other = fit.problem.plain(), to_fit(Tc)
    if not _LOWEST_REDUCED * other <= problem.xs.max() <= other:
        return False
    try:
        refit = solve(replace(problem, fixed={**problem.fixed, "Tc": other}))
    except ThermorefitError:
        return False
    unit = fit.posed.data.y.unit
    if measures(unit, "Pa") and conversion(unit, "MPa")(refit.values.get("pc", 0.0)) > _HIGHEST_PC:
        return False  # Wagner's equation follows the rows with any Tc, but not with any pc
    return fit.dof < 1 or refit.chi_square < 4 * fit.chi_square
