"""Numbers in cells. The expected values are those that the notation defines (GUM, 7.2.2)."""

import math
from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import notes_of

from thermorefit.data.tables.cell import parse_cell
from thermorefit.data.tables.columns.storage import LONG, Cells
from thermorefit.data.tables.header import Header
from thermorefit.data.tables.table import Table
from thermorefit.errors import InputError


def column_with(read, cell):
    return read(f"T/K\tp/MPa\n1\t2.5\n2\t{cell}\n3\t4.5\n").column("p")


@pytest.mark.parametrize(
    ("cell", "value", "half_digit", "spread"),
    [
        ("+1.50", 1.5, 0.005, 0),
        ("− 1.5", -1.5, 0.05, 0),
        ("223.555 23", 223.55523, 5e-6, 0),
        ("223.555 23(49)", 223.55523, 5e-6, 0.00049),
        ("101 325", 101325, 0.5, 0),
        ("1.55(22)", 1.55, 0.005, 0.22),
        ("1.55 (22)", 1.55, 0.005, 0.22),
        ("12.3(1.2)", 12.3, 0.05, 1.2),
        ("1,55(22)", 1.55, 0.005, 0.22),
        ("8741±33", 8741, 0.5, 33),
        ("8741 +/- 33", 8741, 0.5, 33),
        (r"$8741 \pm 33$", 8741, 0.5, 33),
        ("200 ± 2%", 200, 0.5, 4),
        ("1.2×10⁻³", 1.2e-3, 5e-5, 0),
        ("1.2 x 10^3", 1200, 50, 0),
        ("1.2·10−3", 1.2e-3, 5e-5, 0),
        ("1.2×10<sup>-3</sup>", 1.2e-3, 5e-5, 0),
        ("10⁻³", 1e-3, 5e-4, 0),
        ("1.55(22)×10⁻³", 1.55e-3, 5e-6, 0.22e-3),
        ("(1.2 ± 0.1) × 10⁻³", 1.2e-3, 5e-5, 1e-4),
        ("1.2 ± 0.1 × 10⁻³", 1.2e-3, 5e-5, 1e-4),
        ("(1.2+/-0.1)e-03", 1.2e-3, 5e-5, 1e-4),
        ("1.2e-3 ± 1e-4", 1.2e-3, 5e-5, 1e-4),
        ("1.2345±2e-05", 1.2345, 5e-5, 2e-5),
        ("1.5 MPa", 1.5, 0.05, 0),
    ],
)
def test_forms_of_a_number(read, cell, value, half_digit, spread):
    column = column_with(read, cell)
    assert (column.values[1], column.half_digits[1], column.spreads[1]) == (
        value,
        half_digit,
        spread,
    )


@pytest.mark.parametrize(
    "cell",
    ["1.5ᵃ", "1.5a", "1.5 a,b", "1.5 ^{c,d}", "1.5*", "1.5 (*)", "1.5†", "1.5 [13]", "(1.5) ^c"],
)
def test_a_footnote_mark_is_noted(read, cell):
    table = read(f"T/K\tp/MPa\n1\t2.5\n2\t{cell}\n")
    assert table.column("p").values[1] == 1.5
    assert "line 3: p has a footnote mark" in notes_of(table)[0]


