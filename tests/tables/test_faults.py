"""What is ambiguous or damaged is refused or noted, at its line, and an option settles it."""

import io
import sys
from pathlib import Path

import pytest
from support import notes_of

from thermorefit.data import limits
from thermorefit.data.tables import text
from thermorefit.data.tables.layout import lines
from thermorefit.data.tables.read import read_table
from thermorefit.errors import InputError, worded_for
from thermorefit.messages import FrontEnd


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "there is no table in it"),
        ("# only a comment\n\n", "there is no table in it"),
        ("T,p\n1,2\n3\n5,6\n", "line 3: this row has 1 cell, but the header on line 1 has 2"),
        ("T,p\n1,2\n3,4\n5", "line 4: this row has 1 cell"),
        ("T,p\n1\n3,4\n5,6\n", "line 2: this row has 1 cell"),
        ("T,p\n1,2\n3,4,5\n5,6\n", "line 3: this row has 3 cells"),
        ("T,p\n1,2\n3,4\n5;6\n", "line 4: this row has 1 cell"),
        ("T p V\n1 2 3\n4 6\n7 8 9\n", "line 3: .* Mark a missing value with a dash"),
        ("T/K,p/MPa\n83,8,0,07\n85,5,7,03\n", "line 1: .* With decimal commas"),
        ("T/K,p/MPa\n100,2,5\n110,7,5\n", "line 1: .* has 2 cells, but line 2 has 3"),
        ("T,p\n1,2\nliquid\n3,4\n5,6\n7,8\n", "line 3: the text 'liquid' stands between the rows"),
        ("T,p\n1,2\n3,4\n\nt,V\n5,6\n", "line 5: the text 't,V' stands between the rows"),
        ('T,p,note\n1,2,"\n3,4,"\n5,6,a\n', "line 2: a quote is not closed"),
        ("t/s,T/K\n0,223,5\n1,223,6\n", "line 1: .* has 2 cells, but line 2 has 3"),
        ("T/K p/kPa\n5 200.5 3\n7 210.5 4\n", "line 1: .* has 2 cells, but line 2 has 3"),
        ("T/K\n83,8\n85,5\n", "line 1: .* With decimal commas"),
        ("N T p\nK MPa\n1 83.8 0.07\n2 85.5 7.0\n", "line 2: these units do not line up"),
        ("T/K,83.8,85.5\np/MPa,0.07,7.0\n", "line 1: each quantity has a row"),
        ("T,p,T\n1,2,3\n", "line 1: two columns are named 'T'"),
        ("T,p,T,p\n1,2,3,4\n", "line 1: the columns T, p are repeated.*--side-by-side stack"),
        ("T/K,p/MPa\nK,bar\n1,2\n", "line 2: the unit 'bar' is not that of the header 'p/MPa'"),
        ("T\tp\n1\t987\n2\t1,234\n", "line 3: '1,234' may be 1.234 or 1234.*--decimal comma"),
        ("T;p\n1,5;987\n2,5;1.234\n", "line 3: '1.234' may be 1.234 or 1234.*--decimal point"),
        ("T\tp\n83.81\t1\n85,532\t2\n", "line 3: '85,532' may be"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "an old or a locked Excel workbook"),
        (b"PK\x03\x04 cut short", "not a readable xlsx workbook"),
        (b"<?xml version='1.0'?>", "thermorefit import"),
        (b'[{"T": 1}]', "JSON"),
        (bytes(range(256)), "this is not text"),
        ("T,p\n1,2\n".encode("utf-16")[:-1], "line 2: this is not UTF-16 text"),
    ],
)
def test_refusals(read, content, message):
    with pytest.raises(InputError, match=f"data.txt.*{message}"), worded_for(FrontEnd.COMMAND):
        read(content)


@pytest.mark.parametrize(
    ("content", "line"),
    [
        ("T,p\nabc,1\n2,3\n4,5\n", 2),
        ("T/K,p/MPa\nabc,def\n2,3\n4,5\n", 2),
        ("T,p\n1,2\nabc,def\n2,3\n4,5\n6,7\n", 3),
        ("T,p\n1,2\n#DIV/0!,3\n4,5\n", 3),
        ("T,p\n1,2\n3,4\nlast,3\n", 4),
        ("T,p\n(63.1),(1.0)\n2,3\n4,5\n", 2),
        ("T,p\n<1,<2\n2,3\n4,5\n", 2),
        ("1.O,2\n3,4\n5,6\n", 1),
    ],
)
def test_a_damaged_row_is_not_taken_for_a_header_or_a_comment(read, content, line):
    with pytest.raises(InputError, match=f"line {line}: .* is not a number"):
        read(content).column("1")


