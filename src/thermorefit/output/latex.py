"""A fit as a LaTeX table, which needs no package."""

import math
import re
from itertools import combinations

import numpy as np

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.data.units import grouped
from thermorefit.digits import beside, two_digits
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.predictions import spans
from thermorefit.fitting.problem import Problem
from thermorefit.models import Model
from thermorefit.output.terminal.fit import method_of
from thermorefit.output.typesetting import (
    escaped,
    formula,
    tabular,
    typeset_number,
    typeset_prose,
    typeset_unit,
)
from thermorefit.prose import joined
from thermorefit.uncertain import effects, nominal, uncertainty

_BETWEEN = "\n\\par\\medskip\n"
_PAIRS_ACROSS = 6


def as_latex(result: Assessment | Groups, coverage: float = 1.0) -> str:
    """Return a table environment: the parameters, their correlations, and any sources.

    The uncertainties are multiplied by the factor `coverage`.
    """
    if isinstance(result, Groups):
        caption = _caption_of_groups(result, coverage)
        parts = [_by_group(result, coverage), _correlations_by_group(result)]
    else:
        caption = _caption(result)
        parts = [_parameters(result, coverage), _correlations(result.fit), _sources(result)]
    lines = [
        r"\begin{table}",
        r"\centering",
        f"\\caption{{{caption}}}",
        r"\medskip",
        r"\renewcommand{\arraystretch}{1.2}",
        _BETWEEN.join(filter(None, parts)),
        r"\end{table}",
    ]
    return "\n".join(lines) + "\n"


def _caption(assessment: Assessment) -> str:
    problem, review = assessment.problem, assessment.review
    y, *variables = _variables(problem)
    ranges = [
        f"{variable} from {_cell(f'{low:.8g}')} to {_cell(f'{high:.8g}')}"
        for variable, (low, high) in zip(variables, spans(problem), strict=True)
    ]
    rms = f"{_cell(two_digits(assessment.fit.rms))} {typeset_unit(problem.data.y.unit)}".strip()
    sentences = [
        f"{'Refit' if review else 'Fit'} of {_equation(problem.model)} to "
        f"{len(problem.data.used)} points, with {joined([y, *ranges])}.",
        *_method(problem),
        f"The rms deviation is {rms}.",
    ]
    if review:
        causes = (str(found.finding) for found in review.diagnoses[:1])
        sentences += map(
            typeset_prose, (f"Verdict: {review.verdict}.", str(review.evidence), *causes)
        )
    return " ".join(sentences)


def _caption_of_groups(groups: Groups, coverage: float) -> str:
    first, *rest = (each.problem for each in groups.fitted.values())
    methods = [_method(problem) for problem in rest]
    sentences = [
        f"Fits of {_equation(first.model)} for each {escaped(groups.by)}, "
        f"with {joined(_variables(first))}.",
        *(fact for fact in _method(first) if all(fact in method for method in methods)),
        f"Beneath each value is its {_kind_of_uncertainty(coverage).lower()}.",
    ]
    if point := groups.crossing:
        x, y = (
            f"{_cell(beside(nominal(v), uncertainty(v)))} $\\pm$ "
            f"{_cell(two_digits(coverage * uncertainty(v)))} {typeset_unit(column.unit)}".strip()
            for v, column in ((point.x, first.data.x), (point.y, first.data.y))
        )
        sentences.append(f"The curves cross at {x} and {y}.")
    failed = [f"Not fitted: {escaped(joined(groups.failed))}."] if groups.failed else []
    return " ".join(sentences + failed)


def _variables(problem: Problem) -> list[str]:
    """Name y and then each variable, with its unit."""
    model, data = problem.model, problem.data
    pairs = zip((*model.symbols[::-1], *model.others), (data.y, *data.variables), strict=True)
    return [_variable(symbol, column.name, column.unit) for symbol, column in pairs]


def _method(problem: Problem) -> list[str]:
    facts = {k: v for k, v in method_of(problem).items() if k not in ("Data", "Rows")}
    facts |= {"Equation": problem.model.source, "Data": problem.data.citation}
    return [f"{label}: {typeset_prose(fact)}." for label, fact in facts.items() if fact]


def _equation(model: Model) -> str:
    if model.name == "expr":
        return f"${formula(model.equation)}$"
    parts = model.equation.split(", ") + ["τ = 1 − T/Tc"] * ("τ" in model.equation)
    in_kelvin = re.compile(r"(\d\d) K\b")
    return ", ".join(in_kelvin.sub(r"\1\\,\\mathrm{K}", f"${formula(part)}$") for part in parts)


def estimates(assessment: Assessment) -> dict[str, str]:
    """Write each parameter of the curve, and then any fitted shift, offset or scale."""
    fit, written = assessment.fit, assessment.written
    rest = {name: fit.parameters[name] for name in fit.problem.free if name not in written}
    return written | {name: beside(nominal(v), uncertainty(v)) for name, v in rest.items()}


def _parameters(assessment: Assessment, coverage: float) -> str:
    fit, values = assessment.fit, estimates(assessment)
    columns = {
        "Parameter": [_name(name, fit.problem) for name in values],
        "Value": list(map(_cell, values.values())),
        _kind_of_uncertainty(coverage): [_spread(fit, name, coverage) for name in values],
        "Unit": [typeset_unit(fit.posed.unit(name)) for name in values],
    }
    if assessment.case:
        columns["Published"] = [_published(assessment, name) for name in values]
    return tabular("lrrlr"[: len(columns)], list(columns), zip(*columns.values(), strict=True))


