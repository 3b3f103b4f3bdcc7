"""Columns that are not what they seem: an index, a lone ±, a table printed in halves."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

from thermorefit.data.tables.columns.names import distinct, period
from thermorefit.data.tables.header import Header
from thermorefit.data.tables.notes import Notes
from thermorefit.messages import Message, Option

Columns = list[tuple[Header, str]]
"""Each column's header, and its text with a newline after each cell."""


def without_spare(columns: Columns, headed: bool) -> Columns:
    """Drop nameless columns that are empty, or that number the rows as pandas and R do."""
    kept = [(header, text) for header, text in columns if header.name or text.strip()] or columns
    first, text = kept[0]
    nameless = headed and first.name in ("", "Unnamed: 0") and not first.unit
    if nameless and len(kept) > 2 and kept[1][0].name and re.fullmatch(r"(?:\d+\n)++", text):
        return kept[1:]
    return kept


def with_margins_joined(columns: Columns) -> Columns:
    """Join a value, a ± and an uncertainty that a table has set in three columns."""
    for i in range(len(columns) - 2, 0, -1):
        (header, values), (_, signs), (last, margins) = columns[i - 1 : i + 2]
        if not last.name and re.fullmatch(r"\n*+(?:±\n++)++", signs):
            parts = zip(values.split("\n"), signs.split("\n"), margins.split("\n"), strict=True)
            columns[i - 1 : i + 2] = [(header, "\n".join(map(" ".join, parts)).replace("  ", ""))]
            return with_margins_joined(columns)
    return columns


def arranged(
    columns: Columns, lines: Sequence[int], how: str | None, line: int, notes: Notes
) -> tuple[Columns, Sequence[int]]:
    """Give every column a name of its own, and stack or number the parts of a repeating table."""
    headers = [header for header, _ in columns]
    width = period(headers)
    if width < len(headers) and how is None:
        names = ", ".join(header.name for header in headers[:width])
        raise notes.error(
            line,
            f"the columns {names} are repeated.",
            Message(
                "If the table is printed in parts side by side, set {}. "
                "If the parts are different data, set it to apart.",
                Option("side_by_side", "stack"),
            ),
        )
    if width < len(headers) and how == "stack":
        columns, lines = _stacked(columns, lines, width)
        headers = headers[:width]
    headers = distinct(
        [replace(header, name=header.name or f"column{i}") for i, header in enumerate(headers, 1)]
        if how != "apart"
        else _numbered(headers)
    )
    names_seen: set[str] = set()
    for header in headers:
        if header.name in names_seen:
            raise notes.error(
                line,
                f"two columns are named '{header.name}'.",
                Message(
                    "Rename one, or have them numbered with {}.", Option("side_by_side", "apart")
                ),
            )
        names_seen.add(header.name)
    return [(header, text) for header, (_, text) in zip(headers, columns, strict=True)], lines


def _numbered(headers: list[Header]) -> list[Header]:
    numbered = []
    for i, header in enumerate(headers):
        count = headers[: i + 1].count(header)
        name = f"{header.name}_{count}" if count > 1 else header.name
        numbered.append(replace(header, name=name if header.name else f"column{i + 1}"))
    return numbered


def _stacked(columns: Columns, lines: Sequence[int], period: int) -> tuple[Columns, list[int]]:
    stacks: list[list[str]] = [[] for _ in range(period)]
    stacked_lines: list[int] = []
    for start in range(0, len(columns), period):
        part = [text.split("\n")[:-1] for _, text in columns[start : start + period]]
        filled = list(map(any, zip(*part, strict=True)))  # one part is often the shorter
        stacked_lines += compress(lines, filled)
        for stack, cells in zip(stacks, part, strict=True):
            stack += compress(cells, filled)
    texts = ["\n".join([*stack, ""]) for stack in stacks]
    return [
        (header, text) for (header, _), text in zip(columns, texts, strict=False)
    ], stacked_lines
