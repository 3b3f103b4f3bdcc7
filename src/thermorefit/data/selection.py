"""Choosing rows, and naming them. Each row that is left out keeps the reason why."""

import operator
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from thermorefit.data.dataset import Dataset
from thermorefit.data.numbers import parse_number
from thermorefit.data.tables.markup import plain
from thermorefit.data.tables.table import Column, Table
from thermorefit.digits import amount
from thermorefit.errors import InputError, Place, suggest
from thermorefit.messages import Message, Option
from thermorefit.prose import listed
from thermorefit.uncertain import Mask

EMPTY = "empty cell"
_MOST_LINES = 10_000_000
_COMPARISONS = {"<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}


def select(
    data: Dataset,
    where: Sequence[str] = (),
    exclude: Sequence[int | str] = (),
    span: tuple[float, float] | None = None,
    *,
    with_empty: bool = False,
) -> Dataset:
    """Leave out rows by their text, their lines and their x, and those with an empty cell."""
    if not len(data):
        raise InputError("there are no rows below the header.", Place(data.file))
    reasons: Any = np.array(data.rows.excluded, dtype=object)
    kept = reasons == ""
    for reason, rows in _reasons(data, where, exclude, span):
        if reason != EMPTY or not with_empty:
            reasons[kept & rows] = reason
            kept &= ~rows
    data = replace(data, rows=replace(data.rows, excluded=reasons))
    if not kept.any():
        counts = "; ".join(f"{reason}: {len(rows)}" for reason, rows in data.left_out.items())
        raise InputError(f"every row is left out ({counts}).", Place(data.file))
    return data


def _reasons(
    data: Dataset,
    where: Sequence[str],
    exclude: Sequence[int | str],
    span: tuple[float, float] | None,
) -> Iterator[tuple[str, Mask]]:
    for condition in where:
        if data.table is None:
            raise InputError(Message("{} needs x to be a column of a table.", Option("where")))
        yield _failing(data.table, condition)
    if len(exclude):
        yield "excluded", _excluded(data, exclude)
    if span:
        yield "outside the range", _outside(data.x, *span)
    yield (
        EMPTY,
        np.isnan(sum((column.values for column in data.others), data.x.values + data.y.values)),
    )


def lines_of(texts: Iterable[int | str]) -> list[int | str]:
    """Spell out lists and runs of lines. A table's stem holds until the next one.

    >>> lines_of(["14,20-22", 30]), lines_of(["lahr:3-4,9,hardy:2"])
    ([14, 20, 21, 22, 30], ['lahr:3', 'lahr:4', 'lahr:9', 'hardy:2'])
    """
    lines: list[int | str] = []
    for text in texts:
        if not isinstance(text, str):
            lines.append(text)
            continue
        stem = ""
        for part in text.split(","):
            match = re.fullmatch(r"(.+:)?(\d{1,9})(?:-(\d{1,9}))?", part.strip())
            run = range(int(match[2]), int(match[3] or match[2]) + 1) if match else range(0)
            if not match or not 0 < len(run) <= _MOST_LINES - len(lines):
                raise InputError(
                    f"write lines of the file, as in 14,20-22, not '{part}'.",
                    subject=Option("exclude"),
                )
            stem = match[1] or stem
            lines += [f"{stem}{line}" for line in run] if stem else run
    return lines


def _excluded(data: Dataset, exclude: Sequence[int | str]) -> Mask:
    lines, found = np.asarray(data.rows.lines), np.zeros(len(data), dtype=bool)
    by_table: dict[str, list[int | str]] = {}
    for line in lines_of(exclude):
        stem, _, number = line.rpartition(":") if isinstance(line, str) else ("", "", line)
        by_table.setdefault(stem, []).append(int(number) if stem else number)
    for stem, wanted in by_table.items():
        if not stem and len(data.stems):
            raise InputError(
                f"among several tables a row is STEM:LINE, as in {data.stems[0]}:{wanted[0]}.",
                subject=Option("exclude"),
            )
        own = data.tables == stem if stem else np.ones(len(data), dtype=bool)
        if not own.any():
            known = suggest(stem, dict.fromkeys(data.tables))
            raise InputError(f"there is no table '{stem}'. {known}", subject=Option("exclude"))
        if len(strays := np.setdiff1d(wanted, lines[own])):
            of_table = f" of {stem}" * bool(stem)
            raise InputError(
                f"there is no row of data on {listed(strays)}{of_table}. "
                f"Rows go by their line in the file, from {lines[own].min()} to "
                f"{lines[own].max()}.",
                subject=Option("exclude"),
            )
        found |= own & np.isin(lines, wanted)
    return found


def _failing(table: Table, condition: str) -> tuple[str, Mask]:
    match = re.fullmatch(r"(.+?)(!?=)(.*)", condition)
    if not match:
        raise InputError(
            f"write COL=TEXT or COL!=TEXT, not '{condition}'.", subject=Option("where")
        )
    name, text = table.find(match[1].strip()), match[3].strip()
    cells = np.array(list(table.text(name)), dtype=object)
    wanted = [text] if text in cells else [part.strip() for part in text.split(",")]
    found = np.zeros(len(cells), dtype=bool)
    for part in wanted:
        if part not in cells:
            known = suggest(part, filter(None, dict.fromkeys(cells)))
            raise InputError(
                f"no row has '{part}' in column {name}. {known}", subject=Option("where")
            )
        found |= cells == part
    choices = " or ".join(part or "empty" for part in wanted)
    if match[2] == "=":
        return f"{name} is not {choices}", ~found
    return f"{name} is {choices}", found


def _outside(x: Column, low: float, high: float) -> Mask:
    slack = 1e-12 * np.abs(x.values)  # a row at the very end stays in, whatever unit it came in
    outside = (x.values + slack < low) | (x.values - slack > high)
    present = ~np.isnan(x.values)
    if present.any() and outside[present].all():
        raise InputError(
            f"no row is inside. {x.name} runs from {x.values[present].min():.10g} to "
            f"{amount(x.values[present].max(), x.unit)}, the unit in which bare numbers are read.",
            subject=Option("range"),
        )
    return outside


def as_key(text: str) -> str:
    """Return a cell as it names a row: a number loses its trailing zeros.

    >>> as_key("500.00"), as_key("41.890"), as_key("4.189E+01"), as_key("argon")
    ('500', '41.89', '41.89', 'argon')
    """
    if re.fullmatch(r"-?\d+\.\d*[eE][-+]?\d{1,2}", text):  # as a spreadsheet may rewrite it
        text = f"{Decimal(text):f}"
    return text.rstrip("0").rstrip(".") if re.fullmatch(r"-?\d+\.\d*", text) else text


def row_keys(table: Table, columns: Sequence[str]) -> list[str]:
    """Name each row by its cells in `columns`, or else by its number."""
    if not columns:
        return list(map(str, range(1, len(table) + 1)))
    keys = [",".join(map(as_key, cells)) for cells in zip(*map(table.text, columns), strict=True)]
    first: dict[str, int] = {}
    for key, line in zip(keys, table.lines, strict=True):
        if not key or first.setdefault(key, line) != line:
            problem = f"repeats that of line {first[key]}" if key else "is empty"
            raise InputError(
                f"this row's {' and '.join(columns)} {problem}, but has to name the row. "
                "Correct it, or change the table's key.",
                Place(table.file, line),
            )
    return keys


def matching(table: Table, selection: Mapping[str, Sequence[str]]) -> list[int]:
    """Return the rows that meet the condition on every column. Matching none is an error."""
    chosen = np.ones(len(table), dtype=bool)
    for column, wanted in selection.items():
        matched = np.any(np.array([_matches(table, column, text) for text in wanted]), axis=0)
        _refuse_near_misses(table, column, wanted, ~matched)
        chosen &= matched
    if len(table) and not chosen.any():
        raise InputError(f"no row of {table.file} matches this selection.")
    return list(np.flatnonzero(chosen).tolist())


def _refuse_near_misses(table: Table, column: str, wanted: Sequence[str], rest: ArrayLike) -> None:
    """A word that differs only in its case or a full stop is a slip, and must not drop its row."""

    def loosely(text: str) -> str:
        return plain(text).casefold().rstrip(".")

    # A single letter is a footnote's mark, in which case does count.
    words = {loosely(text): text for text in wanted if len(text) > 1 and text[0].isalpha()}
    cells = table.text(column)
    for row in np.flatnonzero(rest).tolist() if words else ():
        if word := words.get(loosely(cells[row])):
            raise InputError(
                f"'{cells[row]}' in column {column} is not quite '{word}', by which the study "
                "selects rows. Correct it.",
                Place(table.file, table.lines[row]),
            )


def _matches(table: Table, column: str, wanted: str) -> ArrayLike:
    if comparison := re.fullmatch(r"([<>]=?)(.*)", wanted):
        limit = parse_number(comparison[2])
        if limit is None:
            raise InputError(f"'{wanted}' should compare with a bare number, in the column's unit.")
        return np.asarray(_COMPARISONS[comparison[1]](table.column(column).values, limit.value))
    # A cell may list several footnote marks, as in "a b".
    key = as_key(wanted)
    return [key == as_key(cell) or key in cell.split() for cell in table.text(column)]