def _published(assessment: Assessment, name: str) -> str:
    theirs = assessment.case.printed.coefficients.get(name) if assessment.case else None
    return (
        f"{_cell(str(theirs.number))} {typeset_unit(theirs.quantity.unit)}".strip()
        if theirs
        else ""
    )


def _spread(fit: Fit, name: str, coverage: float, sign: str = "") -> str:
    u = uncertainty(fit.parameters[name])
    spread = sign + _cell(two_digits(coverage * u)) if u else ""
    return f"{spread} (fixed)".strip() if name in fit.problem.fixed else spread


def _kind_of_uncertainty(k: float) -> str:
    return "Standard uncertainty" if k == 1 else f"Expanded uncertainty ($k = {k:g}$)"


def _by_group(groups: Groups, coverage: float) -> str:
    problem, rows = next(iter(groups.fitted.values())).problem, []
    x, names = problem.data.x, list(problem.model.parameters)
    for group, each in groups.fitted.items():
        span = " to ".join(_cell(f"{end:.6g}") for end in each.problem.span)
        extent = str(len(each.problem.ys)), span, _cell(two_digits(each.fit.rms))
        rows.append((_label(group), *map(_cell, each.written.values()), *extent))
        spreads = (_spread(each.fit, name, coverage, r"$\pm$") for name in names)
        rows.append(("", *spreads, "", "", ""))
        if each.case and each.review:
            printed = (_published(each, name) for name in names)
            rows.append((r"\quad published", *printed, "", each.review.verdict.value, ""))
    header = (
        _label(groups.by),
        *(_name(name, problem) + _over(groups.units[name]) for name in names),
        *("Points", escaped(x.name) + _over(x.unit), f"rms{_over(problem.data.y.unit)}"),
    )
    return tabular(f"l{'r' * len(names)}rlr", header, rows)


def _correlations(fit: Fit) -> str:
    """Return the lower triangle."""
    r = _correlation_cells(fit)
    if not r:
        return ""
    columns, rows = (list(dict.fromkeys(names)) for names in zip(*r, strict=True))
    cells = [(row, *(r.get((column, row), "") for column in columns)) for row in rows]
    return tabular("l" + "r" * len(columns), ("Correlation", *columns), cells)


def _correlations_by_group(groups: Groups) -> str:
    found = {group: _correlation_cells(each.fit) for group, each in groups.fitted.items()}
    pairs = list(dict.fromkeys(pair for r in found.values() for pair in r))
    tables = []
    for start in range(0, len(pairs), _PAIRS_ACROSS):
        some = pairs[start : start + _PAIRS_ACROSS]
        rows = [(_label(group), *(r.get(pair, "") for pair in some)) for group, r in found.items()]
        tables.append(tabular("l" + "r" * len(some), ("Correlation", *map(", ".join, some)), rows))
    return _BETWEEN.join(tables)


def _correlation_cells(fit: Fit) -> dict[tuple[str, str], str]:
    """Write the correlation of each pair of parameters, with digits enough to tell it from 1."""
    own = dict.fromkeys([*fit.problem.model.parameters, *fit.problem.free])
    names = [name for name in own if uncertainty(fit.parameters[name])]
    if len(names) < 2:
        return {}
    shares = effects([fit.parameters[name] / uncertainty(fit.parameters[name]) for name in names])
    r, labels = shares @ shares.T, [_name(name, fit.problem) for name in names]
    gaps = 1 - np.abs(r[np.tril_indices(len(r), -1)])
    decimals = max(3, 1 - math.floor(math.log10(gaps[gaps > 1e-9].min(initial=1))))
    pairs = combinations(range(len(r)), 2)
    return {(labels[i], labels[j]): f"${r[i, j]:z.{decimals}f}$" for i, j in pairs}


def _sources(assessment: Assessment) -> str:
    if assessment.sources is None:
        return ""
    x, y = assessment.problem.data.x, assessment.problem.data.y
    header = (
        *("Source", "Points", f"Range of {escaped(x.name)}{_over(x.unit)}"),
        *(f"Bias{_over(y.unit)}", f"rms{_over(y.unit)}", r"AAD/\%"),
    )
    rows = [
        (
            _label(str(s["source"])) + " (not fitted)" * (not s["fitted"]),
            str(s["n_points"]),
            " to ".join(_cell(f"{s[end]:.6g}") for end in ("x_min", "x_max")),
            *(_cell(two_digits(s[figure])) for figure in ("mean", "rms", "aad_percent")),
        )
        for s in assessment.sources.to_dict("records")
    ]
    return tabular("lrlrrr", header, rows)


def _name(parameter: str, problem: Problem) -> str:
    if adjustment := problem.adjustments.get(parameter):
        whose = "" if adjustment.source is None else f" of {escaped(adjustment.source)}"
        return adjustment.kind.title() + whose
    return f"${formula(parameter)}$"


def _label(text: str) -> str:
    """Brace the first cell of a row, or a ``[`` or ``*`` there would belong to the line break."""
    return f"{{{escaped(text)}}}"


def _cell(number: str) -> str:
    return "--" if number == "–" else f"${typeset_number(number)}$"


def _over(unit: str) -> str:
    return f"/{typeset_unit(grouped(unit))}" if unit else ""


def _variable(symbol: str, name: str, unit: str) -> str:
    text = f"${formula(symbol)}$" + f" ({escaped(name)})" * (name != symbol)
    return f"{text} in {typeset_unit(unit)}" if unit else text
