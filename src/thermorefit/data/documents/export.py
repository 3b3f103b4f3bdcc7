"""A document's tables as CSV that `fit` and studies read as they are."""

import re
from pathlib import Path

from thermorefit.data.documents.read import Document
from thermorefit.data.documents.table import DocumentTable, Remark
from thermorefit.data.tables.cell import parse_cell
from thermorefit.files import csv_comment, csv_line, write_texts
from thermorefit.messages import FrontEnd, Text, join, spell
from thermorefit.prose import listed


def file_name(document: Document, table: DocumentTable) -> str:
    key = re.sub(r"[^\w.-]", "_", table.key[:40])
    return f"{document.path.stem[:100]}_table_{key}.csv"


def write_tables(document: Document, folder: Path, *, force: bool = False) -> list[Path]:
    """Write a CSV file for each table. If one would replace another file, write none."""
    texts = {folder / file_name(document, t): csv_text(document.path, t) for t in document.tables}
    write_texts(texts, force=force)
    return list(texts)


def csv_text(path: Path, table: DocumentTable) -> str:
    """Write comments that say what the table is and what is in doubt, its header, and its rows."""
    comments = comments_on(path, table)
    lines = [f"{csv_comment(key, spell(text, FrontEnd.COMMAND))}\n" for key, text in comments]
    lines.append(csv_line(table.names))
    for i, row in enumerate(table.rows):
        line = ",".join(map(_cell, row))
        lines.append(f"# {line}\n" if i in table.wordy else f"{line}\n")
    return "".join(lines)


def comments_on(path: Path, table: DocumentTable) -> list[tuple[str, Text]]:
    """Return what the table is and what is in doubt, each under its key."""
    doubts = [("warning" if r.is_warning else "note", _with_lines(r, table)) for r in table.remarks]
    return [*_description(path, table), *doubts]


def first_line(table: DocumentTable) -> int:
    """Return the line of the CSV on which the first row stands."""
    return len(_description(Path(), table)) + len(table.remarks) + 2


def warnings_of(table: DocumentTable) -> list[str]:
    return [worded(remark, table) for remark in table.remarks if remark.is_warning]


def worded(remark: Remark, table: DocumentTable) -> str:
    """Return a remark as ``import`` prints it."""
    return spell(_with_lines(remark, table), FrontEnd.COMMAND)


def _with_lines(remark: Remark, table: DocumentTable) -> Text:
    if not remark.rows:
        return remark.text
    start = first_line(table)
    return join([listed(start + row for row in remark.rows).capitalize(), remark.text], ": ")


def _description(path: Path, table: DocumentTable) -> list[tuple[str, str]]:
    facts = [("printed in", f"{path.name}, {table.title}"), ("caption", table.caption.text)]
    facts += [("footnote", note) for note in table.footnotes]
    facts.append(("side by side", "stack" if table.blocks > 1 else ""))
    return [(label, text[:5000]) for label, text in facts if text]


def _cell(text: str) -> str:
    if not text or (re.fullmatch(r"[-+\d.e()±]+", text) and parse_cell(text)):
        return text  # a number, though a spreadsheet would not know -1.5(2) for one
    is_comment = re.match(r"[#%!;]|//|<!--", text)
    return csv_line([f"'{text}" if is_comment else text[:5000]]).rstrip("\n")
