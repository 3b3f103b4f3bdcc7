"""Reading the rows. A line becomes a row, is blank or a comment, is noted, or is refused."""

import csv
import re
from array import array
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import takewhile

from thermorefit.data.tables.cell import MARK, is_missing, is_number
from thermorefit.data.tables.header import parse_header
from thermorefit.data.tables.layout.dialects import Delimited, Dialect, Spaced, cells_of
from thermorefit.data.tables.layout.lines import Line, chunks, comment_in, is_blank
from thermorefit.data.tables.layout.plan import Plan
from thermorefit.data.tables.notes import Notes, quoted
from thermorefit.data.tables.screening.comments import message_test
from thermorefit.data.tables.screening.summaries import is_summary, note_summaries
from thermorefit.errors import InputError
from thermorefit.messages import Message, Option, join
from thermorefit.prose import count

_BEGINS_NUMBER = re.compile(r"\s*[-+−]?\.?\d")
_FOOTNOTE = re.compile(
    rf'[\s"|]*(?:{MARK}|[ᵃᵇᶜᵈᵉᶠª¹²³]|<sup>|[a-f]\)? [A-Z]|(?i:notes?|sources?)\s*:|(?i:table)\s+\w)'
)


def read_rows(text: str, plan: Plan, notes: Notes) -> tuple[list[str], Sequence[int]]:
    """Return each column as text with a newline after each cell, and the line of each row."""
    reader = _Reader(plan, notes)
    reader.read(text)
    columns = ["".join(reader.pieces.pop(0)) for _ in plan.head.names]
    lines = reader.lines
    if isinstance(plan.dialect, Spaced) and not plan.dialect.aligned:
        _note_joined_digits([columns[i] for i in plan.numeric], lines, notes)
    unbroken = lines and lines[-1] - lines[0] == len(lines) - 1
    return columns, range(lines[0], lines[-1] + 1) if unbroken else lines


