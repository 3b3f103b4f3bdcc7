"""Workbooks, as openpyxl and pandas write them."""

import io

import openpyxl
import pandas as pd
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font
from support import notes_of

from thermorefit.data.tables import workbook as reader
from thermorefit.data.tables.header import Header
from thermorefit.errors import InputError, worded_for
from thermorefit.messages import FrontEnd

ROWS = [["T/K", "p/MPa"], [83.809, 0.069], [85.5, 7]]


def saved(formats=(), **sheets):
    book = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
        for cell, number_format in dict(formats).items():
            sheet[cell].number_format = number_format
    book.save(stream := io.BytesIO())
    return stream.getvalue()


def test_lines_are_the_rows_of_the_sheet(read):
    rows = [
        ["Argon"],
        [],
        [None, "T\n(K)", 'p "raw" (MPa)'],
        [None, 83.809, "0,069"],
        [],
        [None, 85.5],
    ]
    table = read(saved(notes=[["Measured in 1962"]], data=rows))
    assert table.headers == (Header("T", "K"), Header('p "raw"', "MPa"))
    assert list(table.lines) == [4, 6]
    assert [list(cells) for cells in table.cells] == [["83.809", "85.5"], ["0.069", ""]]


def test_what_pandas_writes(read):
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_excel(stream := io.BytesIO())
    table = read(stream.getvalue())
    assert (table.names, table.column("p").values.tolist()) == (["T", "p"], [0.069, 7])


def test_a_format_adds_zeros_but_never_rounds(read):
    table = read(
        saved({"A2": "0.00", "A3": "0.00", "B2": "0%", "B3": "0.0%"}, a=[["T", "u"], *ROWS[1:]])
    )
    assert list(table.text("T")) == ["83.809", "85.50"]
    assert (table.column("u").unit, table.column("u").values.tolist()) == ("%", [6.9, 700])


def test_csv_that_was_opened_into_one_column(read):
    assert read(saved(a=[["T/K;p/MPa"], ["1,5;2,5"]])).column("p").values.tolist() == [2.5]


def test_several_sheets(read):
    data = saved(first=ROWS, second=ROWS[:2] * 2)
    with (
        pytest.raises(InputError, match=r"several sheets hold numbers: first, second.*--sheet"),
        worded_for(FrontEnd.COMMAND),
    ):
        read(data)
    with pytest.raises(InputError, match="Did you mean 'first'"):
        read(data, sheet="First")
    assert list(read(data, sheet="first").text("T")) == ["83.809", "85.5"]


def test_a_formula_with_no_value_is_not_an_empty_cell(read):
    with pytest.raises(InputError, match=r"line 4: '=B3\*2' .* never calculated"):
        read(saved(a=[*ROWS, [90, "=B3*2"]])).column("p")


