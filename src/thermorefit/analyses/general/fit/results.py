"""What a `fit` step reports beside its curve: each source's deviations, enthalpies, and groups."""

import re

import numpy as np

from thermorefit.analyses.context import Context
from thermorefit.analyses.fits import of_residuals, report_assessment
from thermorefit.analyses.results import Series
from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.data.dataset import Rows
from thermorefit.errors import InputError
from thermorefit.fitting import enthalpy
from thermorefit.messages import Message

_UNFIT_FOR_A_NAME = re.compile(r'[\\/:*?"<>|@\x00-\x1f]')  # of a file, or of a claim


def report_one(ctx: Context, member: str, assessment: Assessment, temperatures: Rows) -> None:
    """Report one fit. `temperatures` name the rows of any enthalpies."""
    report_assessment(ctx, member, assessment)
    series = _by_source(assessment, ctx) | _enthalpies(ctx, member, assessment, temperatures)
    for name, values in series.items():
        ctx.report(f"{member}.{name}".lstrip("."), values)


def report_groups(ctx: Context, groups: Groups, temperatures: Rows) -> None:
    """Report each group under its name. One that fails is named, and its claims need data."""
    members, results = _members([*groups.fitted, *groups.failed]), set[str]()
    for name, assessment in groups.fitted.items():
        n_before = len(ctx.reported)
        report_one(ctx, members[name], assessment, temperatures)
        if groups.failed:
            own = list(ctx.reported)[n_before:]
            results |= {result.removeprefix(ctx.own(members[name])) for result in own}
    for name, why in groups.failed.items():
        ctx.warn("group-failed", Message("there is no fit for '{}': {}", name, why))
        for result in results:
            ctx.lack(members[name] + result, f"rows of '{name}' that determine a fit")
    if point := groups.crossing:
        data = next(iter(groups.fitted.values())).problem.data
        ctx.report_value("crossing.x", point.x, data.x.unit)
        ctx.report_value("crossing.y", point.y, data.y.unit)
        if point.enthalpy is not None:
            ctx.report_value("crossing.enthalpy", point.enthalpy, enthalpy.UNIT)
        ctx.pass_on("crossing", point.warnings)


def member_of(group: str) -> str:
    """Return the name that a group's results have below the step's."""
    return _UNFIT_FOR_A_NAME.sub("_", group).strip(". ") or "_"


def _members(groups: list[str]) -> dict[str, str]:
    named: dict[str, str] = {}
    for group in groups:
        member = member_of(group)
        if named.setdefault(member, group) != group:
            raise InputError(
                f"the results of the groups '{named[member]}' and '{group}' would both be named "
                f"{member}. Rename one."
            )
    return {group: member for member, group in named.items()}


def _by_source(assessment: Assessment, ctx: Context) -> dict[str, Series]:
    """Return each source's bias, AAD and rms deviation, if there are several sources."""
    fit, data = assessment.fit, assessment.problem.data
    if len(set(data.rows.sources)) < 2 or (sources := assessment.sources) is None:
        return {}
    rows, own = Rows.at(list(sources.source), ctx.node.place), fit.problem.direct_rows
    belongs = data.sources[data.used] == sources.source.to_numpy()[:, None]
    averaging = belongs / sources.n_points.to_numpy()[:, None]
    per_cent = np.nan_to_num(100 / np.abs(fit.fitted[own]), posinf=0.0)
    found = {}
    for suffix, unit, factor in (("", data.y.unit, 1.0), ("_percent", "%", per_cent)):
        deviations, rms = factor * fit.residuals[own], sources[f"rms{suffix}"].to_numpy()[:, None]
        for name, column, derivative in (
            ("bias", "mean", 1.0),
            ("aad", "aad", np.sign(deviations)),
            ("rms", "rms", np.nan_to_num(deviations / rms)),
        ):
            values, gradient = sources[column + suffix].to_numpy(), averaging * derivative * factor
            found[f"sources.{name}{suffix}"] = Series(
                of_residuals(fit, values, gradient), unit, rows
            )
    return found


def _enthalpies(ctx: Context, member: str, assessment: Assessment, rows: Rows) -> dict[str, Series]:
    """Return the enthalpies of the curve; in the stepwise pass, of the printed one."""
    asked, frame = assessment.extras, assessment.enthalpies
    if asked.enthalpy_at is None or frame is None:
        return {}
    curve = ctx.curve(ctx.own(member)).curve
    *_, values = enthalpy.at_points(assessment.fit, asked.enthalpy_at, asked.delta_z, curve)
    found = {"enthalpy": Series(values, enthalpy.UNIT, rows, "ΔH")}
    if frame.spread.notna().any():
        found["enthalpy_spread"] = Series(frame.spread.to_numpy(), enthalpy.UNIT, rows)
    return found