@pytest.mark.parametrize(
    ("content", "rows", "note"),
    [
        ("T,p\n1,2\n3,4\nEnd of data\n", 2, "line 4: passed over"),
        ("T/K,p/MPa\nsolid,\n1,2\n", 1, "line 2: passed over"),
        ("T,p\n1,2\n#3,4\n5,6\n", 2, "line 3: left out, as a row that is marked as a comment"),
        ("T,p\n1,2\nTable 1, continued\nT,p\n5,6\n", 2, "line 4: the header is repeated"),
        ("T,p\nx,y\n1,2\n", 1, "line 1: passed over"),
        ("T p\n1.5 2\n223.555 23 4\n", 2, "line 3: a space between digits"),
    ],
)
def test_what_is_passed_over_is_noted(read, content, rows, note):
    table = read(content)
    assert len(table) == rows
    assert note in " ".join(notes_of(table))


@pytest.mark.parametrize(
    ("content", "options", "values"),
    [
        ("T\tp\n1\t987\n2\t1,234\n", {"decimal": "comma"}, [987, 1.234]),
        ("T\tp\n1\t987\n2\t1,234\n", {"decimal": "point"}, [987, 1234]),
        ("T;p\n1,5;987\n2,5;1.234\n", {"decimal": "comma"}, [987, 1234]),
        ("T;p\n1,5;987\n2,5;1.234\n", {"decimal": "point"}, [987, 1.234]),
        ("T\tp\n1,5\t987\n2,5\t1,234\n", {}, [987, 1.234]),
        ("T;p\n1;987\n2;1,234\n", {}, [987, 1.234]),
        ("T\tp\n1\t1,234\n2\t1,234,567\n", {}, [1234, 1234567]),
        ("T:p\n1:2\n", {"delimiter": ":"}, [2]),
        ("T p\n1,5 2\n", {"delimiter": "space"}, [2]),
        ("T/K,100\n1,2\n", {"header_line": 1}, [2]),
        ("5,6\n7,8\nT,p\nK,MPa\n1,2\n", {"header_line": 3}, [2]),
        ("Argon, 1st run, dry\n1,2\n", {"header_line": 0}, [2]),
    ],
)
def test_options_and_other_cells_settle_what_is_open(read, content, options, values):
    assert read(content, **options).column("2").values.tolist() == values


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"delimiter": "ab"}, "cannot be the delimiter"),
        ({"decimal": "dot"}, "point or comma"),
        ({"encoding": "rot13"}, "not a known encoding"),
        ({"sheet": "a"}, "not a workbook"),
        ({"header_line": 9}, "line 9 cannot be the header"),
        ({"units": {"V": "K"}}, "'V', which is no column"),
        ({"units": {"T": "Kevlin"}}, "not a known unit"),
    ],
)
def test_wrong_options(read, options, message):
    with pytest.raises(InputError, match=message), worded_for(FrontEnd.COMMAND):
        read("T,p\n1,2\n", **options)


def test_what_is_no_file(tmp_path):
    for path in (tmp_path, tmp_path / "absent.csv"):
        with pytest.raises(InputError, match="cannot be read"):
            read_table(path)


def test_limits(read, monkeypatch):
    with pytest.raises(InputError, match="line 3: this line is longer than the limit of 100,000"):
        read("T,p\n1,2\n" + "1" * (limits.MAX_LINE_LENGTH + 1))
    with pytest.raises(InputError, match="1001 columns, and the limit is 1000"):
        read(",".join(["1"] * (limits.MAX_COLUMNS + 1)))
    monkeypatch.setattr(lines, "MAX_LINES", 5)
    with pytest.raises(InputError, match="more than the limit of 5 lines"):
        read("1,2\n" * 6)
    monkeypatch.setattr(text, "MAX_BYTES", 10)
    with pytest.raises(InputError, match="larger than the limit"):
        read("1,2\n" * 3)
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(b"1,2\n" * 3)))
    with pytest.raises(InputError, match="standard input: it is larger than the limit"):
        read_table(Path("-"))
