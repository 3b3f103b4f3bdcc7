"""One small table in the forms that people and programs give it. The numbers are made up."""

import io
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import notes_of, public

from thermorefit.data.tables.header import Header
from thermorefit.data.tables.read import read_table, table_from_columns

T = [223.55523, 230.5, 241.25]
P = [-0.23142, 12.5, 1066.8]
ROWS = "223.55523,-0.23142\n230.5,12.5\n241.25,1066.8\n"
CLEAN = "T/K,p/MPa\n" + ROWS
COMMAS = "223,55523;-0,23142\n230,5;12,5\n241,25;1066,8\n"
SPACED, TABBED = ROWS.replace(",", " "), ROWS.replace(",", "\t")
ALIGNED = "223.55523    -0.23142\n230.5        12.5\n241.25     1066.8\n"


def each_row(template, rows=ROWS):
    cells = (row.split(",") for row in rows.splitlines())
    return "".join(template.format(*row, i=i, n=i + 1) + "\n" for i, row in enumerate(cells))


# Each form, and the line of its first row.
FORMS = {
    "clean": (CLEAN, 2),
    "old Mac line ends": (CLEAN.replace("\n", "\r"), 2),
    "DOS end mark": (CLEAN.replace("\n", "\r\n") + "\x1a", 2),
    "tabs": ("T/K\tp/MPa\n" + TABBED, 2),
    "several tabs": ("T/K\tp/MPa\n" + ROWS.replace(",", "\t\t"), 2),
    "uneven tabs": ("T/K\t\tp/MPa\n223.55523\t-0.23142\n230.5\t\t12.5\n241.25\t\t1066.8", 2),
    "spaces after commas": (CLEAN.replace(",", ", "), 2),
    "quotes": ('"T/K" , "p/MPa"\n' + each_row('"{}" , "{}"'), 2),
    "semicolons": ("T/K;p/MPa\n" + COMMAS, 2),
    "units after commas": ("T, K;p, MPa\n" + COMMAS, 2),
    "decimal commas, tabs": ("T/K\tp/MPa\n" + COMMAS.replace(";", "\t"), 2),
    "decimal commas, spaces": ("T/K p/MPa\n" + COMMAS.replace(";", " "), 2),
    "decimal commas, quoted": (
        'T/K,p/MPa\n"223,55523","-0,23142"\n"230,5","12,5"\n"241,25","1066,8"',
        2,
    ),
    "points for thousands": ("T/K;p/MPa\n" + COMMAS.replace("1066", "1.066"), 2),
    "commas for thousands": (CLEAN.replace("1066.8", '"1,066.8"'), 2),
    "Swiss thousands": (CLEAN.replace("1066.8", "1’066.8"), 2),
    "Excel's hint": ("sep=;\nT/K;p/MPa\n" + COMMAS, 3),
    "Excel's margins": (",,,\n,Argon,,\n,,,\n,T/K,p/MPa,\n" + each_row(",{},{},") + ",,,\n", 5),
    "Excel's broken header": ('"T\n(K)","p\n(MPa)"\n' + ROWS, 4),
    "separator after the rows only": ("T/K,p/MPa\n" + each_row("{},{},"), 2),
    "title with commas": ("Melting of argon, run 3, 1962\n\n" + CLEAN, 4),
    "settings": ("Operator,AB\nPoints,3\nMass,1.25\nRate,2\nGain,10\n" + CLEAN, 7),
    "a line of stars": (f"1{'*' * 70} x\n{CLEAN}", 3),
    "group names": ("Temperature,Pressure\n" + CLEAN, 3),
    "comments": ("# a\n% b\n// c\n! d\n" + CLEAN + "# e\n; f\n", 6),
    "remarks after rows": ("T/K,p/MPa\n" + each_row("{},{}  # good, or nearly"), 2),
    "units row": ("T,p\nK,MPa\n" + ROWS, 3),
    "units row in brackets": ("T\tp\n[K]\t(MPa)\n" + TABBED, 3),
    "units row, spaces": ("Argon data\nT p\nK MPa\n" + SPACED, 4),
    "units row, commented": ("# T p\n# K MPa\n" + SPACED, 3),
    "Origin": ("T\tp\nK\tMPa\nrun one\tgauge two\n" + TABBED, 4),
    "LabVIEW": (
        "LabVIEW Measurement\t\nWriter_Version\t2\nSeparator\tTab\n***End_of_Header***\t\n\t\n"
        "Channels\t2\t\t\nSamples\t3\t3\t\nX0\t0.0E+0\t0.0E+0\t\nDelta_X\t1.0\t1.0\t\n"
        "***End_of_Header***\t\t\t\nX_Value\tT (K)\tp (MPa)\tComment\n" + each_row("\t{}\t{}"),
        12,
    ),
    "R's write.csv": ('"","T_K","p_MPa"\n' + each_row('"{n}",{},{}'), 2),
    "R's write.table": ('"T_K" "p_MPa"\n' + each_row('"{n}" {} {}'), 2),
    "gnuplot": ("# argon\n#  T/K  p/MPa\n" + ALIGNED, 3),
    "a column named #": ("#,T/K,p/MPa\n" + each_row("{n},{},{}"), 2),
    "aligned": ("T (K)      p (MPa)\n---------  -------\n" + ALIGNED, 3),
    "single spaces": ("T (K) p (MPa)\n" + SPACED, 2),
    "spaced slashes": ("T / K p / MPa\n" + SPACED, 2),
    "bare units": ("T K p MPa\n" + SPACED, 2),
    "header with other separators": ("T/K, p/MPa\n" + SPACED, 2),
    "labels with spaces": ("who T/K p/MPa\n" + each_row("van der Gulik {} {}"), 2),
    "Markdown": ("## Data\n\n| **T/K** | *p*/MPa |\n|:--|--:|\n" + each_row("| {} | {} |"), 5),
    "Markdown, no frame": ("T/K | p/MPa\n-|-\n" + each_row("{} | {}"), 3),
    "code fence": (f"```csv\n{CLEAN}```\n", 3),
    "boxes": ("┌───┬───┐\n│ T/K │ p/MPa │\n├───┼───┤\n" + each_row("│ {} │ {} │") + "└───┴───┘", 4),
    "LaTeX": (
        "\\begin{tabular}{rr}\n\\toprule\n$T$/K & $p/\\mathrm{MPa}$ \\\\\n\\midrule\n"
        + each_row("{} & ${}$ \\\\")
        + "\\end{tabular}\n",
        5,
    ),
    "pasted, tabs": ("T/K\tp/MPa\n223.555 23\t−0.231 42\n230.5ᵃ\t1.25×10¹\n241.25\t1 066.8*", 2),
    "pasted, aligned": ("T/K   p/MPa\n223.555 23   −0.231 42\n230.5 a   12.5\n241.25  1 066.8", 2),
    "pasted, spaces": ("T/K p/MPa\n223.555 23 –0.231 42\n230.5 b 1.25 × 10¹\n241.25 1 066.8", 2),
    "pasted, thin spaces": ("T/K p/MPa\n" + SPACED.replace("55523", "555\u200923"), 2),
    "no-break spaces": ("T/K\xa0p/MPa\n" + ROWS.replace(",", "\xa0"), 2),
    "footnotes": (CLEAN + "\n^a From Smith, 1962.\nSource: Jones, 2010\n", 2),
    "units in cells": ("T,p\n" + each_row("{} K,{} MPa"), 2),
    "units in cells and header": ("T/K p/MPa\n" + each_row("{} K {} MPa"), 2),
    "full width": ("T（K）,p（MPa）\n" + ROWS.replace("230.5", "２３０．５"), 2),
    "whole lines quoted": ('"T/K,p/MPa"\n' + each_row('"{},{}"'), 2),
    "time stamps": ("stamp T/K p/MPa\n" + each_row("2024-01-05 12:00:0{i} {} {}"), 2),
    "Fortran": ("T/K p/MPa\n" + SPACED.replace("230.5", "0.2305D+03"), 2),
}


