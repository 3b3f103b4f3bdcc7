"""From a sheet of an xlsx workbook to tab-separated text, with a line for each of its rows."""

import io
import re
import warnings
import zipfile
from collections import defaultdict
from contextlib import closing
from functools import cache
from itertools import islice

from openpyxl import Workbook, load_workbook
from openpyxl.utils import get_column_letter

from thermorefit.data.limits import MAX_BYTES
from thermorefit.data.tables.cell import is_number
from thermorefit.data.tables.cell.decimals import Decimals
from thermorefit.data.tables.header import is_common_unit
from thermorefit.data.tables.notes import Notes
from thermorefit.data.tables.options import ReadOptions
from thermorefit.data.tables.screening.summaries import DROPPED, KEPT, note_summaries
from thermorefit.data.tables.workbook.sheet import Sheet, SheetCell
from thermorefit.errors import InputError, suggest
from thermorefit.messages import Message, Option

_MAX_CELLS = 50_000_000
_STATISTIC = re.compile(
    r"=(?:_xlfn\.)?(?:SUM|AVERAGE|MEDIAN|STDEV|VAR|MIN|MAX|COUNT|SUBTOTAL)[\w.]*"
    r"\((?:\d+, ?)?\$?([A-Z]+)\$?\d+:\$?\1\$?\d+\)$"
)

_Grid = list[list[str]]
_Places = dict[int, list[tuple[int, SheetCell]]]
"""Some cells by their column, each with its row from 0."""


