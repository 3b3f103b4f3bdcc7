"""Coefficients that belong to a kindred equation, or to other units than the table's."""

import copy
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

import numpy as np

from thermorefit.data.units import Conversion, conversion
from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.errors import InputError
from thermorefit.fitting.prepare.given import CELSIUS
from thermorefit.fitting.problem import Constraint, Problem, spread_rows
from thermorefit.messages import Message
from thermorefit.models import Model
from thermorefit.models.expression import expression_model
from thermorefit.prose import joined
from thermorefit.review import thresholds
from thermorefit.review.case import Case
from thermorefit.review.causes.hypothesis import Hypothesis, starting_points
from thermorefit.review.deviations import mean_relative_deviation
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches
from thermorefit.review.methods import Method
from thermorefit.uncertain import Array, nominal

_POWERS_OF_TEN = (3, -3, 6, -6, 2, -2, 9, -9)
_TESTED = 3  # readings
_ROWS = 20  # on which the readings are screened


@dataclass(frozen=True)
class _Unit:
    """A unit for one variable. `words` is empty for the table's own."""

    change: Conversion = field(default_factory=Conversion)
    words: str = ""
    prior: float = 1.0


@dataclass(frozen=True)
class _Reading:
    """An equation, and the units of its variables."""

    model: Model
    prior: float
    x: _Unit = field(default_factory=_Unit)
    y: _Unit = field(default_factory=_Unit)

    @property
    def kind(self) -> CauseKind:
        return CauseKind.UNIT if self.y.words or self.x.change.factor != 1 else CauseKind.FORM

    @property
    def is_in_celsius(self) -> bool:
        return self.x.change == conversion("K", "degC")


def hypotheses(matches: Matches) -> Iterator[Hypothesis]:
    """Yield refits under the readings of the equation that bring its curve nearest the rows."""
    case = matches.case
    if case.printed.derived:
        return
    for reading in () if matches.is_inside else _nearest_readings(matches):
        yield from _tested(matches, reading, is_fault=not _is_the_tables_scale(case, reading))
    for reading in _with_other_decimals(case.fit.problem):
        tested = _tested(matches, reading, is_fault=False)
        yield from (each for each in tested if each.match.is_optimum)


def _tested(matches: Matches, reading: _Reading, *, is_fault: bool) -> Iterator[Hypothesis]:
    case, values = matches.case, _values(matches, reading)
    in_celsius = reading.is_in_celsius and case.fit.problem.model.in_celsius() is not None
    for match, without in starting_points(matches):
        rounding = match.method.rounding.scaled(reading.x.change.factor, reading.y.change.factor)
        problem = _as_read(match.method.problem, reading, values)
        method = replace(match.method, problem=problem, rounding=rounding)
        if solution := method.solve(values if match.is_whole else _completed(method, values)):
            yield Hypothesis(
                reading.kind,
                Match.of(solution, case.printed),
                reading.prior,
                partial(_describe, case, reading, in_celsius),
                is_fault=is_fault,
                excuses=not is_fault,
                without=without,
                in_celsius=in_celsius,
            )


def _nearest_readings(matches: Matches) -> list[_Reading]:
    """Return the few readings whose curves deviate least, if by under half as much as ours."""
    problem, labels = matches.case.fit.problem, matches.case.labels
    kindred = list(problem.model.mistaken_for())
    models = [(problem.model, 1.0), *((model, 1 / len(kindred)) for model in kindred)]
    of_x = [_Unit()] if problem.is_joint else _units(labels.x, labels.x_unit, problem.xs)
    if problem.model.celsius:  # its x is in kelvin, from which it takes the ice point
        of_x = [_Unit(), _Unit(conversion("degC", "K"), f"{labels.x} in K")]
    of_y = _units(labels.y, labels.y_unit, problem.ys)
    readings = [
        _Reading(model, prior * x.prior * y.prior, x, y)
        for (model, prior), x, y in product(models, of_x, of_y)
    ]
    unused = np.setdiff1d(np.arange(len(problem.xs)), spread_rows(problem.xs, _ROWS))
    few = matches.refits.given.method.without(
        np.union1d(unused, matches.refits.set_aside).astype(int)
    )
    # Where all that has a unit is fixed, every unit gives the same curve: the simplest stands.
    by_deviation: dict[float, _Reading] = {}
    for reading in readings:
        by_deviation.setdefault(float(f"{_deviation(matches, few, reading):.6g}"), reading)
    as_specified = next(iter(by_deviation))
    most = min(as_specified / thresholds.IMPROVEMENT_FACTOR, 1.0)
    return [by_deviation[size] for size in sorted(by_deviation) if size < most][:_TESTED]


def _with_other_decimals(problem: Problem) -> Iterator[_Reading]:
    """Yield the readings in which 273 stands for 273.15 K, or the like."""
    model, x, prior = problem.model, problem.data.x, thresholds.ICE_POINT_PRIOR
    if model.name == "expr":
        pattern = r"(?<![\w.])(273|293|298)(\.15|\.2|\.0)?(?![\d.e])"
        text = re.sub(pattern, lambda m: m[1] if m[2] == ".15" else f"{m[1]}.15", model.equation)
        if text != model.equation:
            yield _Reading(expression_model(text, (model.symbols[0], *model.others)), prior)
    if x.unit != "K" or model.celsius or problem.is_joint:
        return
    if x.as_printed.unit == "degC":
        yield _Reading(model, prior, _Unit(Conversion(1.0, -0.15), "0 °C taken as 273 K"))
    elif (x.values[problem.data.used] % 1 == 0).all():
        words = f"each {x.name} 0.15 K higher, as 298 stands for 298.15"
        yield _Reading(model, prior, _Unit(Conversion(1.0, 0.15), words))