class _Reader:
    def __init__(self, plan: Plan, notes: Notes) -> None:
        self.plan, self.notes = plan, notes
        self.width = len(plan.head.names)
        self.pieces: list[list[str]] = [[] for _ in range(self.width)]
        self.lines = array("q")
        self.head: set[str] = set()
        self.text: list[Line] = []  # since the last row
        self.passed: list[int] = []
        self.repeats: list[int] = []
        self.commented: list[int] = []
        self.summaries: list[Line] = []
        self.messages: list[int] = []
        self.is_message = message_test(plan.head.names)

    def read(self, text: str) -> None:
        for first, lines in chunks(text):
            under_way = self.lines and not self.text
            columns = under_way and _split_at_once(lines, self.plan.dialect, self.width)
            if columns:
                self.lines.extend(range(first, first + lines.count("\n") + 1))
            else:
                rows = self._rows(enumerate(lines.split("\n"), first))
                columns = ["\n".join(map(str.strip, c)) + "\n" for c in zip(*rows, strict=True)]
            for pieces, column in zip(self.pieces, columns, strict=False):
                pieces.append(column)
        self._pass_text()
        self.notes.add(self.passed, "passed over, as text that is no row of the table.")
        self.notes.add(self.repeats, "the header is repeated. The rows below it were read too.")
        self.notes.add(self.commented, "left out, as a row that is marked as a comment.")
        self.notes.add(self.messages, "passed over, as a comment with no measurement.")
        note_summaries(self.summaries, "passed over", self.notes)

    def _rows(self, lines: Iterable[Line]) -> Iterator[list[str]]:
        head, start = self.plan.head, self.plan.start
        split, key = self.plan.dialect.split, min(self.plan.numeric, default=0)
        for number, line in lines:
            if number < start:
                if number in head.lines:
                    self.head.add("".join(line.split()))
                continue
            try:
                cells: list[str] | None = split(line)
            except csv.Error:
                cells = None
            ordinary = cells and len(cells) == self.width and _BEGINS_NUMBER.match(cells[key])
            if cells and self.is_message and self.is_message(cells):
                self.messages.append(number)
                continue
            if not ordinary or self.text or (key and self._comment(line) is not None):
                cells = self._unusual(number, line, cells)
            if cells:
                self.lines.append(number)
                yield cells

    def _comment(self, line: str) -> str | None:
        if line.startswith(";") and self.plan.dialect != Delimited(";"):
            return line[1:]
        return comment_in(line)

    def _unusual(self, number: int, line: str, cells: list[str] | None) -> list[str] | None:
        """Return the cells of a line that takes a closer look, or None if it is no row."""
        if is_blank(line):
            return None
        if (comment := self._comment(line)) is not None:
            cells = cells_of(comment, self.plan.dialect)
            if len(cells) >= self.width and self._has_numbers(cells):
                self.commented.append(number)
            return None
        if self._repeats_header(line, cells or []):
            self._pass_text()
            self.repeats.append(number)
            return None
        if label := self._summary(cells or []):
            self.summaries.append((number, label))
            return None
        if not self._is_row(number, line, [cell.strip() for cell in cells or line.split(",")]):
            self.text.append((number, line))
            return None
        if cells is None:
            problem = (
                'a quote is not closed, or text follows it. Write a quote within a cell as "".'
            )
            raise self.notes.error(number, problem)
        if self.text and self.lines:
            raise self._interruption()
        self._pass_text()
        return self._fitted(number, cells)

    def _summary(self, cells: list[str]) -> str:
        """Return the label of a total or a mean that has no place in a column of labels."""
        words = list(takewhile(lambda cell: not is_number(cell.strip()), cells))
        misplaced = len(cells) != self.width or any(
            cell.strip() for i, cell in enumerate(words) if i in self.plan.numeric
        )
        label = " ".join(filter(None, map(str.strip, words)))
        return label if misplaced and len(words) < len(cells) and is_summary(label) else ""

    def _repeats_header(self, line: str, cells: list[str]) -> bool:
        if "".join(line.split()) in self.head:
            return True
        names = self.plan.head.names
        if len(cells) != len(names) or self._has_numbers([cell.strip() for cell in cells]):
            return False
        return all(parse_header(a) == parse_header(b) for a, b in zip(cells, names, strict=True))

    def _has_numbers(self, cells: list[str]) -> bool:
        return any(is_number(cells[i]) for i in self.plan.numeric if i < len(cells))

    def _is_row(self, number: int, line: str, cells: list[str]) -> bool:
        numeric, fits = self.plan.numeric, len(cells) == self.width
        if fits and all(is_number(cells[i]) or is_missing(cells[i]) for i in numeric):
            return self._has_numbers(cells) or not (_FOOTNOTE.match(line) or self.text)
        if _FOOTNOTE.match(line):
            return False
        follows = not self.text and (not self.lines or self.lines[-1] == number - 1)
        if not follows and len(re.findall(r"[^\W\d_]{2,}", line)) > 2:
            return False  # a sentence, though it may hold a number
        if self._has_numbers(cells) or _BEGINS_NUMBER.match(line):
            return True
        delimited = isinstance(self.plan.dialect, Delimited)
        return follows and fits and delimited and (self.width == 1 or all(cells[:2]))

    def _fitted(self, number: int, cells: list[str]) -> list[str]:
        """Add or remove empty cells at the end, where no number can have slipped a column."""
        n = len(cells)
        if n >= self.width and not "".join(cells[self.width :]).strip():
            return cells[: self.width]
        if max(self.plan.numeric, default=self.width) < n < self.width:
            return cells + [""] * (self.width - n)
        head = self.plan.head
        model = f"the header on line {head.line} has" if head.line else "the others have"
        advice = "Mark a missing value with a dash."
        if n > self.width and self.plan.dialect == Delimited(","):
            advice = "Put quotes around a cell that has a comma, or part the cells with semicolons."
        elif n > self.width:
            advice = "Put quotes around a cell that has a separator in it."
        if_early = Message("If the header is on another line, set {}.", Option("header_line", "N"))
        cause = f"this row has {count(n, 'cell')}, but {model} {self.width}."
        raise self.notes.error(
            number, cause, join([advice, if_early if len(self.lines) < 2 else ""])
        )

    def _pass_text(self) -> None:
        self.passed += [number for number, _ in self.text]
        self.text.clear()

    def _interruption(self) -> InputError:
        number, line = self.text[0]
        return self.notes.error(
            number,
            f"the text {quoted(line)} stands between the rows. If the rows on both sides belong "
            "together, put # before it. If not, give each table its own file.",
        )


def _note_joined_digits(columns: Sequence[str], lines: Sequence[int], notes: Notes) -> None:
    joined = {
        line
        for column in columns
        if " " in column
        for line, cell in zip(lines, column.split("\n"), strict=False)
        if re.search(r"\d \d", cell)
    }
    notes.add(sorted(joined), "a space between digits was read as being within one number.")


def _split_at_once(lines: str, dialect: Dialect, width: int) -> list[str] | None:
    """Return lines that hold numbers alone as columns, with a newline after each cell."""
    rows = _rows_of_numbers(dialect, width)
    if rows is None or not rows.fullmatch(lines + "\n"):
        return None
    if isinstance(dialect, Delimited):
        lines = lines.replace('"', "").replace(dialect.sign, " ")
    cells = lines.split()
    return ["\n".join(cells[i::width]) + "\n" for i in range(width)]


@cache
def _rows_of_numbers(dialect: Dialect, width: int) -> re.Pattern[str] | None:
    if isinstance(dialect, Delimited):
        if dialect.sign not in ",;\t":
            return None
        cell = rf"-?[0-9][-+.0-9eE()±{',' * (dialect.sign != ',')}]*+"
        cell, gap = rf'(?:{cell}|"{cell}")', f" *+{dialect.sign} *+"
    else:
        cell, gap = r"-?[0-9](?:[-+.,0-9eE()]|±[0-9])*+", "  ++" if dialect.aligned else " ++"
    return re.compile(rf"(?: *+{cell}(?:{gap}{cell}){{{width - 1}}} *+\n)++")
