"""What a header says of its cells: a factor, a function of a quantity, or a difference.

A header is read as an equation (IUPAC Green Book, 3rd ed., 1.1), which gives each expected value.
"""

import math

import pytest
from support import notes_of

from thermorefit.data.tables.header import Header
from thermorefit.errors import InputError
from thermorefit.messages import join


def under(read, header, cell="2.5", **options):
    return read(f"n\t{header}\n7\t{cell}\n8\t{cell}\n", **options)


@pytest.mark.parametrize(
    ("header", "pascals"),
    [
        *((h, 2.5e-3) for h in ("10³ p/Pa", "10^3p/Pa", "10**3 p (Pa)", "1e3 p/Pa", "1000·p/Pa")),
        *((h, 2.5e-3) for h in ("p×10³/Pa", "(p/Pa)×10³", "10³(p/Pa)", "$10^{3}\\,p$/Pa")),
        *((h, 2.5e5) for h in ("10⁻⁵ p/Pa", "10−5p/Pa", "p/10⁵ Pa", "p/(10^5 Pa)", "p/1e5 Pa")),
        *((h, 2.5e5) for h in ("10 p/MPa", "p/0.1 MPa", "p/(100 kPa)")),
    ],
)
def test_a_factor_that_reads_one_way(read, header, pascals):
    table = under(read, header)
    assert table.column("p").in_unit("Pa").values[0] == pytest.approx(pascals)
    assert notes_of(table) == ()


@pytest.mark.parametrize(
    ("header", "exponent"),
    [
        *((h, 3) for h in ("p (×10^3 Pa)", "p (Pa × 10^3)", "p/Pa × 10³", "p [Pa] x 1000")),
        *((h, 3) for h in ("p, 10³ Pa", "p (1000 Pa)", "p in 1e3 Pa")),
        *((h, -3) for h in ("p × 10³ (Pa)", "p·10³, Pa", "p*1000 [Pa]", "p (10-3 Pa)")),
    ],
)
def test_a_factor_that_reads_two_ways_is_named_and_can_be_reversed(read, header, exponent):
    table = under(read, header)
    assert table.headers[1] == Header("p", "Pa", exponent)
    assert f"multiplied by 1e{exponent}. If the reverse is meant" in notes_of(table)[0]
    assert f"--unit 'p=10^{-exponent} Pa'" in notes_of(table)[0]
    reverse = under(read, header, units={"p": f"10^{-exponent} Pa"})
    assert (reverse.headers[1], notes_of(reverse)) == (Header("p", "Pa", -exponent), ())


@pytest.mark.parametrize(
    ("header", "exponent"),
    [("103 p/Pa", -3), ("106p/Pa", -6), ("p/105 Pa", 5), ("p×103/Pa", -3), ("10E3 p/Pa", -3)],
)
def test_an_exponent_that_is_not_raised(read, header, exponent):
    table = under(read, header)
    assert table.headers[1] == Header("p", "Pa", exponent)
    assert "taken for a power of ten" in notes_of(table)[0]


@pytest.mark.parametrize(
    ("unit", "exponent"), [("Pa × 10^3", 3), ("10⁵ Pa", 5), ("(×10⁻³ Pa)", -3), ("[1e3 Pa]", 3)]
)
def test_a_factor_in_the_row_of_units(read, unit, exponent):
    table = read(f"T,p\nK,{unit}\n300,2.5\n310,3.5\n")
    assert table.headers == (Header("T", "K"), Header("p", "Pa", exponent))
    assert "If the reverse is meant" in notes_of(table)[0]


@pytest.mark.parametrize(
    ("line", "headers"),
    [
        ("T/K,10 V", [("T", "K"), ("V", "", -1)]),
        ("T/K,10 V/cm3", [("T", "K"), ("V", "cm^3", -1)]),
        ("T/K,10^6 V/(m3/mol)", [("T", "K"), ("V", "m^3/mol", -6)]),
        ("T min (K),P bar(a)", [("T min", "K"), ("P", "bar")]),
        ("V,P/GPa", [("V", ""), ("P", "GPa")]),
        ('T/K,"α·10^4, 1/K"', [("T", "K"), ("α", "1/K", -4)]),
        ("T/K,0.1 MPa", [("T", "K"), ("0.1 MPa", "")]),
        ("T/K,ρ (100 MPa)", [("T", "K"), ("ρ (100 MPa)", "")]),
        ("T/K,Cp (100 K)", [("T", "K"), ("Cp (100 K)", "")]),
    ],
)
def test_a_name_is_told_from_a_unit_a_value_and_a_condition(read, line, headers):
    table = read(f"{line}\n300,2.5\n310,3.5\n")
    assert (table.headers, len(table)) == (tuple(Header(*each) for each in headers), 2)


