"""From a dataset, a spec and published values to a case for the referee."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

import numpy as np

from thermorefit import uncertain
from thermorefit.data.dataset import Dataset, Scalar
from thermorefit.data.numbers import parse_quantity
from thermorefit.data.tables.table import Table
from thermorefit.data.units import Conversion, conversion
from thermorefit.digits import amount
from thermorefit.errors import FitError, InputError, ThermorefitError, concerning, suggest
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.objective import Objective
from thermorefit.fitting.prepare import choose_model, prepare
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.problem import Constraint, Problem
from thermorefit.fitting.solve import solve
from thermorefit.fitting.solve.symmetry import nearest_equivalent
from thermorefit.fitting.spec import Given, Spec
from thermorefit.messages import Option
from thermorefit.models import Model, Values
from thermorefit.review.case import Case
from thermorefit.review.derived import Derived
from thermorefit.review.miss import stated_accuracy
from thermorefit.review.printed import Coefficient, PrintedSet
from thermorefit.review.refits import SAME_MINIMUM, bare, refit
from thermorefit.review.rounding import rounding_of
from thermorefit.review.slips import slips
from thermorefit.review.verdicts import COVERAGE_FACTOR
from thermorefit.uncertain import Number, nominal

_NEAR = 0.1  # of the mean size of y: a curve this near the rows is no accident
_ROWS = 50


def read_case(source: Table | Dataset, spec: Spec, published: Mapping[str, Given]) -> Case:
    """Fit the table, with no help from the published values, and set those beside the fit."""
    require_named_model(spec)
    if spec.tolerance is not None and not spec.independent:
        raise InputError("--tolerance is for a curve fitted to other data. Add --independent.")
    model = choose_model(spec)
    if _is_in_celsius(model, published):
        spec = replace(spec, celsius=True)
    inputs = {*model.held, *(model.reference_point or ())}
    held = {name: value for name, value in published.items() if name in inputs}
    for name, value in held.items():  # so that an error names the flag that was used
        _coefficient(name, value, None)
    anchor = spec.anchor if {*(model.reference_point or [None])} <= {*held} else None
    own = replace(spec, fix=held | dict(spec.fix), anchor=None if anchor else spec.anchor)
    problem = prepare(source, own)
    _require_known(problem.model, published)
    names = sorted(published, key=lambda name: [*model.parameters, name].index(name))
    printed = {name: _coefficient(name, published[name], problem) for name in names}
    points = _contested(problem, spec, printed)
    if points:
        fix = {name: published.get(name, value) for name, value in own.fix.items()}
        problem = prepare(source, replace(own, fix=fix))
    else:
        printed = {name: c for name, c in printed.items() if name not in spec.fix}
    if anchor:
        x, y = problem.data.x, problem.data.y
        at, value = (
            number(anchor[0], x.unit, Option("anchor")),
            number(anchor[1], y.unit, Option("anchor")),
        )
        points.append(Constraint("anchor", at, value))
    if not problem.free:
        raise InputError("every parameter is fixed, so there is no fit to check. Drop a --fix.")
    if printed.keys() <= problem.fixed.keys():
        raise InputError(
            "there is nothing to check. Give a fitted coefficient as it is printed, as in "
            f"--published {problem.free[0]}=..."
        )
    fit = _fit_beside(source, problem, PrintedSet(printed))
    for name, each in printed.items():
        if each.derived and np.isnan(each.derived.value(problem.model, fit.values)):
            raise InputError(f"--published {name}: the curve of the rows has no such point.")
    case = case_of(fit, PrintedSet(printed), points, stated=spec.residuals is not None)
    undetermined = [k for k in problem.free if k in fit.problem.fixed and printed[k].value]
    return replace(case, undetermined=undetermined)


def require_named_model(spec: Spec) -> None:
    if spec.model == "auto":
        raise InputError("check needs the equation that was published. Name it, in place of auto.")


def case_of(
    fit: Fit, printed: PrintedSet, points: Sequence[Constraint] = (), *, stated: bool | None = None
) -> Case:
    """Set some or all printed coefficients beside a fit.

    `stated` is by default what the fit's spec says.
    """
    spec = fit.problem.spec
    if stated is None:
        stated = spec.residuals is not None and not spec.assumed
    if zeros := _terms_left_out(fit.posed, printed):
        with suppress(ThermorefitError):
            fit = solve(_holding(fit.posed, printed, zeros), fit.label)
    objective = Objective(_as_the_authors_held(fit.problem), fit.values, fit.objective.scale)
    judged = replace(
        fit, objective=objective, original=fit.original and _as_the_authors_held(fit.original)
    )
    return Case(judged, printed, rounding_of(judged), stated, points)


def _terms_left_out(problem: Problem, printed: PrintedSet) -> list[str]:
    """Return the parameters that are printed as a bare 0, unless that is all that is printed."""
    free = printed.only(problem.free).coefficients
    zeros = [name for name, coefficient in free.items() if coefficient.is_bare_zero]
    return zeros if len(zeros) < len(printed.values.keys() - problem.fixed.keys()) else []


def _holding(problem: Problem, printed: PrintedSet, names: Sequence[str]) -> Problem:
    return replace(
        problem,
        fixed={**problem.fixed, **{name: float(printed.values[name]) for name in names}},
        start={name: value for name, value in problem.start.items() if name not in names},
        bounds={name: ends for name, ends in problem.bounds.items() if name not in names},
    )


def _as_the_authors_held(problem: Problem) -> Problem:
    """Take a value that is written out as exact, but for a slope, which is seldom round."""
    spec = problem.spec

    def exact(value: Number, given: Given | None) -> Number:
        written_out = isinstance(given, Scalar) and given.written_out
        return uncertain.restated(value, nominal(value)) if written_out else value

    def held(c: Constraint) -> Constraint:
        if c.kind == "anchor":
            return replace(c, value=exact(c.value, spec.anchor[1] if spec.anchor else None))
        if (
            not isinstance(spec.slope, str)
            or not (given := parse_quantity(spec.slope)).printed.value
        ):
            return c
        share = 0.0 if given.exact else given.printed.half_digit / given.printed.value
        return replace(
            c, value=c.value + uncertain.rounded(0.0, abs(share * nominal(c.value)), "slope")
        )

    shifts: Mapping[Any, Any] = (
        spec.shift if isinstance(spec.shift, Mapping) else {None: spec.shift}
    )
    given = {k: shifts.get(each.source) for k, each in problem.adjustments.items()} | {**spec.fix}
    fixed = {name: exact(value, given.get(name)) for name, value in problem.fixed.items()}
    return replace(problem, fixed=fixed, constraints=[held(c) for c in problem.constraints])


def _fit_beside(source: Table | Dataset, problem: Problem, printed: PrintedSet) -> Fit:
    """Fit a table. If neither that nor any alternative can be done, the first error stands."""
    problem = _holding(problem, printed, _terms_left_out(problem, printed))
    if len(problem.ys) == 1 and (accuracy := stated_accuracy(problem)) is not None:
        problem = problem.changed(sigma=accuracy / COVERAGE_FACTOR)  # a lone row has no scatter
    try:
        return _labelled_alike(solve(problem), printed)
    except ThermorefitError as error:
        for other in _alternatives(source, problem, printed, error):
            with suppress(ThermorefitError):
                return _labelled_alike(solve(other), printed)
        raise


def _labelled_alike(fit: Fit, printed: PrintedSet) -> Fit:
    """Of several sets that give the same best curve, take the one nearest to the paper's."""
    if fit.problem.guesses_well:
        return fit
    theirs, plain = printed.only(fit.problem.free).values, bare(fit)
    with np.errstate(all="ignore"):
        twins = [fit.values, nearest_equivalent(fit.problem, fit.values, theirs)]
    near = refit(plain.problem, twins[1] | theirs)
    if near and near.total <= plain.total * (1 + SAME_MINIMUM):
        twins.append(fit.values | near.values)

    def distance(p: Values) -> float:
        apart = [abs(p[k] - v) / (abs(p[k]) + abs(v)) for k, v in theirs.items() if p[k] != v]
        return round(sum(apart), 2)

    if (twin := min(twins, key=distance)) is fit.values:
        return fit
    return solve(replace(fit.posed, start={name: twin[name] for name in fit.problem.free}))


