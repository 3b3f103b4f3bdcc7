"""The report that ``thermorefit fit`` prints."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.record import SavedSource
from thermorefit.data.dataset import Dataset
from thermorefit.data.units import heading, quotient
from thermorefit.diagnosis import Diagnosis
from thermorefit.digits import amount, beside, concise, two_digits
from thermorefit.fitting import enthalpy
from thermorefit.fitting.block import KINDS, Adjustment, Block
from thermorefit.fitting.points import other_keys
from thermorefit.fitting.predictions import spans
from thermorefit.fitting.problem import Constraint, Problem
from thermorefit.fitting.ranking import Candidate
from thermorefit.fitting.simulation import Simulation
from thermorefit.messages import FrontEnd, Option, Text, spell
from thermorefit.models.derived.integral import Integral
from thermorefit.output.sources import source_table
from thermorefit.output.terminal.layout import grid, hanging, labelled, paragraphs
from thermorefit.prose import as_clause, joined, printable
from thermorefit.uncertain import Number, components, effects, nominal, uncertainty

_MOST_CORRELATED = 8  # parameters, whose correlations still fit a line
_CLOSE = 2  # in AICc, within which the data do not choose between two models


def as_text(assessment: Assessment, front_end: FrontEnd) -> str:
    """Return the report: what was fitted and how, the result, and then any reason for care."""
    model = assessment.fit.problem.model
    blocks = [
        [printable(f"{model.name}: {model.equation}")],
        labelled(method_of(assessment.problem)),
        _parameters(assessment),
        labelled(_quality(assessment, front_end)),
        *asked_for(assessment, front_end),
        diagnoses("Observations", assessment.observations, front_end),
        warning_lines(assessment.warnings, front_end),
        remarks("Note: ", assessment.notes, front_end),
    ]
    return paragraphs(blocks)


def diagnoses(title: str, found: Sequence[Diagnosis], front_end: FrontEnd) -> list[str]:
    """List findings of the review, each beside its kind."""
    width = max((len(finding.kind) for finding in found), default=0) + 3
    lines = [line for f in found for line in remarks(f"  {f.kind:{width}}", [f.text], front_end)]
    return [title, *lines] if lines else []


def warning_lines(found: Iterable[Diagnosis], front_end: FrontEnd, indent: str = "") -> list[str]:
    return remarks(f"{indent}Warning: ", (each.whole for each in found), front_end)


def remarks(lead: str, texts: Iterable[Text], front_end: FrontEnd) -> list[str]:
    """Give each text a paragraph that hangs from the same `lead`."""
    return [line for text in texts for line in hanging(lead, spell(text, front_end))]


def method_of(problem: Problem) -> dict[str, str]:
    """Say what was fitted and how, under a label for each fact."""
    data, y = problem.data, problem.data.y
    n, offered = len(problem.ys), sum(map(len, problem.datasets))
    ranges = (
        f"{column.name} from {low:.10g} to {amount(high, column.unit)}"
        for column, (low, high) in zip(data.variables, spans(problem), strict=True)
    )
    facts = {
        "Data": f"{heading(y.name, y.unit)} against "
        f"{joined(heading(column.name, column.unit) for column in data.variables)}, "
        f"from {data.citation or data.file}",
        **{b.kind.capitalize(): _property(b) for b in problem.blocks if b is not problem.direct},
        "Rows": f"{n}{f' of {offered}' * (n < offered)}, {', '.join(ranges)}",
        "Left out": "; ".join(
            f"{each.where(rows)} ({why})"
            for each in problem.datasets
            for why, rows in each.left_out.items()
        ),
        "Weighting": problem.weighting,
    }
    for kind in KINDS:
        facts[kind.title()] = "; ".join(
            f"{stated(problem.fixed[name], problem.unit(name))} {_effect(each, problem)}"
            for name, each in problem.adjustments.items()
            if each.kind == kind and name in problem.fixed
        )
    return facts | {c.kind.title(): _constraint(c, problem) for c in problem.constraints}


def _property(block: Block) -> str:
    """Say what a table holds, as in ``H/J from T = 298.15 K, in drop.csv``."""
    data, start = block.dataset, ""
    if isinstance(block.model, Integral):
        start = f" from {data.x.name} = {amount(block.model.start, data.x.unit)}"
    return f"{heading(data.y.name, data.y.unit)}{start}, in {data.file}"


def _effect(adjustment: Adjustment, problem: Problem) -> str:
    """Say what an adjustment does, as in ``added to T of Lahr``."""
    data = problem.data_of(adjustment)
    column = data.x if adjustment.kind == "shift" else data.y
    verb = "multiplies" if adjustment.kind == "scale" else "added to"
    return f"{verb} {column.name}" + f" of {adjustment.source}" * (adjustment.source is not None)


def _constraint(constraint: Constraint, problem: Problem) -> str:
    x, y = problem.data.x, problem.data.y
    unit = quotient(y.unit, x.unit) if constraint.kind == "slope" else y.unit
    how = "counted as one more observation" if constraint.weighted else "met exactly"
    return f"{stated(constraint.value, unit)} at {stated(constraint.x, x.unit)}, {how}"


def stated(value: Number, unit: str) -> str:
    """Write a value with its uncertainty in parentheses, and its unit."""
    return f"{concise(nominal(value), uncertainty(value))} {unit}".strip()


def _parameters(assessment: Assessment) -> list[str]:
    fit = assessment.fit
    shown = [
        name
        for name in fit.problem.free
        if name in assessment.written and uncertainty(fit.parameters[name])
    ]
    correlations = _correlations(assessment, shown)
    rows = []
    for name, text in assessment.written.items():
        u, unit = uncertainty(fit.parameters[name]), assessment.problem.unit(name)
        fixed = "fixed" if name in fit.problem.fixed else ""
        rows.append(
            (name, text, two_digits(u) if u else "", unit, fixed, correlations.get(name, ""))
        )
    header = "Correlation with " + ", ".join(shown[:-1])
    return grid(("Parameter", "Value", "Uncertainty", "Unit", "", header), rows, "<..<<<")


def _correlations(assessment: Assessment, names: list[str]) -> dict[str, str]:
    if len(names) > _MOST_CORRELATED:
        return {}
    parameters = assessment.fit.parameters
    shares = effects([parameters[name] / uncertainty(parameters[name]) for name in names])
    r = shares @ shares.T
    return {name: " ".join(f"{r[i, j]:7.4f}" for j in range(i)) for i, name in enumerate(names)}


def _quality(assessment: Assessment, front_end: FrontEnd) -> dict[str, str]:
    fit = assessment.fit
    freedom = f"{fit.dof} degree{'s' * (fit.dof != 1)} of freedom"
    known = fit.problem.sigma is not None
    basis = "the stated σ, not rescaled" if known else f"the scatter of the rows ({freedom})"
    reduced = f", or {fit.chi_square / fit.dof:.3g} for each" if fit.dof else ""
    slope_unit = quotient(assessment.problem.data.y.unit, assessment.problem.data.x.unit)
    return {
        "Uncertainties": f"standard (k = 1), from {basis}{_other_sources(assessment, front_end)}",
        f"Without {Option('slope').spelled(front_end)}": ""
        if assessment.free_slope is None
        else f"the rows alone give a slope of {stated(assessment.free_slope, slope_unit)} there",
        "Deviations": _deviations(assessment),
        "χ²": f"{fit.chi_square:.4g} for {freedom}{reduced}" * known,
    }


def _other_sources(assessment: Assessment, front_end: FrontEnd) -> str:
    """Name the inputs beside the rows that add to the uncertainty, each with its largest share."""
    fit, largest = assessment.fit, dict[Option, tuple[float, str]]()
    for name in fit.problem.free:
        parameter, fractions = fit.parameters[name], defaultdict[Option, float](float)
        for source, variance in components(parameter).items():
            if source.option:
                fractions[source.option] += variance / uncertainty(parameter) ** 2
        for option, fraction in fractions.items():
            largest[option] = max(largest.get(option, (0.0, name)), (fraction, name))
    return "".join(
        f"; from {option.spelled(front_end)} ({100 * fraction:.0f} % of the variance of {name})"
        for option, (fraction, name) in largest.items()
    )


def _deviations(assessment: Assessment) -> str:
    problem, fit = assessment.problem, assessment.fit
    deviations, rms, unit = fit.residuals[problem.direct_rows], fit.rms, problem.data.y.unit
    if fit.problem.residuals != "absolute":
        deviations, unit = 100 * deviations / np.abs(fit.fitted[problem.direct_rows]), "%"
        rms = math.sqrt(np.mean(deviations**2))
    worst = int(np.abs(deviations).argmax())
    sizes = [f"{two_digits(size)} {unit}".strip() for size in (rms, deviations[worst])]
    row = problem.row_name(problem.direct_rows.start + worst)
    return f"rms {sizes[0]}; the largest is {sizes[1]}, on {row}"


def asked_for(assessment: Assessment, front_end: FrontEnd) -> Iterator[list[str]]:
    """Yield the lines of each part."""
    problem = assessment.problem
    if fitted := [name for name in problem.adjustments if name not in problem.fixed]:
        yield _adjustments(assessment, fitted)
    if assessment.weights is not None:
        yield _weights(assessment.weights)
    yield from map(_simulation, assessment.simulations)
    if assessment.sources is not None:
        yield _sources(problem, assessment.sources)
    if assessment.predicted is not None:
        yield ["Predictions", *_points(assessment.predicted, problem.data, "x", "y")]
    if assessment.solved is not None:
        yield ["Solutions", *_points(assessment.solved, problem.data, "y", "x")]
    if assessment.enthalpies is not None:
        yield _enthalpies(problem, assessment.enthalpies)
    if (ranking := assessment.ranking(front_end)) is not None:
        yield _ranking(problem, ranking) + _not_fitted(assessment.candidates, front_end)


def _adjustments(assessment: Assessment, names: list[str]) -> list[str]:
    problem, rows = assessment.problem, []
    for name in names:
        each, number = problem.adjustments[name], assessment.fit.parameters[name]
        value, u = nominal(number), uncertainty(number)
        unseen = abs(value - each.neutral) < assessment.fit.coverage_factor * u
        sizes = beside(value, u), two_digits(u), problem.unit(name)
        rows.append(
            (each.kind, *sizes, _effect(each, problem), f"could be {each.neutral:g}" * unseen)
        )
    header = ("", "Value", "Uncertainty", "Unit", "", "")
    return ["Fitted to bring sources onto the curve", *grid(header, rows, "<..<<<")]


def _weights(weights: pd.DataFrame) -> list[str]:
    rows = [
        (
            t.table,
            str(t.n_points),
            *map(two_digits, (t.rms, t.sigma)),
            t.unit,
            two_digits(t.sigma_percent),
            f"{100 * t.weight:.0f} %",
        )
        for t in weights.itertuples()
    ]
    return [
        "Weight of each table (its share in determining the parameters)",
        *grid(("Table", "Rows", "rms", "Typical σ", "Unit", "σ/%", "Weight"), rows, "<>..<.>"),
    ]


def _enthalpies(problem: Problem, frame: pd.DataFrame) -> list[str]:
    x, z = problem.data.x, frame.delta_z[0]
    rows = [
        (
            f"{h.x:.10g}",
            beside(h.value, h.stderr),
            two_digits(h.stderr),
            "" if math.isnan(h.spread) else two_digits(h.spread),
            "outside the data" * h.extrapolated,
        )
        for h in frame.itertuples()
    ]
    header = (heading(x.name, x.unit), heading("ΔH", enthalpy.UNIT), "Uncertainty", "Spread", "")
    each = {
        f"At {amount(h.x, x.unit)}": "no other equation fits the rows as well, to compare with"
        if len(h.equations) < 2
        else ", ".join(
            f"{k} {beside(v, max(h.stderr, h.spread / 10))}" for k, v in h.equations.items()
        )
        for h in frame[frame.extrapolated].itertuples()
    }
    return [
        "Enthalpies of vaporization or sublimation, R T² ΔZ d ln p/dT, "
        + ("for an ideal gas (ΔZ = 1)" if z == 1 else f"with ΔZ = {z:g}"),
        *grid(header, rows, "....<"),
        *(["Beyond the rows, by each equation that fits them", *labelled(each)] if each else []),
    ]


def _simulation(simulation: Simulation) -> list[str]:
    rows = [
        (
            name,
            two_digits(s.u),
            *(beside(end, s.u) for end in (s.low, s.high)),
            two_digits(s.linear_u),
            *(beside(end, s.u) for end in (s.linear_low, s.linear_high)),
        )
        for name, s in simulation.parameters.items()
    ]
    title = (
        f"{simulation.method.replace('-', ' ').title()}: {simulation.replicates} replicates, "
        f"seed {simulation.seed}, {simulation.failed or 'none'} failed"
        + f", {simulation.incomplete} fitted without a row"
        * bool(simulation.incomplete)
    )
    ends = "95 % from", "to"
    return [title, *grid(("Parameter", "Uncertainty", *ends, "Linear", *ends), rows, "<......")]


def _sources(problem: Problem, sources: pd.DataFrame) -> list[str]:
    x, each = problem.data.x, [SavedSource(**row) for row in sources.to_dict("records")]
    table = source_table(each, heading(x.name, x.unit), problem.data.y.unit)
    return [table.title, *grid(table.header, table.rows, table.align)]


def _points(frame: pd.DataFrame, data: Dataset, at: str, to: str) -> list[str]:
    given, found, keys = getattr(data, at), getattr(data, to), [at, *other_keys(data)]
    rows = [
        (
            *(f"{p[key]:.10g}" for key in keys),
            beside(p[to], p["stderr"]),
            two_digits(p["stderr"]),
            beside(p["low"], p["stderr"]),
            beside(p["high"], p["stderr"]),
            f"{p['slope']:.5g}" if "slope" in p else "",
            two_digits(p["slope_stderr"]) if math.isfinite(p.get("slope_stderr", math.nan)) else "",
            "outside the data" * p["extrapolated"],
        )
        for p in frame.to_dict("records")
    ]
    names = [heading(column.name, column.unit) for column in (given, *data.others, found)]
    slope = heading("Slope", quotient(found.unit, given.unit))
    return grid(
        (*names, "Uncertainty", "95 % from", "to", slope, "±", ""),
        rows,
        "." * len(names) + ".....<",
    )


def _ranking(problem: Problem, ranking: pd.DataFrame) -> list[str]:
    fitted = ranking[ranking.failure == ""]
    misfit, sizes = _misfits(problem, fitted)
    rows = [
        (
            " or ".join([c.model, *c.same_as]),
            str(c.n_parameters),
            f"{size:.0f}" if 1e3 <= size < 1e7 else f"{size:#.4g}",
            "too few rows" if math.isnan(c.delta_aicc) else f"{c.delta_aicc:.1f}",
            "the fit above" * (c.model == problem.model.name),
        )
        for c, size in zip(fitted.itertuples(), sizes, strict=True)
    ]
    header = ("Model", "Parameters", misfit, "ΔAICc", "")
    return [
        f"Models, the best first (within {_CLOSE} in ΔAICc, the data do not choose)",
        *grid(header, rows, "<>>><"),
    ]


def _not_fitted(candidates: Sequence[Candidate], front_end: FrontEnd) -> list[str]:
    models: dict[str, list[str]] = {}
    for each in candidates:
        if each.failure:
            models.setdefault(spell(each.failure.cause, front_end), []).append(each.name)
    texts = (f"{', '.join(names)} ({as_clause(cause)})" for cause, names in models.items())
    return remarks("  Not fitted: ", texts, front_end)


def _misfits(problem: Problem, ranking: pd.DataFrame) -> tuple[str, pd.Series]:
    """Return a heading and a measure of what each fit has minimised."""
    if problem.sigma is not None or problem.sigma_x is not None:
        return "χ²", ranking.chi_square
    if problem.residuals == "absolute":
        return heading("rms", problem.data.y.unit), ranking.rms
    return "rms/%", 100 * (ranking.chi_square / len(problem.ys)) ** 0.5
