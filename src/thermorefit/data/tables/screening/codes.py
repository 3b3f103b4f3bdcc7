"""Numbers that stand for a missing value, such as −1 and −999."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from thermorefit.data.tables.header import Header
from thermorefit.data.tables.notes import Notes
from thermorefit.data.tables.options import KEEP_ROWS
from thermorefit.data.tables.screening import SHORT, numbers_in
from thermorefit.data.units import is_difference, measures
from thermorefit.data.units.quantities import sure_measurands
from thermorefit.messages import Message, Text, join
from thermorefit.prose import count
from thermorefit.uncertain import Array

_CODE = re.compile(
    r"-[19]|-?99+(?:\.9+)?|-9\.99+|-([1-8])\1\1+|-999\.25|-273\.15"  # as people choose them
    r"|-?3276[78]|65535|-?214748364[78]|-?[\d.]+e\+(?:[3-9]\d|\d{3})"  # as programs overflow
)
# In a long table: the cells that may be one of those, found without reading each number.
_CANDIDATE = re.compile(
    r"\n(-[19]\.?0*+|-?9\.?9[9.]*+(?:25)?0*+(?:[eE]\+?\d++)?|-?3276[78]|65535|-?214748364[78]"
    r"|-(?:888++|777++|273\.15)\.?0*+|-?[139]\.?\d*+[eE]\+?[3-9]\d)(?=\n)"
)


def with_codes(
    header: Header, column: str, lines: Sequence[int], keep: bool, notes: Notes
) -> Header:
    """Mark the codes in a column that has a cell on each line, and note those that may be one."""
    if len(lines) > SHORT and not _may_have_codes(column):
        return header
    values, cells = numbers_in(column)[0], column.split("\n")
    for code in _suspects(values, header):
        rows = np.flatnonzero(values == code).tolist()
        sure = _is_code(code, len(rows), values[np.isfinite(values) & (values != code)], header)
        if sure is False and not (abs(code) >= 999 and _breaks_run(values, code)):
            continue
        verb = "are" if len(rows) > 1 else "is"
        remark = f"{count(len(rows), 'cell')} of {header.name} {verb} exactly {code:g}, "
        if sure and not keep:
            header = replace(header, missing=(*header.missing, *{cells[row] for row in rows}))
            values[rows] = np.nan
            reading: Text = Message(
                "a code for a missing value, which was read as empty. If it is a measurement, set "
                "{}.",
                KEEP_ROWS,
            )
        else:
            reading = (
                "which may be a code for a missing value, but was read as a number. "
                "If it is a code, empty the cell."
            )
        notes.add([lines[row] for row in rows], join([remark, reading], ""), about=header.name)
    return header


def _may_have_codes(column: str) -> bool:
    """Tell whether a long column has a candidate that its first and last rows do not enclose."""
    found = {*map(float, _CANDIDATE.findall(f"\n{column}"))}
    if not found:
        return False
    ends = [*column[:SHORT].split("\n")[:-1], *column[-SHORT:].split("\n")[1:]]
    values = numbers_in("\n".join(ends))[0]
    return not all((values < code).any() and (values > code).any() for code in found)


def _suspects(values: Array, header: Header) -> list[float]:
    """Return the values that are in use as codes, the largest first."""
    distinct, counts = np.unique(values[np.isfinite(values)], return_counts=True)
    found = {*distinct[:SHORT].tolist(), *distinct[-3:].tolist()}
    zeros = counts[distinct == 0].sum() > 1 and sure_measurands(header.name)
    codes = [value for value in found if _CODE.fullmatch(f"{value:.10g}") or (zeros and not value)]
    return sorted(codes, key=abs, reverse=True)


def _breaks_run(values: Array, code: float) -> bool:
    """Tell whether a column would only rise, or only fall, but for a jump to this value."""
    values = values[np.isfinite(values)]
    signs = np.sign(np.diff(values[values != code]))
    if len(signs) < 2 or abs(signs.sum()) < len(signs):
        return False
    return bool((np.diff(values) * signs[0] < -abs(code) / 10).any())


def _is_code(code: float, n: int, others: Array, header: Header) -> bool | None:
    """Judge a value that `n` cells have, by the `others`. None is a doubt."""
    if len(set(others[:SHORT])) < 2 or others.min() < code < others.max():
        return None if code <= -888 and n > max(1, len(others) / 100) else False
    gap, span, largest = np.abs(others - code).min(), np.ptp(others), np.abs(others).max()
    is_scale = header.unit in ("degC", "degF")
    if code < 0 < others.min() and not (is_scale or is_difference(header.name) or header.inverse):
        step = np.diff(np.unique(others)[:2])[0]
        if abs(code) < 9.5 and gap <= 2 * step and not np.any(others % 1):
            return False  # the first of a series of whole numbers
        impossible = header.unit and (n > 1 or measures(header.unit, "K"))
        return True if code <= -99 or gap > 10 * span or impossible else None
    # Where the sign tells nothing, it has to stand far apart.
    if gap < 2 * span and not (code <= -999 and abs(code) > 2 * largest):
        return False
    if abs(code) < 99:
        return None if others.min() >= 0 >= code and not (is_scale and not code) else False
    if abs(code) < 2 * largest:
        return None if code < 0 or n > 1 else False
    unlikely = code < 0 or n > 1 or code > 10 * largest
    return True if abs(code) >= 999 and unlikely else None