def _is_in_celsius(model: Model, published: Mapping[str, Given]) -> bool:
    """Tell whether a term that is added to T, as Antoine's C, is given in °C."""
    terms = [name for name in published if model.parameters.get(name) == "{x}"]
    units = [_coefficient(name, published[name], None).printed.unit for name in terms]
    return bool(model.in_celsius()) and not model.temperatures and bool({"degC", "°C"} & {*units})


def _require_known(model: Model, published: Mapping[str, Given]) -> None:
    for name in published:
        if name not in model.parameters and "@" not in name:
            known = suggest(name, model.parameters)
            raise InputError(
                f"{model.name} has no parameter '{name}'. {known}", subject=Option("published")
            )


def _coefficient(name: str, given: Given, problem: Problem | None) -> Coefficient:
    derived = Derived.read(name, problem) if problem and "@" in name else None
    with concerning(Option("published", item=name)):
        quantity = parse_quantity(str(given))
        if not quantity.unit or problem is None:
            return Coefficient(quantity, derived=derived)
        unit = derived.unit if derived else problem.unit(name)
        if not unit:
            raise InputError(f"'{given}' has a unit, but {name} has none here. Drop it.")
        change = conversion(unit, quantity.unit)
        if not derived and problem.model.name != "expr" and name not in problem.model.temperatures:
            change = Conversion(change.factor)  # such as Antoine's B, the same in °C as in K
        return Coefficient(quantity, change, derived)


