"""One table of a document, by its printed number."""

from pathlib import Path

from thermorefit.data.documents.grid import parse_caption
from thermorefit.data.documents.read import read_document
from thermorefit.data.documents.table import DocumentTable
from thermorefit.errors import InputError, Place
from thermorefit.messages import Message, Option, join

_ROMAN = {"I": 1, "V": 5, "X": 10, "L": 50}


def choose_table(path: Path, number: str | None, decimal: str | None = None) -> DocumentTable:
    """Return the table with this printed number.

    Raises
    ------
    InputError
        With a list of the tables, if no number is given, or it is not that of one table.
    """
    document = read_document(path, decimal)
    tables = document.tables
    problem = "this is a document. Choose one of its tables"
    if number is not None:
        wanted = _plain(parse_caption(number).number or number)
        chosen = [table for table in tables if table.key == number]
        chosen = chosen or [t for t in tables if wanted in map(_plain, (t.key, t.caption.number))]
        if len(chosen) == 1:
            return chosen[0]
        problem = f"there is no table {number}. Choose one of these"
        for skipped in document.skipped:
            if _plain(parse_caption(skipped.label).number) == wanted:
                problem = f"{skipped.label} cannot be used. {skipped.reason} Choose another"
        if chosen and wanted:
            problem, tables = f"table {number} has {len(chosen)} parts. Choose one", chosen
    lines = [Message("\n  {}  {}", Option("table", table.key), table.summary) for table in tables]
    raise InputError(join([f"{problem}:", *lines], ""), Place(str(path)))


def _plain(number: str) -> str:
    """Write a table's number in one way, so that 4 finds Table IV.

    >>> _plain("iv"), _plain("s2")
    ('4', 'S2')
    """
    number = number.strip().upper()
    if not number or set(number) - set(_ROMAN):
        return number
    values = [_ROMAN[letter] for letter in number]
    return str(sum(-a if a < b else a for a, b in zip(values, [*values[1:], 0], strict=True)))
