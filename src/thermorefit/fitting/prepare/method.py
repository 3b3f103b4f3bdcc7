"""The options that say how to fit: fixed parameters, starts, bounds, an anchor and a slope."""

import copy
from collections.abc import Collection
from dataclasses import replace

import numpy as np

from thermorefit.data.units import quotient
from thermorefit.digits import amount
from thermorefit.errors import InputError, suggest
from thermorefit.fitting.prepare.given import (
    COLUMN_UNIT,
    SCALES,
    interval,
    number,
    refuse_other_zero,
    refuse_temperature,
)
from thermorefit.fitting.problem import Constraint, Problem
from thermorefit.fitting.spec import Given, Spec
from thermorefit.messages import Message, Option, join
from thermorefit.models import Model
from thermorefit.uncertain import Number, nominal, uncertainty


def apply(problem: Problem, degree: float) -> Problem:
    """Return the problem with its spec's method, and with notes on what was decided for them.

    A bare slope is per `degree` of the unit of x.
    """
    model, spec = problem.model, problem.spec
    x_unit, y_unit = problem.data.x.unit, problem.data.y.unit
    fixed, start, bounds = _of_parameters(problem)
    constraints = []
    if spec.anchor:
        at = number(spec.anchor[0], x_unit, Option("anchor"))
        value = number(spec.anchor[1], y_unit, Option("anchor"))
        if has_reference_point(model) and not {"T0", "p0"} & {*fixed} and not spec.anchor_weighted:
            fixed |= {"T0": at, "p0": value}
        else:
            constraints.append(Constraint("anchor", at, value, spec.anchor_weighted))
    if spec.slope is not None:
        reference = fixed.get("T0") if has_reference_point(model) else None
        default = constraints[0].x if constraints else reference
        constraints.append(_slope(spec, default, x_unit, y_unit, degree))
    elif spec.slope_at is not None or spec.slope_weighted:
        raise InputError(
            Message("{} and {} need a slope.", Option("slope_at"), Option("slope_weighted")),
            advice=Message("Give it with {}.", Option("slope", "S")),
        )
    fixed = {**problem.fixed, **fixed}
    problem = replace(problem, fixed=fixed, start=start, bounds=bounds, constraints=constraints)
    problem = _with_reference_point(problem)
    _require_held(problem)
    return problem


def has_reference_point(model: Model) -> bool:
    """Tell whether the curve passes through its own parameters (T0, p0)."""
    return "T0" in model.held and "p0" in model.parameters


def defaults(problem: Problem, fixed: Collection[str] = ()) -> dict[str, Number]:
    """Return the customary value of each held parameter that has one and is not `fixed`."""
    found = {}
    for name, default in problem.model.defaults.items():
        if name in fixed:
            continue
        if not problem.unit(name):
            raise InputError(
                f"{name} is {default} by default, but the table has no unit to convert it to.",
                advice=Message(
                    "Give one with {}, or give {}", COLUMN_UNIT, Option("fix", "...", item=name)
                ),
            )
        found[name] = number(default, problem.unit(name), Option("fix", item=name))
    return found


def _of_parameters(
    problem: Problem,
) -> tuple[dict[str, Number], dict[str, float], dict[str, tuple[float, float]]]:
    """Return the fixed values, the starts and the bounds, in the units of the fit."""
    model, spec, x_unit = problem.model, problem.spec, problem.data.x.unit

    def unit(name: str, option: Option, *givens: Given | None) -> str:
        if name not in model.parameters:
            known = suggest(name, model.parameters)
            raise InputError(
                Message(
                    "{model} has no parameter '{parameter}'.", model=model.name, parameter=name
                ),
                advice=known,
                subject=option,
            )
        own = problem.unit(name)
        if spec.expr and not own and x_unit in SCALES:
            refuse_temperature(givens, x_unit, replace(option, item=name))
        if name not in (*model.temperatures, "T0", "Tc"):
            refuse_other_zero(givens, own, replace(option, item=name))
        return own

    fixed = {
        k: number(v, unit(k, Option("fix"), v), Option("fix", item=k)) for k, v in spec.fix.items()
    }
    fixed |= defaults(problem, fixed)
    start = {
        k: number(v, unit(k, Option("start"), v), Option("start", item=k))
        for k, v in spec.start.items()
    }
    bounds = {
        name: interval(ends, unit(name, Option("bounds"), *ends), Option("bounds", item=name))
        for name, ends in spec.bounds.items()
    }
    if both := [name for name in fixed if name in start or name in bounds]:
        raise InputError(
            Message(
                "{parameter} is fixed, so it takes no {} or {}.",
                Option("start"),
                Option("bounds"),
                parameter=both[0],
            ),
            advice="Drop one.",
        )
    return fixed, {name: nominal(value) for name, value in start.items()}, bounds


def _slope(spec: Spec, at: Number | None, x_unit: str, y_unit: str, degree: float) -> Constraint:
    assert spec.slope is not None
    if spec.slope_at is not None:
        at = number(spec.slope_at, x_unit, Option("slope_at"))
    if at is None:
        raise InputError(
            Message(
                "say where the curve has this slope, with {} or {} (or, for simon-glatzel, {}).",
                Option("slope_at", "X"),
                Option("anchor"),
                Option("fix", "...", item="T0"),
            ),
            subject=Option("slope"),
        )
    unit = quotient(y_unit, x_unit)
    value = number(spec.slope, unit, Option("slope"), difference=True, bare=1 / degree)
    if spec.slope_weighted and not uncertainty(value):
        raise InputError(
            Message(
                "{} needs the slope's uncertainty, as in {}.",
                Option("slope_weighted"),
                Option("slope", "1.56±0.03"),
            )
        )
    return Constraint("slope", at, value, spec.slope_weighted)


def _with_reference_point(problem: Problem) -> Problem:
    """Supply a T0 that was not given. Any point of the curve serves, and gives the same curve."""
    model = problem.model
    if not has_reference_point(model) or "p0" in model.held or "T0" in problem.fixed:
        return problem
    if "p0" in problem.fixed:  # then the data do determine T0: it is where the curve meets p0
        freed = copy.copy(model)
        freed.held = ()
        nearest = problem.xs[np.abs(problem.ys - problem.fixed_values["p0"]).argmin()]
        return problem.changed(model=freed, start={"T0": nearest, **problem.start})
    T0 = problem.start.get("T0", float(problem.xs.min()))
    note = Message(
        "T0 is held at {T0}, {}, and p0 is fitted: any T0 gives the same curve. To pass through a "
        "triple point, give {} and {}; to find where the curve meets a pressure, the latter alone.",
        "its start" if "T0" in problem.start else "the lowest temperature",
        Option("fix", "...", item="T0"),
        Option("fix", "...", item="p0"),
        T0=amount(T0, "K"),
    )
    fixed = {**problem.fixed, "T0": T0}
    return replace(problem, fixed=fixed, notes=(*problem.notes, note), is_reference_point_ours=True)


def _require_held(problem: Problem) -> None:
    if lacking := [name for name in problem.model.held if name not in problem.fixed]:
        wanted = join((Option("fix", "...", item=name) for name in lacking), " and ")
        cause = "{model} needs {parameter}, which the data alone cannot determine."
        raise InputError(
            Message(cause, model=problem.model.name, parameter=", ".join(lacking)),
            advice=Message("Give {} with {}", "them" if len(lacking) > 1 else "it", wanted),
        )
