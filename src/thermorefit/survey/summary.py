"""survey.csv and survey.html."""

import heapq
import math
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path
from typing import TypeAlias

from thermorefit.files import write_csv, write_text
from thermorefit.output.html import render_page
from thermorefit.prose import joined
from thermorefit.survey.journal import SurveyRecord

SHOWN = 100
"""Sets on the page, of the ranked and of those not fitted. The table has them all."""
LEFT, RIGHT, TOP, BOTTOM = 58, 392, 8, 176

_SetKey: TypeAlias = tuple[str, int, str]
"""A data set's file, line and property."""
_Rank: TypeAlias = tuple[float, str, int, str, str]
"""What curves are sorted by: minus the score, the data set, and the conditions."""


@dataclass(frozen=True)
class Summary:
    """Every record, in the order of the files. Only the `worst` keep their points.

    Of the curves that one data set gives at several conditions, only one is among the worst.
    """

    name: str
    files: int
    passed_over: int
    records: Sequence[SurveyRecord]
    worst: Sequence[SurveyRecord]

    def with_status(self, status: str) -> list[SurveyRecord]:
        return [record for record in self.records if record.status == status]

    def flagged(self) -> int:
        return len(self._ranked)

    def rank(self, record: SurveyRecord) -> int | None:
        """Return a record's place from 1, or None if it shows no sign."""
        return bisect_left(self._ranked, _by_score(record)) + 1 if record.concerns else None

    def alike(self, record: SurveyRecord) -> int:
        """Count the other flagged curves of a record's data set."""
        return self._by_set[_set_of(record)] - 1

    @cached_property
    def _ranked(self) -> list[_Rank]:
        return sorted(_by_score(record) for record in self.records if record.concerns)

    @cached_property
    def _by_set(self) -> Counter[_SetKey]:
        return Counter(_set_of(record) for record in self.records if record.concerns)

    def __str__(self) -> str:
        counts = Counter(record.status for record in self.records)
        return (
            f"Files: {self.files}, of which unreadable: {counts['unreadable']}. "
            f"Data sets fitted: {counts['fitted']}; not fitted: {counts['not-fitted']}; "
            f"worth a second look: {self.flagged()}."
        )


def gather(
    results: Iterable[tuple[str, list[SurveyRecord]]], name: str, passed_over: int
) -> Summary:
    """Collect the records of all files."""
    files, records, worst = 0, [], list[SurveyRecord]()
    for _, found in results:
        files += 1
        records += [replace(record, points=()) for record in found]
        flagged = sorted((each for each in found if each.concerns), key=_by_score, reverse=True)
        if of_each_set := {_set_of(record): record for record in flagged}:
            worst = heapq.nsmallest(SHOWN, [*worst, *of_each_set.values()], key=_by_score)
    records.sort(key=lambda record: (record.file, record.line or 0))
    return Summary(name, files, passed_over, records, worst)


def write_table(path: Path, summary: Summary) -> None:
    """Write a row for each data set, and for each file that cannot be read."""
    rows = (_row(record, summary.rank(record)) for record in summary.records)
    write_csv(path, list(_row(SurveyRecord(""), None)), (row.values() for row in rows))


def write_page(path: Path, summary: Summary) -> None:
    """Write the page that ranks the sets."""
    tally = Counter((record.property, record.status) for record in summary.records)
    flagged = Counter(record.property for record in summary.records if record.concerns)
    kinds = [
        (name, tally[name, "fitted"], tally[name, "not-fitted"], flagged[name])
        for name in sorted({record.property for record in summary.records} - {""})
    ]
    template = Path(__file__).parent / "assets" / "survey.html"
    page = render_page(
        template, survey=summary, kinds=kinds, shown=SHOWN, sketch=sketch, joined=joined
    )
    write_text(path, page.encode(errors="replace").decode())


def _by_score(record: SurveyRecord) -> _Rank:
    return -record.score(), *_set_of(record), record.conditions


def _set_of(record: SurveyRecord) -> _SetKey:
    return record.file, record.line or 0, record.property


def _row(record: SurveyRecord, rank: int | None) -> dict[str, object]:
    def fields(*names: str) -> dict[str, object]:
        return {name: getattr(record, name) for name in names}

    coefficients = record.coefficients.items()
    deviations = fields("rms", "rms_percent", "max_percent")
    return {
        **fields("file", "line", "compound", "property", "phase", "status", "reason", "n_points"),
        "T_min/K": record.T_min,
        "T_max/K": record.T_max,
        **fields("model", "equation"),
        "coefficients": "; ".join(f"{name}={value:.12g}" for name, (value, _) in coefficients),
        "stderr": "; ".join(f"{name}={u:.2g}" for name, (_, u) in coefficients if u),
        **fields("unit", "weighting"),
        **{name: value and f"{value:.3g}" for name, value in deviations.items()},
        "suspect_rows": " ".join(map(str, record.suspect_rows)),
        "rank": rank,
        "score": f"{record.score():.3g}" if rank else None,
        "concerns": " ".join(f"{each.kind}: {each.message}" for each in record.concerns),
        "notes": " ".join(record.notes),
        **fields("citation", "doi", "conditions"),
        "p_min/MPa": record.p_min,
        "p_max/MPa": record.p_max,
    }


@dataclass(frozen=True)
class Sketch:
    """Positions in the drawing: of each point (x, y, suspect), each tick and its label, and 0."""

    points: list[tuple[float, float, bool]]
    x_ticks: list[tuple[float, str]]
    y_ticks: list[tuple[float, str]]
    zero: float
    frame: tuple[int, int, int, int] = (LEFT, RIGHT, TOP, BOTTOM)


@dataclass(frozen=True)
class _Axis:
    low: float
    high: float
    start: float
    end: float

    def at(self, value: float) -> float:
        share = (value - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self) -> list[tuple[float, str]]:
        """Return at most six, at round numbers."""
        least = (self.high - self.low) / 6
        power = 10.0 ** math.floor(math.log10(least))
        step = next(power * m for m in (1, 2, 5, 10, 20) if power * m > least)
        multiples = range(math.ceil(self.low / step), math.floor(self.high / step) + 1)
        return [(self.at(m * step), f"{m * step:.6g}".replace("-", "−")) for m in multiples]


def sketch(points: Sequence[tuple[float, float, bool]]) -> Sketch:
    """Lay out rows of x, deviation and whether the row is suspect."""
    x = _axis([at for at, _, _ in points], LEFT, RIGHT)
    y = _axis([0.0, *(deviation for _, deviation, _ in points)], BOTTOM, TOP)
    placed = [(x.at(at), y.at(deviation), suspect) for at, deviation, suspect in points]
    return Sketch(placed, x.ticks(), y.ticks(), y.at(0))


def _axis(values: Sequence[float], start: float, end: float) -> _Axis:
    low, high = min(values), max(values)
    margin = max(0.07 * (high - low), 1e-9 * abs(high), 1e-30)
    return _Axis(low - margin, high + margin, start, end)