@pytest.mark.parametrize("cell", ["", "-", "–", "—", "--", "…", "NA", "n/a", "NaN", "#N/A", "null"])
def test_a_missing_value_keeps_its_row(read, cell):
    values = column_with(read, cell).values
    assert (len(values), math.isnan(values[1])) == (3, True)


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        ("1.O5", "Correct it"),
        ("1_000", "Correct it"),
        ("1.5e", "Correct it"),
        ("1.2.3", "Correct it"),
        ("12.3^2", "Correct it"),
        ("33.52 0", "Correct it"),
        ("3555.6 (18503) ^c", "Correct it"),  # two rows run together, and no uncertainty
        ("(20)", "Parentheses may mean"),
        ("20-", "minus sign before"),
        ("<0.01", "A limit"),
        ("#DIV/0!", "spreadsheet's error"),
        ("inf", "finite"),
        ("1e999", "finite"),
        ("1.2±0.1e-3", "both numbers or to the last"),
        ("1.2×103", "lost its height"),
        ("1.5 kPa", "has the unit kPa, but the column's is MPa"),
        ("2024-01-05", "time elapsed"),
    ],
)
def test_what_is_no_number_is_refused_at_its_line(read, cell, cause):
    with pytest.raises(
        InputError, match=f"data.txt, line 3: .* in column p is not a number.*{cause}"
    ):
        column_with(read, cell)


def test_raised_decimal_points_are_read_where_the_column_shows_their_use(read):
    table = read("T/K p/MPa\n83·81 5·103\n85·5 7·03\n87·46 1·2·10⁻³\n")
    assert table.column("T").values.tolist() == [83.81, 85.5, 87.46]
    assert table.column("p").values.tolist() == [5.103, 7.03, 1.2e-3]
    with pytest.raises(InputError, match="line 3"):  # or is it 5·10³?
        column_with(read, "5·103")


def test_labels_that_look_like_numbers_stay_apart(read):
    table = read("ref,T/K\n1971a,1\n1971b,2\n1962,3\n")
    assert list(table.text("ref")) == ["1971a", "1971b", "1962"]


NUMBERS = st.builds(
    "{}{}{}".format,
    st.integers(-(10**9), 10**9),
    st.sampled_from(["", ".", ".0", ".10", ".000123456"]),
    st.sampled_from(["", "", "e0", "e-3", "E+07", "e-45"]),
)


@given(st.lists(NUMBERS, min_size=1, max_size=8), st.integers(-9, 9))
def test_columns_agree_with_decimal_arithmetic(cells, exponent):
    table = Table("t", (Header("x", "", exponent),), (cells,), range(len(cells)))
    exact = [Decimal(cell).scaleb(exponent) for cell in cells]
    halves = [float(Decimal("0.5").scaleb(number.as_tuple().exponent)) for number in exact]
    assert table.column("x").values.tolist() == list(map(float, exact))
    assert table.column("x").half_digits.tolist() == halves
    assert [number.half_digit for number in table.printed("x")] == halves


@given(st.lists(st.sampled_from(["", "2", "-1.55(22)", "8741±33", "0.50±.1", "7(3)"]), min_size=1))
def test_columns_agree_with_their_single_cells(cells):
    table = Table("t", (Header("x", "", -3),), (cells,), range(len(cells)))
    spreads = [number.spread.value if number else 0 for number in table.printed("x")]
    assert table.column("x").spreads.tolist() == spreads


@given(st.text("0123456789.±()e-×^ a%", max_size=14))
def test_a_cleaned_cell_reads_back_the_same(text):
    cell = parse_cell(text)
    assert cell is None or parse_cell(str(cell)).number == cell.number


@given(st.lists(st.text("aα1. ", max_size=3)), st.slices(6))
def test_compact_cells_act_as_a_list(texts, part):
    cells = Cells("".join(text + "\n" for text in texts).encode())
    assert (list(cells), cells[part], len(cells)) == (texts, texts[part], len(texts))


def test_a_long_table_keeps_its_rows_and_lines(read):
    rows = [f"{i};{i},5" for i in range(LONG + 10)]
    rows[-5:-4] = ["", "7;1,55(22)"]
    table = read("t/s;T/K\n" + "\n".join(rows))
    column = table.column("T")
    assert (len(table), table.lines[-1]) == (LONG + 10, LONG + 12)
    assert column.values[:-5].tolist() == [i + 0.5 for i in range(LONG + 5)]
    assert (column.values[-5], column.spreads[-5]) == (1.55, 0.22)