def assert_same(table):
    assert (table.header("T"), table.header("p")) == (Header("T", "K"), Header("p", "MPa"))
    assert table.column("T").values.tolist() == T
    assert table.column("p").values.tolist() == P


@pytest.mark.parametrize("form", FORMS)
def test_each_form_gives_the_clean_table(read, form):
    text, first = FORMS[form]
    table = read(text)
    assert_same(table)
    assert list(table.lines) == [first, first + 1, first + 2]
    assert table.numeric[-2:] == ["T", "p"]


@pytest.mark.parametrize(
    "write",
    [
        lambda frame: frame.to_csv(),
        lambda frame: frame.to_csv(sep=";", decimal=",", index=False),
        lambda frame: frame.to_csv(sep=" "),
        lambda frame: frame.to_csv(sep="\t", float_format="%.10E"),
        lambda frame: frame.to_string(),
        lambda frame: frame.to_string(index=False),
    ],
)
def test_what_pandas_writes(read, write):
    table = read(write(pd.DataFrame({"T (K)": T, "p (MPa)": P})))
    assert_same(table)
    assert table.names == ["T", "p"]


def test_what_numpy_writes(read):
    stream = io.StringIO()
    np.savetxt(stream, np.c_[T, P], header="T/K p/MPa")
    assert_same(read(stream.getvalue()))


