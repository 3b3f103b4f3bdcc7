"""Fitting within a step: its series become a dataset, and take the path that a file takes."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np

from thermorefit import uncertain
from thermorefit.analyses.context import Context
from thermorefit.analyses.results import Correlation, Series
from thermorefit.analyses.workspace import SUSPECT
from thermorefit.assessment.fitting import Assessment, assess
from thermorefit.data.dataset import Dataset, Scalar
from thermorefit.data.selection import EMPTY
from thermorefit.data.yaml import located
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.errors import InputError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.prepare import prepare
from thermorefit.fitting.solve import solve
from thermorefit.fitting.spec import Spec
from thermorefit.models import Model, get_model
from thermorefit.uncertain import Array, Number, Numbers


def dataset_of_series(
    model: Model,
    x: Series,
    y: Series,
    sigma: Series | None = None,
    sigma_x: Series | None = None,
    others: Sequence[Series] = (),
) -> Dataset:
    """Match series by their rows' keys. Leave out a row that any excludes, or with no σ."""
    keys = set(x.rows.keys)
    for i, key in enumerate(y.rows.keys):
        if key not in keys:
            raise InputError(f"the row '{key}' has no x to go with it.", y.rows.place(i))
    y, *others = (series.on(x.rows) for series in (y, *others))
    rows = x.rows
    for series in (y, *others):
        rows = rows.excluding(dict(enumerate(series.rows.excluded)))
    of_y, of_x = (None if s is None else s.on(x.rows).column("σ") for s in (sigma, sigma_x))
    for column in filter(None, (of_y, of_x)):
        rows = rows.excluding(
            dict.fromkeys(np.flatnonzero(np.isnan(column.values)).tolist(), EMPTY)
        )
    columns = x.column(model.symbols[0]), y.column(model.symbols[1])
    further = tuple(series.column(f"x{i}") for i, series in enumerate(others, 2))
    return Dataset(*columns, rows, further, of_y, of_x)


def fit_series(model: str, x: Series, y: Series, sigma: Series | None = None, **method: Any) -> Fit:
    """Fit for an analysis's own use, and report nothing. `method` is as for `report_fit`."""
    data, spec = _request(model, x, y, sigma, **method)
    return solve(prepare(data, _without_unusable_cells(data, spec)[0]))


def report_fit(
    ctx: Context,
    member: str,
    model: str,
    x: Series,
    y: Series,
    sigma: Series | None = None,
    **method: Any,
) -> Correlation:
    """Fit by an analysis's own method, which the paper need not have stated, and report it.

    `method` holds fields of `Spec`, but that `fixed` gives numbers in the units of the fit.
    """
    data, spec = _request(model, x, y, sigma, **method)
    with posing(ctx, member, data, spec) as spec:
        assessment = assess(data, spec, label=f"scatter of {ctx.own(member)}")
    return report_assessment(ctx, member, assessment)


@contextmanager
def posing(ctx: Context, member: str, data: Dataset, spec: Spec) -> Iterator[Spec]:
    """Yield the spec to fit by. Any error within names the step's line."""
    spec, unused = _without_unusable_cells(data, spec)
    ctx.pass_on(member, unused)
    with located(ctx.node.place):
        yield spec


def report_assessment(ctx: Context, member: str, assessment: Assessment) -> Correlation:
    """Report a curve, its parameters, `rms`, any fitted adjustments and any simulation."""

    def below(*names: str) -> str:
        return ".".join(filter(None, [member, *names]))

    fit, problem, correlation = assessment.fit, assessment.problem, Correlation.of(assessment)
    ctx.report(member, correlation)
    ctx.pass_on(member, assessment.warnings)
    # The true value of a suspect row is unknown. Three times the rms off, it adds 4/n to the rms.
    unknown = 2 * list(problem.data.rows.excluded).count(SUSPECT) / len(problem.xs)
    rms = _rms(fit) * uncertain.measured(1.0, unknown, "suspect rows")
    ctx.report_value(below("rms"), rms, correlation.y_unit, difference=True)
    adjusted = {k: each for k, each in problem.adjustments.items() if k not in problem.fixed}
    names = {k: ".".join(filter(None, [a.kind, a.source])) for k, a in adjusted.items()}
    for key, each in adjusted.items():
        value, unit = fit.parameters[key], problem.unit(key)
        ctx.report_value(below(names[key]), value, unit, difference=each.kind != "scale")
    for simulation in assessment.simulations:
        method = simulation.method.replace("-", "_")
        for key, spread in simulation.parameters.items():
            for part in ("u", "low", "high"):
                name, value = below(method, names.get(key, key), part), getattr(spread, part)
                difference = part == "u" or key in adjusted
                ctx.report_value(name, value, problem.unit(key), difference=difference)
        ctx.report_value(below(method, "failed"), float(simulation.failed))
    return correlation


def _request(
    name: str,
    x: Series,
    y: Series,
    sigma: Series | None,
    fixed: Mapping[str, Number] | None = None,
    **method: Any,
) -> tuple[Dataset, Spec]:
    model = get_model(name)
    fix = {k: Scalar(value, model.unit(k, x.unit, y.unit)) for k, value in (fixed or {}).items()}
    return dataset_of_series(model, x, y, sigma), Spec(name, fix=fix, assumed=True, **method)


def _without_unusable_cells(data: Dataset, spec: Spec) -> tuple[Spec, list[Diagnosis]]:
    """Do without ± values that `fit` would refuse, and say so: released studies must still run."""
    warnings, used = [], data.used
    for key, of, column in (("sigma", data.y, data.sigma), ("sigma_x", data.x, data.sigma_x)):
        stated = of.spreads[used][np.isfinite(data.x.values + data.y.values)[used]] > 0
        if column or getattr(spec, key) is not None or not stated.any():
            continue
        in_logs = key == "sigma_x" and spec.residuals == "log"
        if in_logs or not (stated.all() or spec.where or spec.exclude or spec.range):
            why = "the residuals are logarithms" if in_logs else "only some of its cells have one"
            warnings.append(
                Diagnosis(
                    WarningKind.UNCERTAINTIES_UNUSED,
                    f"the ± values of {of.name} are not used as weights, as {why}.",
                )
            )
            spec = replace(spec, **{key: "none"})  # type: ignore[arg-type]
    return spec, warnings


def _rms(fit: Fit) -> Number:
    if not fit.rms:
        return 0.0
    residuals = fit.posed.split(fit.residuals)[0]
    return of_residuals(fit, np.array([fit.rms]), residuals[None] / (len(residuals) * fit.rms))[0]


def of_residuals(fit: Fit, values: Array, gradient: Array) -> Numbers:
    """Give statistics of the first block's residuals the uncertainty that they inherit.

    `gradient` is statistics × rows. By it, no row's residual needs an uncertain number of its own.
    """
    problem = replace(fit.posed, blocks=fit.posed.blocks[:1])
    moving = [name for name in problem.parameters if uncertain.is_uncertain(fit.parameters[name])]
    by_input = [
        gradient,
        -gradient * problem.slope(fit.values),
        -gradient @ problem.jacobian(fit.values, moving),
    ]
    inputs = [*problem.y, *problem.x, *(fit.parameters[name] for name in moving)]
    return uncertain.linear(values, np.hstack(by_input), inputs)