def test_limit_of_unpacked_size(read, monkeypatch):
    monkeypatch.setattr(reader, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than the limit"):
        read(saved(a=ROWS))


def rich(*runs):
    """Make text in which every second run is raised."""
    raised = InlineFont(vertAlign="superscript")
    return CellRichText([TextBlock(raised, r) if i % 2 else r for i, r in enumerate(runs) if r])


@pytest.mark.parametrize(
    ("text", "header"),
    [
        (rich("10", "3", " p/MPa"), Header("p", "MPa", -3)),
        (rich("10", "−5", " p/Pa"), Header("p", "Pa", 5)),
        (rich("ρ/(kg m", "–3", ")"), Header("ρ", "kg m^-3")),
        (rich("t/", "o", "C"), Header("t", "degC")),
        (rich("p/kPa", "a"), Header("p", "kPa")),
        (rich("p (kPa)", "2"), Header("p", "kPa")),
        (
            CellRichText("η/", TextBlock(InlineFont(rFont="Symbol"), "m"), "Pa s"),
            Header("η", "uPa s"),
        ),
    ],
)
def test_formatting_in_a_header(read, workbook, text, header):
    assert read(workbook([["T/K", text], [1, 2.5], [2, 3.5]])).headers[1] == header


@pytest.mark.parametrize(
    ("runs", "value", "is_footnote"),
    [
        (("320", "1"), 320, True),
        (("310", "2"), 310, True),
        (("3.5", "1,2"), 3.5, True),
        (("3.5", "[4]"), 3.5, True),
        (("3.5", "b"), 3.5, True),
        (("1.2×10", "-3"), 0.0012, False),
        (("10", "5"), 1e5, False),
    ],
)
def test_what_is_raised_in_a_cell_is_no_digit(read, workbook, runs, value, is_footnote):
    table = read(workbook([ROWS[0], [1, rich(*runs)], [2, 3.5]]))
    assert table.column("p").values[0] == value
    assert ("line 2: p has a footnote mark" in "".join(notes_of(table))) == is_footnote


@pytest.mark.parametrize(
    ("stored", "number_format", "value", "unit", "half_digit"),
    [  # What a spreadsheet shows, by ECMA-376, part 1, 18.8.31.
        (0.005, "0.00%", 0.5, "%", 0.005),
        (0.005, "0.0 %", 0.5, "%", 0.05),
        (0.005, "#,##0.000%_)", 0.5, "%", 0.0005),
        (-0.005, "[Red]0.0%;[Blue]-0.00%", -0.5, "%", 0.005),
        (0.5, '0.0"%"', 0.5, "%", 0.05),
        (0.5, r"0.0\%", 0.5, "%", 0.05),
        (3.5, '0.00" kPa"', 3.5, "kPa", 0.005),
        (10, "0.000E+00", 10, "", 0.005),
        (1200, "0.0E+0", 1200, "", 50),
        (0.00012, "0.000E+00", 0.00012, "", 5e-8),
        (12000, "##0.0E+0", 12000, "", 50),
        (12000, "#,##0,", 12000, "", 0.5),
    ],
)
def test_number_formats(read, workbook, stored, number_format, value, unit, half_digit):
    rows = [["T/K", "u"], [1, stored], [2, stored]]
    column = read(workbook(rows, {"B2:B3": number_format})).column("u")
    assert (column.values[0], column.unit, column.half_digits[0]) == (value, unit, half_digit)


@pytest.mark.parametrize("header", ["x/%", "x (mol %)", "100 x"])
def test_a_percentage_is_not_scaled_twice(read, workbook, header):
    table = read(workbook([["T/K", header], [1, 0.05], [2, 0.1]], {"B2:B3": "0%"}))
    assert table.column("x").in_unit("%").values.tolist() == [5, 10]


def test_a_format_with_another_unit_than_the_header_is_refused(read, workbook):
    with pytest.raises(InputError, match=r"line 2: .* has the unit kPa, but the column's is MPa"):
        read(workbook(ROWS, {"B2:B3": '0.0" kPa"'})).column("p")


@pytest.mark.parametrize("cells", [("1.460,4", "12,5"), ("1,460.4", " 12.5"), ("1 460,4", 12.5)])
def test_numbers_stored_as_text_read_as_in_a_csv(read, workbook, cells):
    table = read(workbook([ROWS[0], [1.234, cells[0]], [2.345, cells[1]]]))
    assert table.column("p").values.tolist() == [1460.4, 12.5]
    assert table.column("T").values.tolist() == [1.234, 2.345]


def test_text_that_reads_two_ways_is_refused(read, workbook):
    data = workbook([ROWS[0], [1.5, "1,460"], [2.5, 3.5]])
    with (
        pytest.raises(InputError, match=r"line 2: '1,460' may be 1.460 or 1460.*--decimal"),
        worded_for(FrontEnd.COMMAND),
    ):
        read(data)
    assert read(data, decimal="comma").column("p").values[0] == 1.46


@pytest.mark.parametrize("number_format", ["General", "0.00", "0.00E+00", "0%"])
def test_zeros_in_place_of_uncalculated_formulas_are_refused(read, workbook, number_format):
    rows = [["T/K", "p"], [1, "=A2*2"], [2, "=A3*2"]]
    table = read(workbook(rows, {"B2:B3": number_format}, saved=0))
    assert table.column("T").values.tolist() == [1, 2]
    with pytest.raises(InputError, match=r"line 2: '=A2\*2' .* never calculated"):
        table.column("p")
    assert read(workbook(rows, saved=7)).column("p").values.tolist() == [7, 7]


def test_a_formula_over_its_own_column_is_no_measurement(read, workbook):
    data = workbook([*ROWS, ["=STDEV.S(A2:A3)", "=STDEV.S(B$2:B$3)"]], saved=1.5)
    assert list(read(data).lines) == [2, 3]
    assert "line 4: the row marked '=STDEV" in notes_of(read(data))[0]
    assert list(read(data, keep_rows=True).lines) == [2, 3, 4]


@pytest.mark.parametrize(
    ("head", "merged", "headers"),
    [
        (
            [["T/K", "10^3 p/MPa", None], [None, "exp", "calc"]],
            ["A1:A2", "B1:C1"],
            [("T", "K"), ("p (exp)", "MPa", -3), ("p (calc)", "MPa", -3)],
        ),
        (
            [["No.", "Measured", None], [None, "T/K", "p/kPa"]],
            ["A1:A2", "B1:C1"],
            [("No.", ""), ("T", "K"), ("p", "kPa")],
        ),
        (
            [["T", "Density", None], [None, "liquid", "vapor"], ["K", "g/L", None]],
            ["A1:A2", "B1:C1", "B3:C3"],
            [("T", "K"), ("Density (liquid)", "g/L"), ("Density (vapor)", "g/L")],
        ),
        (
            [["Argon", None, None], ["n", "T/K", "p/kPa"]],
            ["A1:C1"],
            [("n", ""), ("T", "K"), ("p", "kPa")],
        ),
    ],
)
def test_merged_headers_keep_their_names(read, workbook, head, merged, headers):
    table = read(workbook([*head, [1, 2, 3], [2, 3, 5]], merged=merged))
    assert (table.headers, len(table)) == (tuple(Header(*each) for each in headers), 2)


def test_a_merged_cell_holds_for_each_of_its_rows(read, workbook):
    rows = [["Author", "T/K", "p/kPa"], ["Lahr", 300, 1], [None, None, 2], ["Hardy", 310, 3]]
    table = read(workbook(rows, merged=["A2:A3", "B2:B3"]))
    assert list(table.text("Author")) == ["Lahr", "Lahr", "Hardy"]
    assert table.column("T").values.tolist() == [300, 300, 310]


def test_hidden_and_struck_rows_are_read_and_named(read, workbook):
    def discard(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet["B4"].font = Font(strike=True)

    table = read(workbook([*ROWS, [90, 26]], edit=discard))
    assert len(table) == 3
    assert "lines 2, 4: hidden or struck out" in notes_of(table)[0]
