"""Remarks on a fit that went as asked, where the user may have meant to ask for something else."""

import re
from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from scipy import special

from thermorefit.data.dataset import Dataset
from thermorefit.data.selection import EMPTY
from thermorefit.data.tables.clock import origin
from thermorefit.data.units import conversion, measures
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.errors import ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.prepare.given import CELSIUS, SCALES
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve import solve
from thermorefit.fitting.solve.optimum import grows_by_factors
from thermorefit.fitting.spec import Spec
from thermorefit.messages import Message, Option, Text, join
from thermorefit.prose import joined, sentence
from thermorefit.review.diagnostics.conflicts import conflicts

_SIGMA = re.compile(r"(u|(?i:sigma|σ|unc\w*|err\w*|std\w*|sd))([\W_].*)?")  # U is expanded
_SOURCE = re.compile(r"(source|author|ref|reference)s?", re.IGNORECASE)
_IN_KELVIN = Option("x_unit", "K")
_UNEQUAL = 2.0  # the ratio of two scatters that matters


def notes_on(fit: Fit) -> Iterator[Text]:
    """Yield each note."""
    problem = fit.posed
    yield from problem.notes
    yield from _on_sources(problem)
    table, spec, x, y = problem.data.table, problem.spec, problem.data.x, problem.data.y
    if table is None:
        return
    spare = _spare_columns(problem)
    if _scale_unsaid(problem):
        yield Message("In the formula, x is in {}. For kelvin, add {}.", x.unit, _IN_KELVIN)
    if first := origin(table, x.name):
        note = "{} is counted from {}. To count from another time, use {}."
        yield Message(note, x.name, first, Option("shift"))
    unweighted = fit.problem.sigma is None and spec.sigma is None
    for name in filter(_SIGMA.fullmatch, spare if unweighted else []):
        if measures(table.header(name).unit or y.unit, y.unit) and any(table.text(name)):
            note = "The column {} was not used. If it is σ of {}, add {}."
            yield Message(note, name, y.name, Option("sigma", name))
            break
    if problem.data.sources is None and (name := next(filter(_SOURCE.fullmatch, spare), "")):
        yield Message("For the deviations of each source, add {}.", Option("source", name))
    if unweighted and spec.residuals is None and _neglects_small_values(fit):
        yield Message(
            "{} spans more than two decades, and absolute residuals let the largest values "
            "rule. If its uncertainty is a percentage, add {}.",
            y.name,
            Option("residuals", "log"),
        )


def warnings_on(fit: Fit) -> Iterator[Diagnosis]:
    """Yield what the reader took for granted, rows left out unasked, and options likely amiss."""
    problem, data = fit.posed, fit.posed.data
    yield from problem.warnings
    for each in problem.datasets:
        yield from (Diagnosis(WarningKind.READING, note) for note in each.notes)
    for each in problem.datasets:
        yield from _empty_rows(each)
    yield from _parameters_that_are_columns(problem)
    yield from _unequal_scatter(fit)
    for conflict in conflicts(fit):
        advice = "Check the units of each table, and where any integral starts."
        yield Diagnosis(WarningKind.CONFLICTING_TABLES, str(conflict), advice=advice)
    yield from _formula_not_in_kelvin(fit)
    if (row := _ruling_row(fit)) is not None:
        yield Diagnosis(
            WarningKind.NEAR_ZERO,
            f"{data.y.name} is so near 0 on {problem.row_name(row)} that a slight "
            f"error in {data.x.name} is a large fraction of it, and {fit.problem.residuals} "
            "residuals let such rows rule.",
            advice=Message("Exclude them, or state {} and {}.", Option("sigma"), Option("sigma_x")),
        )


def _empty_rows(data: Dataset) -> Iterator[Diagnosis]:
    if (rows := data.left_out.get(EMPTY)) is None:
        return
    names = [column.name for column in (data.x, data.y, *data.others)]
    if data.sigma and np.isfinite(data.x.values[rows] + data.y.values[rows]).any():
        names.append("σ")
    summary = f"{joined(names, 'or')} is empty on {data.where(rows)}."
    yield Diagnosis(WarningKind.ROWS_LEFT_OUT, summary)


def _formula_not_in_kelvin(fit: Fit) -> Iterator[Diagnosis]:
    problem, spec, x = fit.posed, fit.posed.spec, fit.posed.data.x
    scaled = [column for column in problem.data.variables if column.unit in SCALES]
    if spec.others and scaled and not _knows_scale(spec):
        yield Diagnosis(
            WarningKind.TEMPERATURE_SCALE,
            f"the formula's {scaled[0].name} is in {scaled[0].unit}, as in the table.",
            advice=Message(
                "If it should be in kelvin, this result is wrong: give an {} for each {}. "
                "If not, say so with {}.",
                Option("x_unit"),
                Option("x"),
                CELSIUS,
            ),
        )
    if _scale_unsaid(problem) and _suits_kelvin(fit, x.unit):
        yield Diagnosis(
            WarningKind.TEMPERATURE_SCALE,
            f"the formula's x is in {x.unit}, as in the table.",
            advice=Message(
                "If it should be an absolute temperature, this result is wrong: add {}. "
                "If not, say so with {}.",
                _IN_KELVIN,
                Option("x_unit", x.unit),
            ),
        )


