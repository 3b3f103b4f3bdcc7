"""Headers and units. Sizes are held against pint, and against NIST SP 811, Appendix B."""

import subprocess
import sys

import pint
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import notes_of

from thermorefit.data.tables.header import Header, parse_header
from thermorefit.data.units import Conversion, conversion, is_unit
from thermorefit.data.units.symbols import COMMON, SHARES
from thermorefit.errors import InputError, worded_for
from thermorefit.messages import FrontEnd

PINT = pint.UnitRegistry()
STEPS = sorted(set(COMMON) - {"degC", "degF", "delta_K", "%", *SHARES})


def in_base_units(unit):
    quantity = PINT.Quantity(1.0, unit.replace("Torr", "torr")).to_base_units()
    return quantity.magnitude, f"{quantity.units:~C}"


def test_each_common_symbol_agrees_with_pint():
    for symbol in STEPS:
        size, base = in_base_units(symbol)
        assert conversion(symbol, base).factor == pytest.approx(size, rel=1e-13), symbol


@given(st.lists(st.sampled_from(STEPS), min_size=4, max_size=4), st.integers(-3, 3))
def test_compound_units_agree_with_pint(symbols, power):
    unit = "{}/({}*{})^{n}/{}".format(*symbols, n=power or 2)
    size, base = in_base_units(unit)
    assert conversion(unit, base).factor == pytest.approx(size, rel=1e-12)


@pytest.mark.parametrize(
    ("source", "target", "factor"),
    [
        ("kgf/cm2", "Pa", 9.80665e4),
        ("kg/cm²", "Pa", 9.80665e4),
        ("Torr", "Pa", 1.333224e2),
        ("mmHg", "Pa", 1.333224e2),
        ("psi", "Pa", 6.894757e3),
        ("inHg", "Pa", 3.386389e3),
        ("lb/ft^3", "kg/m^3", 1.601846e1),
        ("mPa", "MPa", 1e-9),
        ("mm³·g⁻¹", "m^3/kg", 1e-6),
        ("MPa/degC", "bar/K", 10),
        ("MPa/K^1.5", "kPa K^(-3/2)", 1000),
    ],
)
def test_conversions(source, target, factor):
    assert conversion(source, target) == Conversion(pytest.approx(factor, rel=5e-7), 0)


def test_temperature_scales():
    assert conversion("°C", "K")(-40.0) == pytest.approx(233.15)
    assert conversion("degF", "degC")(212.0) == pytest.approx(100)
    assert conversion("mK", "degC")(273160.0) == pytest.approx(0.01)
    assert conversion("delta_degC", "K") == Conversion()


@pytest.mark.parametrize(
    "text",
    ["9**9**9**9", "km^9999999", "(" * 50 + "m" + ")" * 50, "/K", "K/", "(K", "K)", "2 K", "dB"],
)
def test_what_is_no_unit(text):
    assert not is_unit(text)


@pytest.mark.parametrize(
    ("text", "header"),
    [
        ("p/kPa", ("p", "kPa")),
        ("t (°C)", ("t", "degC")),
        ("T (C)", ("T", "degC")),
        ("T/Deg C", ("T", "degC")),
        ("t (Â°C)", ("t", "degC")),
        ("T °K", ("T", "K")),
        ("T in K", ("T", "K")),
        ("T/K (ITS-90)", ("T", "K")),
        ("10³ α/K⁻¹", ("α", "K^-1", -3)),
        ("α/(10⁻³ K⁻¹)", ("α", "K^-1", -3)),
        ("α×10³ [1/deg]", ("α", "1/K", -3)),
        ("p·10⁻⁵, Pa", ("p", "Pa", 5)),
        ("p/0.1 MPa", ("p", "MPa", -1)),
        ("100 x", ("x", "", -2)),
        ("ΔV/(mm³·g⁻¹)", ("ΔV", "mm^3 g^-1")),
        ("P_m (kg/cm ²)", ("P_m", "kgf/cm^2")),
        ("p [mm Hg]", ("p", "mmHg")),
        ("p/mPa", ("p", "mPa")),
        ("P/KPA", ("P", "kPa")),
        ("Cp (J/mol K)", ("Cp", "J/(mol K)")),
        ("Cp/J.K-1.mol-1", ("Cp", "J K^-1 mol^-1")),
        ("dp/dT/(MPa/K)", ("dp/dT", "MPa/K")),
        ("u(p)/kPa", ("u(p)", "kPa")),
        ("p(calc) ^c Pa", ("p(calc)", "Pa")),
        ("σ dyn/cm", ("σ", "dyn/cm")),
        (r"$\frac{C_{\text{sat}}}{R}$ ^b", ("C_sat", "R")),
        ("kappa/(S/m)", ("kappa", "S/m")),
        ("T_m_K", ("T_m", "K")),
        ("rho_kg_m3", ("rho", "kg/m^3")),
        ("time_s", ("time", "s")),
        ("p..MPa.", ("p", "MPa")),
    ],
)
def test_headers(text, header):
    assert parse_header(text) == Header(*header)


@pytest.mark.parametrize(
    "text",
    [
        *("V_l", "alpha_s", "n_liquid", "T_c", "p_min", "u(T)", "dp/dT", "p/pc", "ln(p/kPa)"),
        *("1000/T", "1000 K/T", "100 kPa", "p/MPA", "p/mpa", "SIGMA_MN_M"),
    ],
)
def test_no_unit_is_guessed(text):
    assert parse_header(text) == Header(text)


def test_a_missing_unit_is_asked_for(read):
    with (
        pytest.raises(InputError, match=r"line 1: the column T has no unit.*--unit T=UNIT"),
        worded_for(FrontEnd.COMMAND),
    ):
        read("T,p/MPA\n1,2\n").require_unit("T")
    with (
        pytest.raises(InputError, match=r"'MPA' .* may be MPa or mPa.*--unit p=UNIT"),
        worded_for(FrontEnd.COMMAND),
    ):
        read("T,p/MPA\n1,2\n").column("p")
    table = read("T,p/MPA\n1,2\n", units={"T": "°C", "p": "MPa"})
    assert table.headers == (Header("T", "degC"), Header("p", "MPa"))


def test_a_power_of_ten_in_parentheses_is_noted_and_can_be_reversed(read):
    text = "T/K,α (10³ deg⁻¹)\n1,4.56\n"
    assert read(text).column("α").values[0] == 4560
    assert "--unit 'α=10^-3 K^-1'" in notes_of(read(text))[0]
    reverse = read(text, units={"α": "10^-3 K^-1"})
    assert (reverse.column("α").values[0], notes_of(reverse)) == (4.56e-3, ())


def test_a_column_is_found_as_a_user_would_name_it(read):
    table = read("T_K,t/s,10³ α/K⁻¹,ΔV,Source\n1,2,3,4,a\n")
    asked = ["T", "t", "T_K", "T/K", "alpha", "dV", "source", "2"]
    assert list(map(table.find, asked)) == ["T", "t", "T", "T", "α", "ΔV", "Source", "t"]
    assert "p" not in table


def test_common_units_do_not_start_pint(tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("Argon (run two)\nsource,t (°C),p/(kg/cm²),u(p)\nA,1,2,3\n", encoding="utf-8")
    program = (
        "import sys, pathlib; from thermorefit.data import units;"
        "from thermorefit.data.tables import read;"
        "table = read.read_table(pathlib.Path(sys.argv[1]));"
        "units.conversion(table.header('p').unit, 'MPa'); sys.exit('pint' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", program, path]).returncode == 0