def _contested(
    problem: Problem, spec: Spec, printed: Mapping[str, Coefficient]
) -> list[Constraint]:
    """Return the point that the user has fixed, if the paper prints another in its place."""
    held = problem.held
    differing = [
        name
        for name, c in printed.items()
        if name in spec.fix and abs(c.value - held[name]) > c.half_digit(c.digits) * (1 + 1e-9)
    ]
    if not differing:
        return []
    model = problem.model
    for x, y in filter(None, [model.reference_point, (model.critical, "pc")]):
        if {*differing} <= {x, y} <= {*held}:
            return [Constraint("anchor", problem.fixed[x], problem.fixed[y])]
    name = differing[0]
    raise InputError(
        f"{name} is fixed at {amount(held[name], problem.unit(name))}, but published as "
        f"{printed[name].number}. Drop one of the two."
    )


def _alternatives(
    source: Table | Dataset, problem: Problem, printed: PrintedSet, error: ThermorefitError
) -> Iterator[Problem]:
    """Yield what may be fitted where the problem as posed cannot be.

    An outlier can leave one method no minimum, and the rows may not determine every parameter.
    """
    if {*problem.parameters} <= {*problem.fixed, *printed.values}:
        yield from _with_a_slip_mended(problem, printed)
    if not isinstance(error, FitError):
        return
    if not problem.spec.residuals and error.kind == "no-convergence":
        yield prepare(source, replace(problem.spec, residuals="log"))
        yield prepare(source, replace(problem.spec, residuals="relative"))
    if not problem.guesses_well:  # our search may have missed the valley that the authors found
        yield replace(problem, start=printed.only(problem.free).values)
    # A constant is seldom a linear parameter, and is printed with fewer digits than a fitted one.
    linear = {*problem.linear, *problem.log_linear}
    names = [name for name in reversed(problem.free) if name in printed.values]
    names.sort(key=lambda name: (name in linear, printed[name].digits))
    most = len(printed.values.keys() - problem.fixed.keys()) - 1
    if most:
        yield from (_holding(problem, printed, [name]) for name in names)
    yield from (_holding(problem, printed, names[:k]) for k in range(2, most + 1))


def _with_a_slip_mended(problem: Problem, printed: PrintedSet) -> Iterator[Problem]:
    """A slip in Tc can put rows above it."""
    few, values = problem.thinned(_ROWS), problem.held | printed.values

    def miss(mended: dict[str, float]) -> float:
        p = {name: np.float64(value) for name, value in (values | mended).items()}
        with np.errstate(all="ignore"):
            gaps = np.abs(few.value(p) - few.ys)
        return float(np.nan_to_num(gaps.mean() / np.abs(few.ys).mean(), nan=np.inf))

    mendings = [
        {name: printed[name].reading(slip.corrected).value}
        for name in printed.values
        if name in problem.fixed
        for slip in slips(printed[name].number)
    ]
    if mendings and miss(best := min(mendings, key=miss)) < min(_NEAR, miss({})):
        yield replace(problem, fixed={**problem.fixed, **best})