def _spare_columns(problem: Problem) -> list[str]:
    """Return the columns of the table that are not fitted."""
    data, table = problem.data, problem.data.table
    names = [column.as_printed.name for column in (data.y, *data.variables)]
    used = [table.find(name) for name in names if table and name in table]
    return [name for name in table.names if name not in used] if table else []


def _parameters_that_are_columns(problem: Problem) -> Iterator[Diagnosis]:
    table, names = problem.data.table, [c.as_printed.name for c in problem.data.variables]
    if table is None or not problem.spec.expr:
        return
    for name in [*table.numeric, *(header.name for header in table.implied)]:
        if name not in problem.free:
            continue
        how: Text = ""
        if name in names:
            how = "In the formula, that column is written x."
        elif name != problem.data.y.as_printed.name:
            how = Message(
                "To make it a variable, give {}, and use the columns' names in the formula.",
                Option("x", (*names, name)),
            )
        yield Diagnosis(
            WarningKind.PARAMETER_IS_COLUMN,
            f"{name} is fitted as a parameter, but it is also a column.",
            name,
            advice=join([how, "If it is a parameter, give it another name."]),
        )


def _on_sources(problem: Problem) -> Iterator[str]:
    """Yield each fitted adjustment whose rows have no others beside them to be compared with."""
    block = problem.direct
    fitted = [each for each in block.adjustments if each.name not in problem.fixed]
    others = block.xs[~np.any([each.rows for each in fitted], axis=0)] if fitted else []
    for each in fitted if len(others) else ():
        x = block.xs[each.rows > 0]
        if len(x) == 1:
            yield sentence(f"{each} is fitted to one row, which then says nothing of the curve")
        elif x.min() > np.max(others) or x.max() < np.min(others):
            yield sentence(
                f"{each} rests on the form of the equation, since no unadjusted source has rows "
                f"in its range of {problem.data.x.name}"
            )


def _unequal_scatter(fit: Fit) -> Iterator[Diagnosis]:
    """Yield each adjusted source whose scatter is not that of the other rows, by an F test."""
    problem, block, own_rows = fit.posed, fit.posed.direct, fit.posed.direct_rows
    fitted = {a.source: a for a in block.adjustments if a.name not in problem.fixed}
    if not fitted or fit.problem.sigma is not None or fit.scatter <= fit.least_scatter:
        return
    squares, freedom = fit.weighted_residuals[own_rows] ** 2, 1 - fit.leverages[own_rows]
    for source, each in fitted.items():
        own, rest = (float(freedom @ rows) for rows in (each.rows, 1 - each.rows))
        if min(own, rest) < 1:
            continue
        of_own, of_rest = (float(squares @ rows) for rows in (each.rows, 1 - each.rows))
        ratio = (of_own / own) / max(of_rest / rest, 1e-300)
        chance = special.fdtr(own, rest, ratio)
        if not 1 / _UNEQUAL**2 < ratio < _UNEQUAL**2 and not 0.005 < chance < 0.995:
            yield Diagnosis(
                WarningKind.UNEQUAL_SCATTER,
                f"the rows of {source} scatter {np.sqrt(ratio):.2g} times as much as the others, "
                f"but the uncertainty of its {each.kind} takes all rows to scatter alike.",
                advice=Message("Give each source its σ with {}.", Option("sigma", "S", "SOURCE")),
            )


def _scale_unsaid(problem: Problem) -> bool:
    """Tell whether a formula takes x in °C or °F, with no sign that its author knows."""
    return problem.data.x.unit in SCALES and not (problem.spec.others or _knows_scale(problem.spec))


def _knows_scale(spec: Spec) -> bool:
    said = spec.x_unit or spec.other_units or spec.celsius
    return bool(said or not spec.expr or re.search("273|459", spec.expr))


def _suits_kelvin(fit: Fit, scale: str) -> bool:
    """Tell whether the formula gives another curve in kelvin, and one that is not much worse."""
    if fit.problem.is_joint:  # an integral cannot be moved to another scale, so take care
        return True
    problem, kelvin = fit.problem.plain(), conversion(scale, "K")
    constraints = [replace(c, x=kelvin(c.x)) for c in problem.constraints]
    try:
        other = solve(problem.changed(x=kelvin(problem.xs), constraints=constraints))
    except ThermorefitError:
        return False
    same = np.abs(other.fitted - fit.fitted).max() <= 0.01 * fit.rms + 1e-9 * np.ptp(problem.ys)
    return not same and other.chi_square < 2 * fit.chi_square


def _ruling_row(fit: Fit) -> int | None:
    """Find a row far more sensitive to x than the rest, if the curve misses the rest."""
    problem = fit.problem
    if problem.residuals == "absolute" or problem.sigma is not None:
        return None
    with np.errstate(all="ignore"):
        steepness = np.abs(problem.slope(fit.values) / problem.ys)
    missed = np.median(np.abs(fit.residuals / problem.ys)) > 0.01
    stands_out = steepness.max() > 100 * np.median(steepness)
    return int(steepness.argmax()) if missed and stands_out else None


def _neglects_small_values(fit: Fit) -> bool:
    """Tell whether y spans decades, and the curve misses a row by more than 1 %."""
    problem = fit.problem
    if problem.is_joint or not grows_by_factors(problem):
        return False
    return bool(np.max(np.abs(fit.residuals) / problem.ys) > 0.01)