@pytest.mark.parametrize(
    "encoding",
    [
        *("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"),
        *("cp1252", "cp1251", "mac-roman", "cp850", "gbk", "cp932"),
    ],
)
def test_encodings(read, encoding):
    table = read(f"t (°C),p/MPa\n{ROWS}".encode(encoding))
    assert table.headers[0] == Header("t", "degC")
    assert table.column("p").values.tolist() == P
    assert bool(notes_of(table)) == (not encoding.startswith("utf"))


def test_a_named_encoding_gives_the_labels(read):
    table = read("кто,T/K\nСтишов,1\n".encode("cp1251"), encoding="cp1251")
    assert (list(table.text("кто")), notes_of(table)) == (["Стишов"], ())


def test_standard_input(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(CLEAN.encode("utf-16"))))
    table = read_table(Path("-"))
    assert_same(table)
    assert table.file == "standard input"


def test_columns_in_memory():
    columns = [list(map(repr, T)), ["−0.23142", "12.5(3)", "1066.8"]]
    table = table_from_columns("data", ["T_K", "p"], columns, {"p": "MPa"})
    assert_same(table)
    assert table.column("p").spreads.tolist() == [0, 0.3, 0]


@pytest.mark.parametrize("rows", [ROWS, COMMAS, SPACED, "Melting of solid argon\n\n" + ALIGNED])
def test_no_header(read, rows):
    table = read(rows, units={"1": "K", "column2": "MPa"})
    assert table.headers == (Header("column1", "K"), Header("column2", "MPa"))
    assert table.column("column1").values.tolist() == T
    assert "no header" in notes_of(table)[0]


def test_blank_cells_are_told_by_their_place(read):
    table = read("T/K    p/MPa   V/cm3   note\n1.5            30.1\n2.5    11.5    30.2    a b\n")
    assert [list(cells) for cells in table.cells[1:]] == [
        ["", "11.5"],
        ["30.1", "30.2"],
        ["", "a b"],
    ]


def test_long_names_end_at_their_units(read):
    table = read("Melting temperature (K) Melting pressure (MPa)\n" + SPACED)
    assert table.names == ["Melting temperature", "Melting pressure"]


def test_a_line_break_in_a_cell_keeps_the_line_numbers(read):
    table = read('T/K,note\n1,"two\nlines"\n2,one\n')
    assert (list(table.lines), list(table.text("note"))) == ([2, 4], ["two lines", "one"])


def test_halves_side_by_side(read):
    text = "T/K\tp/MPa\tT/K\tp/MPa\n223.55523\t-0.23142\t241.25\t1066.8\n230.5\t12.5\t\t\n"
    stacked = read(text, side_by_side="stack")
    assert_same(stacked)
    assert list(stacked.lines) == [2, 3, 2]
    assert read(text, side_by_side="apart").names == ["T", "p", "T_2", "p_2"]


def test_uncertainties_in_columns_of_their_own(read):
    table = read("T/K\tp/MPa\t\t\tu\n1\t2.5\t±\t0.1\t±0.3\n2\t3.5\t\t\t±0.4\n")
    assert table.names == ["T", "p", "u"]
    assert table.column("p").spreads.tolist() == [0.1, 0]
    assert table.column("u").values.tolist() == [0.3, 0.4]


def test_one_quantity_in_two_units(read):
    table = read("T/K,p/kPa,p/Torr\n1,2,15\n")
    assert table.names == ["T", "p/kPa", "p/Torr"]
    assert table.column("p/Torr").unit == "Torr"


@pytest.mark.parametrize("text", ["T/K,p/MPa\n", "# a slot\nT/K;p/MPa", "T (K)  p (MPa)\n"])
def test_a_header_alone_is_an_empty_table(read, text):
    table = read(text)
    assert (table.names, len(table), table.column("p").values.size) == (["T", "p"], 0, 0)


@pytest.mark.parametrize("name", ["BoxBOD", "ENSO", "Gauss1", "Lanczos2", "MGH09", "Roszman1"])
def test_nist_files_are_read_whole(name):
    # Each file says that its data begin at line 61.
    path = public(f"strd/{name}.dat")
    table, expected = read_table(path), np.loadtxt(path, skiprows=60)
    assert (table.names, table.lines[0], notes_of(table)) == (["y", "x"], 61, ())
    assert np.array_equal(np.c_[table.column("y").values, table.column("x").values], expected)


def test_public_tables():
    argon = read_table(public("argon_melting.csv"))
    assert (len(argon), argon.headers[2:]) == (341, (Header("T", "K"), Header("p", "MPa")))
    water = read_table(public("water_surface_tension.csv"))
    assert water.headers == (Header("t", "degC"), Header("sigma", "mN/m"))
