"""The cells of one sheet, as openpyxl's parser of sheets gives them.

Its public readers would need three passes, one of them with every cell in memory, to give the saved
values, the formulas, the rich text and the merged ranges. Its parser gives all four in one.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, TypedDict
from xml.etree.ElementTree import Element

from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.worksheet._read_only import ReadOnlyWorksheet
from openpyxl.worksheet._reader import FORMULA_TAG, WorkSheetParser

from thermorefit.data.limits import MAX_COLUMNS
from thermorefit.data.tables.workbook import formats
from thermorefit.errors import InputError, Place

_MAX_ROWS = 2**20  # the format's own limit


@dataclass(slots=True)
class SheetCell:
    """A cell that holds something, at a column counted from 0.

    If it has a `formula`, its `text` is the saved value, or None if there is none.
    """

    column: int
    text: str | None
    is_text: bool
    formula: str


class _ParsedCell(TypedDict):
    """A cell as openpyxl's parser gives it, with the formula that `_Parser` adds."""

    column: int
    value: Any  # of the type that `data_type` names
    data_type: str
    style_id: int
    formula: str


class Sheet:
    """Reads a read-only worksheet row by row. `merged` is filled in once all rows are read."""

    def __init__(self, sheet: ReadOnlyWorksheet, file: str) -> None:
        self.sheet, self.file = sheet, file
        self.merged: list[tuple[int, int, int, int]] = []
        """The first column and row, and the last column and row, of each range, from 1."""
        self.discarded: set[int] = set()
        """The rows in which a number is hidden or struck out."""
        self._styles: dict[int, tuple[str, bool]] = {}

    def rows(self) -> Iterator[tuple[int, list[SheetCell]]]:
        """Yield each row's number and its cells."""
        book = self.sheet.parent
        with self.sheet._get_source() as source:
            parser = _Parser(
                source,
                self.sheet._shared_strings,
                data_only=True,
                epoch=book.epoch,
                date_formats=book._date_formats,
                timedelta_formats=book._timedelta_formats,
                rich_text=True,
            )
            for number, parsed in parser.parse():
                cells = [self._cell(c) for c in parsed if c["value"] is not None or c["formula"]]
                if number > _MAX_ROWS or any(cell.column >= MAX_COLUMNS for cell in cells):
                    limit = f"{_MAX_ROWS:,} rows or {MAX_COLUMNS} columns"
                    raise InputError(
                        f"the sheet is past the limit of {limit}.", Place(self.file, number)
                    )
                hidden = parser.row_dimensions.pop(str(number), {}).get("hidden") in ("1", "true")
                numbers = (c for c in parsed if c["data_type"] == "n" and c["value"] is not None)
                if any(hidden or self._style(c["style_id"])[1] for c in numbers):
                    self.discarded.add(number)
                yield number, cells
        if parser.merged_cells:
            self.merged = [cells.bounds for cells in parser.merged_cells.mergeCell]

    def _cell(self, parsed: _ParsedCell) -> SheetCell:
        value, kind, style = parsed["value"], parsed["data_type"], parsed["style_id"]
        if value is None:
            text = "" if kind == "str" else None  # a formula may give empty text
        elif kind == "n":
            text = formats.number(value, self._style(style)[0])
        else:
            text = formats.words(value)
        return SheetCell(parsed["column"] - 1, text, kind != "n", parsed["formula"])

    def _style(self, style: int) -> tuple[str, bool]:
        """Return a style's number format, and whether it strikes the cell out."""
        if style not in self._styles:
            cell = ReadOnlyCell(self.sheet, 1, 1, None, style_id=style)
            fonts = self.sheet.parent._fonts  # a program's bare workbook may have none
            self._styles[style] = cell.number_format or "", bool(fonts and cell.font.strike)
        return self._styles[style]


class _Parser(WorkSheetParser):  # type: ignore[misc]
    def parse_cell(self, element: Element) -> _ParsedCell:
        cell: _ParsedCell = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        cell["formula"] = "" if formula is None else f"={formula.text or '…'}"
        return cell