def _is_the_tables_scale(case: Case, reading: _Reading) -> bool:
    """Tell whether a reading only undoes our own conversion of the table from °C to kelvin."""
    problem = case.fit.problem
    was_converted = problem.data.x.as_printed.unit == "degC" and problem.model.absolute_temperature
    changes_nothing_else = reading.model is problem.model and not reading.y.words
    return was_converted and reading.is_in_celsius and changes_nothing_else


def _units(name: str, unit: str, values: Array) -> list[_Unit]:
    """List a variable's own unit, and then the others that authors use for it."""
    if pressures := _conversions(unit, thresholds.PRIOR_OF_PRESSURE_UNIT):
        highest = pressures["Pa"](values.max())
        found = [
            _Unit(c, f"{name} in {k}", _prior_of_pressure(k, highest)) for k, c in pressures.items()
        ]
    else:
        scales = _conversions(unit, ["K", "degC"])
        prior = thresholds.OTHER_SCALE_FACTOR
        found = [_Unit(c, f"{name} in {k.replace('deg', '°')}", prior) for k, c in scales.items()]
        if unit not in scales:
            found += _multiples(name, unit)
    found = [other for other in found if other.change != Conversion()]
    total = sum(other.prior for other in found)
    return [_Unit(), *(replace(other, prior=other.prior / total) for other in found)]


def _prior_of_pressure(unit: str, highest_in_pascal: float) -> float:
    prior = thresholds.PRIOR_OF_PRESSURE_UNIT[unit]
    if highest_in_pascal < thresholds.HIGH_PRESSURE_UNITS.get(unit, -np.inf):
        return prior * thresholds.UNIT_OUT_OF_PLACE_FACTOR
    return prior


def _multiples(name: str, unit: str) -> list[_Unit]:
    """Return powers of ten of a unit, and the same with calories for joules or the reverse."""
    found = [_Unit(Conversion(10.0**k), f"{name} multiplied by 1e{k}") for k in _POWERS_OF_TEN]
    for one, other in (("J", "cal"), ("cal", "J")):
        swapped = _conversions(unit, [unit.replace(one, other)])
        found += [_Unit(change, f"{name} in {text}") for text, change in swapped.items()]
    return found


def _conversions(unit: str, targets: Iterable[str]) -> dict[str, Conversion]:
    try:
        return {target: conversion(unit, target) for target in targets} if unit else {}
    except InputError:
        return {}


def _values(matches: Matches, reading: _Reading) -> dict[str, float]:
    """Return the printed values, and the other fixed ones in the reading's units."""
    given = matches.refits.given
    problem, changes = given.method.problem, {"{y}": reading.y.change}
    if problem.model.temperatures or reading.x.change.factor != 1:  # Antoine's C is no temperature
        changes["{x}"] = reading.x.change
    values = {name: given.refit.values[name] for name in problem.adjustments}
    for name, value in problem.fixed_values.items():
        values[name] = changes.get(problem.model.parameters.get(name, ""), Conversion())(value)
    return {name: np.float64(v) for name, v in (values | matches.case.printed.values).items()}


def _completed(method: Method, values: dict[str, float]) -> dict[str, float] | None:
    """Fit the parameters that have no value."""
    found = method.fixing(values).solve(None)
    return found.refit.values if found else None


def _deviation(matches: Matches, few: Method, reading: _Reading) -> float:
    values = _values(matches, reading)
    problem = _as_read(few.problem, reading, values)
    p = values if {*problem.parameters} <= {*values} else _completed(few.on(problem), values)
    return mean_relative_deviation(problem, p) if p else np.inf


def _as_read(problem: Problem, reading: _Reading, values: dict[str, float]) -> Problem:
    x, y, model = reading.x.change, reading.y.change, copy.copy(reading.model)
    model.absolute_temperature = False  # so that a temperature in °C may be negative

    def converted(c: Constraint) -> Constraint:
        value = y(c.value) if c.kind == "anchor" else c.value * y.factor / x.factor
        return replace(c, x=x(nominal(c.x)), value=value)

    return problem.changed(
        model=model,
        x=x(problem.xs),
        y=y(problem.ys),
        sigma=None if problem.sigma is None else problem.sigma * y.factor,
        fixed={name: values[name] for name in problem.fixed},
        constraints=[converted(constraint) for constraint in problem.constraints],
        start={},
        bounds={},
    )


def _describe(case: Case, reading: _Reading, in_celsius: bool, outcome: str) -> Diagnosis:
    own, model, parts = case.fit.problem.model, reading.model, [reading.y.words, reading.x.words]
    if model is not own:
        name = "" if model.name == own.name else f" ({model.name})"
        parts.insert(0, f"the equation {model.equation}{name}")
    advice = Message("If the paper writes the equation in °C, say so with {}.", CELSIUS)
    summary = f"With {joined(filter(None, parts))}, {outcome}."
    return Diagnosis(reading.kind, summary, advice=advice if in_celsius else "")
