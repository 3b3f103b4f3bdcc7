"""Random tables, written in random forms, come back as they were or are refused."""

import contextlib
import re
from dataclasses import dataclass
from unittest import mock

from hypothesis import given, settings
from hypothesis import strategies as st
from support import notes_of

from thermorefit.data.tables.layout import lines
from thermorefit.errors import InputError

HEADERS = [("T", "K"), ("p", "MPa"), ("V", "cm^3/mol"), ("sigma", "mN/m")]
NUMBER = st.builds(
    lambda digits, decimals: f"{digits / 10**decimals:.{decimals}f}",
    st.integers(-(10**7), 10**7),
    st.integers(0, 5),
)


@dataclass
class Written:
    lines: list[str]
    rows: dict[int, list[float]]  # by line
    width: int


@st.composite
def tables(draw):
    width = draw(st.integers(2, 4))
    separator = draw(st.sampled_from([",", ", ", ";", "\t", " ", "    ", " | "]))
    comma = "," not in separator and draw(st.booleans())
    minus = draw(st.sampled_from("-−"))
    style = draw(st.sampled_from(["{}/({})", "{} ({})", "{} [{}]", "two lines"]))
    titles = st.sampled_from(["", "# run 3", "Melting of argon", "Table 2. Results, 1962"])
    lines = draw(st.lists(titles, max_size=3))
    if style == "two lines":
        lines += [separator.join(part) for part in zip(*HEADERS[:width], strict=True)]
    else:
        lines.append(separator.join(style.format(*header) for header in HEADERS[:width]))
    rows = {}
    for cells in draw(
        st.lists(st.lists(NUMBER, min_size=width, max_size=width), min_size=1, max_size=6)
    ):
        lines += draw(st.lists(st.sampled_from(["", "  ", "# remark"]), max_size=1))
        line = separator.join(cells).replace("-", minus)
        lines.append(line.replace(".", ",") if comma else line)
        rows[len(lines)] = list(map(float, cells))
    return Written(lines, rows, width)


def rows_of(table):
    columns = [table.column(name).values.tolist() for name in table.names]
    return dict(zip(table.lines, map(list, zip(*columns, strict=True)), strict=True))


@settings(max_examples=100)
@given(tables(), st.sampled_from(["\n", "\r\n", "\r"]), st.sampled_from(["utf-8", "utf-16"]))
def test_round_trip(read, written, newline, encoding):
    content = newline.join(written.lines).encode(encoding)
    options = {"keep_rows": True}  # a random number may be -1 or 9999
    try:
        table = read(content, **options)
    except InputError as error:
        if "--decimal comma" not in error.message:
            raise
        table = read(content, **(options := options | {"decimal": "comma"}))
    with mock.patch.object(lines, "_CHUNK", 1):  # as in a long table, which takes short cuts
        assert read(content, **options) == table
    assert [(header.name, header.unit) for header in table.headers] == HEADERS[: written.width]
    assert rows_of(table) == written.rows


@settings(max_examples=100)
@given(tables(), st.data())
def test_one_damaged_line_never_costs_another_row(read, written, data):
    line = data.draw(st.sampled_from(list(written.rows)))
    old = written.lines[line - 1]
    damage = st.sampled_from(
        ["oops", old[: len(old) // 2], f"x{old}", f"{old} see note", f'"{old}']
    )
    written.lines[line - 1] = data.draw(damage)
    with contextlib.suppress(InputError):
        table = read("\n".join(written.lines), keep_rows=True)
        rows = rows_of(table)
        assert all(rows.get(n) == row for n, row in written.rows.items() if n != line)
        assert line in rows or re.search(rf"lines? (\d+, )*{line}\b", " ".join(notes_of(table)))


@settings(max_examples=100)
@given(st.lists(st.sampled_from([*'\n\n\n,,;\t |"#-±(){}$\\/^e\0é', "1", "2.5", "T/K", "10^3"])))
def test_any_text_is_read_or_refused(read, pieces):
    with contextlib.suppress(InputError):
        table = read("".join(pieces))
        assert all(len(cells) == len(table) for cells in table.cells)
        assert len(set(table.names)) == len(table.headers)
        rows_of(table)