def sheet_text(data: bytes, options: ReadOptions, notes: Notes) -> str:
    """Return the sheet that is asked for, or else the only one that holds numbers.

    Numbers have a decimal point, also those that are stored as text.
    """
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles and extensions, which are not read
            stale = _check_archive(data, notes)
            book = load_workbook(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
            with closing(book):
                sheet = Sheet(book[_choose(book, options.sheet, notes)], notes.file)
                grid, texts, formulas = _gathered(sheet, notes)
    except InputError:
        raise
    except Exception:  # openpyxl lets the errors of zipfile and of the XML parser through
        problem = "this is not a readable xlsx workbook. Save it again, as xlsx or as CSV."
        raise notes.error(None, problem) from None
    notes.add(list(sheet.discarded), "hidden or struck out in the sheet, but read as data.")
    _drop_summaries(grid, formulas, options.keep_rows, notes)
    _expose_uncalculated(grid, formulas, stale, notes)
    if grid and len(grid[0]) > 1:
        _point(grid, texts, Decimals(range(1, len(grid) + 1), notes, options.decimal))
    _fill_merged(grid, sheet.merged)
    return "\n".join("\t".join(map(_quoted, row)) for row in grid)


def _check_archive(data: bytes, notes: Notes) -> bool:
    """Refuse too large an archive. Tell whether it asks to be calculated when it is opened."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_BYTES:
            limit = f"{MAX_BYTES // 2**20} MiB"
            raise notes.error(
                None, f"it unpacks to more than the limit of {limit}. Save it as CSV."
            )
        main = [archive.read(name) for name in archive.namelist() if name.endswith("workbook.xml")]
    return any(re.search(rb'fullCalcOnLoad="(?:1|true)"', part) for part in main)


def _choose(book: Workbook, wanted: str | None, notes: Notes) -> str:
    names: list[str] = [sheet.title for sheet in book.worksheets]
    if wanted in names:
        return str(wanted)
    if wanted is not None:
        raise notes.error(None, f"there is no sheet '{wanted}'. {suggest(wanted, names)}")
    if len(names) == 1:
        return names[0]
    counts = {name: _count_numbers(Sheet(book[name], notes.file)) for name in names}
    filled = [name for name in names if counts[name] >= 4]  # fewer make no table
    if len(filled) > 1:
        raise notes.error(
            None,
            f"several sheets hold numbers: {', '.join(filled)}.",
            Message("Choose one with {}.", Option("sheet", "NAME")),
        )
    return max(names, key=counts.__getitem__)


def _count_numbers(sheet: Sheet) -> int:
    """Count the cells in a sheet's first rows that begin with a number."""
    cells = (cell.text or "" for _, row in islice(sheet.rows(), 200) for cell in row)
    return sum(bool(re.match(r"[-+−]?\.?\d", cell)) for cell in cells)


def _gathered(sheet: Sheet, notes: Notes) -> tuple[_Grid, _Places, _Places]:
    """Return rows of one width, the numbers that are stored as text, and the formulas."""
    grid: _Grid = []
    texts: _Places = defaultdict(list)
    formulas: _Places = defaultdict(list)
    width = 0
    for number, cells in sheet.rows():
        if not cells:
            continue
        width = max(width, *(cell.column + 1 for cell in cells))
        if max(number, len(grid)) * width > _MAX_CELLS:
            raise notes.error(None, "the sheet has too many cells. Clear those beside the table.")
        grid += [[] for _ in range(number - len(grid))]
        row = grid[number - 1] = [""] * width
        for cell in cells:
            row[cell.column] = cell.text or ""
            if cell.formula:
                formulas[cell.column].append((number - 1, cell))
            if cell.is_text and is_number(row[cell.column]):
                texts[cell.column].append((number - 1, cell))
    for row in grid:
        row += [""] * (width - len(row))
    return grid, texts, formulas


def _drop_summaries(grid: _Grid, formulas: _Places, keep: bool, notes: Notes) -> None:
    """Empty the rows that hold no typed number, and a formula over the column that it is in."""
    found = {
        row: cell.formula
        for column, cells in formulas.items()
        for row, cell in cells
        if (over := _STATISTIC.match(cell.formula)) and over[1] == get_column_letter(column + 1)
    }
    computed = {(row, i) for i, cells in formulas.items() for row, _ in cells if row in found}
    rows = [
        row
        for row in sorted(found)
        if all((row, i) in computed or not is_number(text) for i, text in enumerate(grid[row]))
    ]
    note_summaries([(row + 1, found[row]) for row in rows], KEPT if keep else DROPPED, notes)
    if rows and not keep:
        for row in rows:
            grid[row] = [""] * len(grid[row])
        for cells in formulas.values():
            cells[:] = [(row, cell) for row, cell in cells if any(grid[row]) or row not in found]


def _expose_uncalculated(grid: _Grid, formulas: _Places, stale: bool, notes: Notes) -> None:
    """Show a formula in place of a value that was never calculated, so that its use is refused.

    Programs that write a workbook leave such a value out, or put 0 and mark the workbook as stale.
    """
    for column, cells in formulas.items():
        zeros = all(
            re.fullmatch(r"0[.0%]*", cell.text or "0") and not cell.is_text for _, cell in cells
        )
        found = [(row, cell) for row, cell in cells if cell.text is None or (zeros and stale)]
        for row, cell in found:
            grid[row][column] = " ".join(cell.formula.split())[:100]
        where = f"the formulas in column {get_column_letter(column + 1)}"
        notes.add([row + 1 for row, _ in found], f"{where} were never calculated.")
        if zeros and not found and len(cells) > 2:
            remark = f"{where} all give 0. If that is wrong, have them calculated, and save again."
            notes.add([row + 1 for row, _ in cells], remark)


def _point(grid: _Grid, texts: _Places, decimals: Decimals) -> None:
    """Give the numbers that are stored as text a decimal point, by the rules for a text file."""
    columns = []
    for cells in texts.values():
        column = [""] * len(grid)
        for row, cell in cells:
            column[row] = cell.text or ""
        columns.append("\n".join(column))
    for (i, cells), text in zip(texts.items(), decimals.pointed(columns), strict=True):
        column = text.split("\n")
        for row, _ in cells:
            grid[row][i] = grid[row][i] and column[row]


def _fill_merged(grid: _Grid, merged: list[tuple[int, int, int, int]]) -> None:
    """Repeat a merged cell in each row of numbers that it covers, or over each header below it."""

    @cache
    def has_numbers(row: int) -> bool:
        return any(map(is_number, grid[row]))

    for left, top, right, bottom in merged:
        if top > len(grid) or left > len(grid[0]):
            continue
        first, text = grid[top - 1], grid[top - 1][left - 1]
        if left == right and has_numbers(top - 1):
            for row in range(top, min(bottom, len(grid))):
                if grid[row][left - 1]:
                    break  # ranges that overlap
                grid[row][left - 1] = text if has_numbers(row) else ""
        elif bottom < len(grid) and not has_numbers(top - 1):
            if has_numbers(bottom) and not is_common_unit(text):
                continue
            below = grid[bottom][left - 1 : right]
            is_title = sum(map(bool, first)) == 1 and sum(map(bool, grid[bottom])) == len(below)
            if all(below) and not is_title:
                first[left - 1 : right] = [text] * len(below)


def _quoted(text: str) -> str:
    return '"' + text.replace('"', '""') + '"' if '"' in text else text
