"""From one file to its records. Nothing that a file holds can stop a survey."""

import os
import traceback
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from thermorefit.diagnosis import Diagnosis
from thermorefit.errors import ThermorefitError
from thermorefit.fitting.problem import spread_rows
from thermorefit.messages import FrontEnd, spell
from thermorefit.prose import listed, sentence
from thermorefit.survey.choice import Choice, choose
from thermorefit.survey.journal import SurveyRecord
from thermorefit.survey.measurements import Measurements
from thermorefit.survey.properties import MELTING_PRESSURE, SIMON_GLATZEL, Property
from thermorefit.survey.signs import IMPOSSIBLE, pattern, percent, signs
from thermorefit.survey.sources import sources
from thermorefit.uncertain import nominal, uncertainty

FEWEST_ROWS = 3
_POINTS = 300  # to draw


def examine(folder: Path, name: str) -> list[SurveyRecord]:
    """Return a record for each curve in a file, or one that says why the file is unreadable."""
    with np.errstate(all="ignore"):
        try:
            found = list(sources(folder, name))
        except Exception as error:
            found = [SurveyRecord(name, "unreadable", _reason(error))]
        records = [each if isinstance(each, SurveyRecord) else _fitted(each) for each in found]
    return [_portable(record, folder) for record in records]


def _portable(record: SurveyRecord, folder: Path) -> SurveyRecord:
    """Say nothing of where the folder is, and mend a file name that is not UTF-8."""

    def clean(text: str) -> str:
        return text.replace(f"{folder}{os.sep}", "").encode(errors="replace").decode()

    notes = tuple(map(clean, record.notes))
    return replace(record, file=clean(record.file), reason=clean(record.reason), notes=notes)


def _fitted(source: Measurements) -> SurveyRecord:
    record = source.record
    if len(source.table) < FEWEST_ROWS:
        reason = f"too few points: {len(source.table)}, where a fit needs {FEWEST_ROWS}."
        return replace(record, reason=reason)
    try:
        if impossible := _not_positive(source):
            return impossible
        return _described(source, choose(source))
    except Exception as error:
        return replace(record, reason=_reason(error))


def _not_positive(source: Measurements) -> SurveyRecord | None:
    """Such a row stops a fit of logarithms, and is a finding in itself."""
    y = source.table.column(source.y).values
    if not (source.property.in_logs and (y <= 0).any()):
        return None
    lines = np.asarray(source.table.lines)[y <= 0].tolist()
    message = f"the {source.property.name} is not above 0 on {listed(lines)}"
    sign = Diagnosis("not-positive", sentence(message), size=IMPOSSIBLE if (y < 0).any() else 1.0)
    return replace(source.record, reason=f"{message}.", suspect_rows=tuple(lines), concerns=(sign,))


def _described(source: Measurements, choice: Choice) -> SurveyRecord:
    fit, problem, of = choice.whole, choice.whole.posed, source.property
    data, y, curve = problem.data, problem.ys, problem.value(fit.values)
    relative = percent(y, curve)[curve != 0]
    left_out = [f"Left out ({why}): {data.where(rows)}." for why, rows in data.left_out.items()]
    ranges: dict[str, Any] = {}
    for column in (column for column in data.variables if column.unit):
        name, values = "T" if column is data.x else "p", column.values[data.used]
        ranges |= {f"{name}_min": float(values.min()), f"{name}_max": float(values.max())}
    return replace(
        source.record,
        status="fitted",
        n_points=len(y),
        **ranges,
        model=problem.model.name,
        equation=problem.model.equation,
        coefficients={
            name: (float(nominal(value)), float(uncertainty(value)))
            for name, value in fit.parameters.items()
        },
        unit=data.y.unit,
        weighting=problem.weighting,
        rms=float(np.sqrt(np.mean((y - curve) ** 2))),
        rms_percent=float(np.sqrt(np.mean(relative**2))) if len(relative) else None,
        max_percent=float(np.abs(relative).max()) if len(relative) else None,
        suspect_rows=tuple(data.lines[choice.suspects].tolist()),
        concerns=signs(of, choice),
        notes=(
            *(spell(note, FrontEnd.COMMAND) for note in data.notes),
            *source.record.notes,
            *left_out,
            *_cautions(of, choice),
            *map(str, fit.warnings),
        ),
        points=_points(of, choice),
        axis="p/MPa" if data.others else "T/K" if data.x.unit else "x",
        deviation_unit="%" if of.relative else data.y.unit,
    )


def _cautions(of: Property, choice: Choice) -> Iterator[str]:
    """Say where the coefficients describe the rows, and no more than that."""
    fit, (low, high) = choice.whole, choice.whole.posed.span
    if of is MELTING_PRESSURE and high < SIMON_GLATZEL.ratio * low:
        yield f"A range of {high - low:.3g} K is too narrow to fix a Simon curve."
    if pattern(of, choice.others):
        yield "The deviations are mostly systematic: the equation does not follow the rows."
    if fit.problem.model.name == "antoine" and -fit.values["C"] > low / 2:
        yield "C is far from the usual values of Antoine's equation: do not extrapolate."
    if choice.at_ends:
        yield (
            f"The series does not follow {listed(fit.posed.lines[choice.at_ends])}, at an end of "
            "the range of x. Mixtures often change steeply there."
        )
    if "M1" in fit.values:
        yield "The series is the excess volume, in cm³/mol."


def _points(of: Property, choice: Choice) -> tuple[tuple[float, float, bool], ...]:
    data, y = choice.whole.posed.data, choice.whole.posed.ys
    x = data.variables[-1].values[data.used]
    deviations = percent(y, choice.curve) if of.relative else y - choice.curve
    suspects = set(choice.suspects[:_POINTS])
    rows = sorted({*spread_rows(x, _POINTS).tolist(), *suspects})
    return tuple(
        (float(x[i]), float(deviations[i]), i in suspects)
        for i in rows
        if np.isfinite(deviations[i])
    )


def _reason(error: Exception) -> str:
    if isinstance(error, ThermorefitError):
        line = error.place.line if error.place else None
        cause = spell(error.text, FrontEnd.COMMAND)
        return f"line {line}: {cause}" if line else cause
    traceback.print_exception(error)  # to the job's log
    return f"a fault in thermorefit, not in the file: {type(error).__name__}: {error}"