@pytest.mark.parametrize("header", ["P bar(g)", "Pressure bar (g)", "P_psi(g)", "p, kPa(g)"])
def test_the_g_of_a_gauge_is_no_gram(read, header):
    with pytest.raises(InputError, match="is a gauge pressure"):
        under(read, header).column("2")


def test_a_factor_outlasts_a_unit_that_has_to_be_given(read):
    with pytest.raises(InputError, match="may be MPa or mPa"):
        under(read, "10^3 P/MPA").column("P")
    assert under(read, "10^3 P/MPA", units={"P": "MPa"}).headers[1] == Header("P", "MPa", -3)


@pytest.mark.parametrize("header", ["2 p/Pa", "5×10³ p/Pa", "p (kPa/10)", "p_x1000", "exp(p) (Pa)"])
def test_what_is_not_understood_is_named(read, header):
    assert "were read as they stand" in notes_of(under(read, header))[0]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((h, 0.0025) for h in ("1/T", "1/T (K)", "1/T (1/K)", "K/T", "T⁻¹/K⁻¹", "inv_T")),
        *((h, 2.5) for h in ("1000/T", "1000/T (K)", "10³ K/T", "10^3/T [K-1]", "103/T", "kK/T")),
        *((h, 2.5) for h in ("1/T × 10³", "1/T (10^-3 K^-1)", "1000/(T/K)", "1000/(t+273.15)")),
        ("10⁴/T (K⁻¹)", 25),
        ("-1000/T", -2.5),
        ("1000/T (°R)", 1000 / 720),
        ("T²/K²", 160000),
        ("sqrt(T) (K)", 20),
        ("ln(T/K)", math.log(400)),
    ],
)
def test_a_function_of_the_temperature_is_inverted(read, header, cell):
    table = under(read, header, cell)
    assert (table.column("T").values[0], table.column("T").unit) == (pytest.approx(400), "K")
    assert "T is calculated from the column" in str(join(table.notes_on(["T"])))
    assert "is calculated" not in str(join(table.notes_on(table.names)))


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *((h, math.log(2e3)) for h in ("ln(p/Pa)", "ln p (Pa)", "ln{p/Pa}", "ln_p_Pa")),
        *((h, math.log10(2)) for h in ("lg(p/kPa)", "log10 p [kPa]", "log(p, kPa)")),
        ("−log₁₀(p/bar)", -math.log10(0.02)),
        ("ln(p/10⁵ Pa)", math.log(0.02)),
        ("ln(p/101.325 kPa)", math.log(2 / 101.325)),
    ],
)
def test_a_logarithm_is_inverted(read, header, cell):
    table = under(read, header, cell)
    assert table.headers[1].unit == ""
    assert table.column("p").in_unit("Pa").values[0] == pytest.approx(2e3)
    assert ("taken to base 10" in notes_of(table)[0]) == header.startswith("log(")


def test_rounding_and_uncertainty_follow_the_inversion(read):
    T = under(read, "1000/T", "2.500±0.005").column("T")  # |dT| = T² d(1/T)
    assert (T.half_digits[0], T.spreads[0]) == pytest.approx((0.08, 0.8))


def test_a_cell_with_no_inverse_is_refused(read):
    with pytest.raises(InputError, match="line 2: '0' in column 1/T gives no T"):
        under(read, "1/T", "0").column("T")


@pytest.mark.parametrize(
    "name",
    ["ΔT", "∆t", "delta T", "DeltaT", "dT", "T - T0", "Tdiff", "Temp Rise", "u(t)", "10^0 ΔT"],
)
@pytest.mark.parametrize(("unit", "kelvins"), [("°C", 9), ("°F", 5), ("mK", 0.009)])
def test_a_difference_takes_no_offset(read, name, unit, kelvins):
    table = under(read, f"{name} ({unit})", "9")
    assert table.column("2").in_unit("K").values[0] == pytest.approx(kelvins)
    renamed = table.renamed({table.names[1]: "y"})
    assert renamed.column("y").in_unit("K").values[0] == pytest.approx(kelvins)


@pytest.mark.parametrize("name", ["t", "T_dew", "Td", "Dew point", "Drop temperature", "DSC T"])
def test_a_temperature_takes_its_offset(read, name):
    assert under(read, f"{name} (°C)", "9").column("2").in_unit("K").values[0] == 282.15
