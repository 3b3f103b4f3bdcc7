"""Each diagnosis, on fits that scipy makes from equations written out here."""

import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize

import thermorefit

T = np.round(np.linspace(288.31, 401.77, 24), 3)
T_MELT = np.round(np.linspace(90.13, 211.9, 18), 3)
TRIPLE_POINT = ("--fix", "T0=83.806", "--fix", "p0=0.0689")


def antoine(T, A, B, C):
    return 10 ** (A - B / (T + C))


def simon_glatzel(T, a, c, p0=0.0689):
    return p0 + a * ((T / 83.806) ** c - 1)


def wagner(T, pc, A, B, C, D, exponents=(2.5, 5), Tc=562.0):
    tau = 1 - T / Tc
    terms = A * tau + B * tau**1.5 + C * tau ** exponents[0] + D * tau ** exponents[1]
    return pc * np.exp(Tc / T * terms)


def scattered(curve, share=1e-3, seed=1):
    return np.round(curve * (1 + share * np.random.default_rng(seed).normal(size=len(curve))), 4)


def solve(residuals, digits=6, **start):
    found = optimize.least_squares(
        lambda v: residuals(*v), [*start.values()], x_scale="jac", xtol=1e-14, ftol=1e-14, gtol=None
    )
    return {name: f"{value:#.{digits}g}" for name, value in zip(start, found.x, strict=True)}


def on_logarithms(T, p, digits=6):
    return solve(lambda *v: np.log(p / antoine(T, *v)), digits, A=6, B=1200, C=-50)


P = scattered(antoine(T, 6.03, 1211.0, -52.4))
P_MELT = scattered(simon_glatzel(T_MELT, 211.0, 1.59))
ON_LOGARITHMS = on_logarithms(T, P)
MELTING = solve(lambda *v: P_MELT - simon_glatzel(T_MELT, *v), a=200, c=1.5)
RESIDUALS = {
    "absolute": lambda *v: P - antoine(T, *v),
    "relative": lambda *v: 1 - antoine(T, *v) / P,
    "log": lambda *v: np.log(P / antoine(T, *v)),
    "x": lambda A, B, C: T - (B / (A - np.log10(P)) - C),
}


@pytest.fixture
def vapor(table):
    return table("T/K,p/kPa", T, P)


@pytest.fixture
def melting(table):
    return table("T/K,p/MPa", T_MELT, P_MELT)


@pytest.mark.parametrize("method", RESIDUALS)
def test_the_method_is_named_if_it_is_not_the_one_expected(check, vapor, method):
    published = solve(RESIDUALS[method], 7, A=6, B=1200, C=-50)
    found = check("antoine", vapor, published)
    assert (found["verdict"], found["code"], found["method"]) == ("reproduced", 0, method)
    assert found["kinds"] == ["method"] * (method != "absolute")
    assert found["parameters"]["B"]["value"] == pytest.approx(float(published["B"]), abs=1e-3)


def test_stated_sigma_is_one_of_the_methods(check, table):
    sigma = np.tile([0.02, 0.11, 0.35], 8)
    path = table("T/K,p/kPa,u/kPa", T, P, sigma)
    published = solve(lambda *v: (P - antoine(T, *v)) / sigma, A=6, B=1200, C=-50)
    assert check("antoine", path, published, "--sigma", "u")["method"] == "sigma"
    assert check("antoine", path, ON_LOGARITHMS, "--sigma", "u")["verdict"] == "reproduced"


def test_a_stated_method_is_the_only_one_that_reproduces(check, vapor):
    found = check("antoine", vapor, ON_LOGARITHMS, "--residuals", "absolute")
    assert found["verdict"] != "reproduced"
    assert found["kinds"][0] == "method"
    assert re.search("logarithms|relative", found["diagnoses"][0]["message"])


SLIPS = {
    "swapped": lambda text: text[0] + text[2] + text[1] + text[3:],
    "dropped": lambda text: text[0] + text[2:],
    "doubled": lambda text: text[:2] + text[1:],
    "changed": lambda text: text[:2] + str((int(text[2]) + 3) % 10) + text[3:],
    "sign": lambda text: f"-{text}",
    "power of ten": lambda text: f"{text}e1",
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_misprint_is_mended(check, vapor, slip):
    found = check("antoine", vapor, ON_LOGARITHMS | {"B": SLIPS[slip](ON_LOGARITHMS["B"])})
    assert (found["verdict"], found["code"]) == ("discrepant", 1)
    first = found["diagnoses"][0]
    assert (first["kind"], first["parameter"]) == ("misprint", "B")
    assert first["suggested"] == float(ON_LOGARITHMS["B"])


def test_two_coefficients_exchanged(check, melting):
    found = check("simon-glatzel", melting, {"a": MELTING["c"], "c": MELTING["a"]}, *TRIPLE_POINT)
    assert found["kinds"][0] == "misprint"
    assert "exchanged" in found["diagnoses"][0]["message"]


@pytest.mark.parametrize("T0", ["83.086", "838.06", "-83.806"])
def test_a_misprint_in_a_held_parameter(check, melting, T0):
    found = check("simon-glatzel", melting, MELTING | {"T0": T0, "p0": "0.0689"})
    first = found["diagnoses"][0]
    assert (first["kind"], first["parameter"], first["suggested"]) == ("misprint", "T0", 83.806)


def test_a_gross_misprint_is_found_though_the_method_is_unknown(check, vapor):
    published = solve(lambda *v: (P - antoine(T, *v)) / P**0.5, A=6, B=1200, C=-50)
    assert check("antoine", vapor, published)["verdict"] == "consistent"
    found = check("antoine", vapor, published | {"C": published["C"].lstrip("-")})
    assert (found["kinds"][0], found["diagnoses"][0]["parameter"]) == ("misprint", "C")


def test_a_held_parameter(check, vapor):
    rest = solve(lambda A, B: np.log(P / antoine(T, A, B, -43)), A=6, B=1200)
    found = check("antoine", vapor, rest | {"C": "-43.0"})
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "held")
    assert found["diagnoses"][0]["parameter"] == "C"


def test_a_row_that_was_left_out(check, table):
    p = P.copy()
    p[20] *= 1.05
    published = on_logarithms(np.delete(T, 20), np.delete(p, 20))
    found = check("antoine", table("T/K,p/kPa", T, p), published)
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "row")
    assert found["diagnoses"][0]["lines"] == found["suspect_rows"] == [22]
    assert found["diagnoses"][0]["message"].startswith("Without line 22")


@pytest.mark.parametrize("rows", [[5, 14, 22], [5, 14, 22, 33]])
def test_one_more_blunder_gives_no_milder_verdict(check, table, rows):
    x = np.arange(40.0)
    y = np.round(10 + 2 * x + np.random.default_rng(0).normal(0, 0.05, 40), 3)
    y[rows] += 5
    published = solve(lambda a, b: np.delete(y - a - b * x, rows), a=1, b=1)
    found = check("expr", table("x,y", x, y), published, "--expr", "a + b*x")
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "row")


def test_a_mistyped_row_is_mended(check, table):
    p = P.copy()
    p[3] += 2
    found = check("antoine", table("T/K,p/kPa", T, p), on_logarithms(T, P, 7))
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "row")
    assert found["diagnoses"][0]["lines"] == [5]
    assert found["diagnoses"][0]["suggested"] == pytest.approx(P[3], abs=2e-3)


def test_ln_for_log10(check, vapor):
    found = check("antoine-ln", vapor, ON_LOGARITHMS)
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "form")
    assert "log10" in found["diagnoses"][0]["message"]


def test_ln_for_log10_in_a_formula(check, vapor):
    published = solve(lambda a, b: P - a - b * np.log(T), a=1, b=1)
    assert check("expr", vapor, published, "--expr", "a + b*log10(x)")["kinds"][0] == "form"


def test_celsius_for_kelvin(check, vapor):
    published = solve(lambda *v: np.log(P / antoine(T - 273.15, *v)), A=6, B=1200, C=220)
    found = check("antoine", vapor, published)
    assert found["kinds"][0] == "form"
    assert "T in °C" in found["diagnoses"][0]["message"]


def test_the_other_wagner_equation(check, table):
    T = np.round(np.linspace(290.4, 550.2, 30), 3)
    start = {"pc": 4890, "A": -7.02, "B": 1.55, "C": -1.85, "D": -3.71}
    p = scattered(wagner(T, *start.values()), 2e-4)
    published = solve(lambda *v: np.log(p / wagner(T, *v, exponents=(3, 6))), **start)
    path = table("T/K,p/kPa", T, p)
    above = check("wagner36", path, published | {"Tc": "526.0"})["diagnoses"][0]
    assert (above["parameter"], above["suggested"]) == ("Tc", 562.0)
    found = check("wagner25", path, published | {"Tc": "562.0"})
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "form")
    assert "wagner36" in found["diagnoses"][0]["message"]


def test_the_units_of_a_handbook(check, vapor):
    mmHg = P * 760 / 101.325
    published = solve(lambda *v: np.log(mmHg / antoine(T - 273.15, *v)), A=7, B=1200, C=220)
    found = check("antoine", vapor, published)
    assert (found["verdict"], found["kinds"][0]) == ("discrepant", "unit")
    assert "p in mmHg and T in °C" in found["diagnoses"][0]["message"]


def test_too_few_digits_are_no_discrepancy(check, vapor):
    found = check("antoine", vapor, on_logarithms(T, P, 3), "--residuals", "log")
    assert (found["verdict"], found["kinds"]) == ("reproduced", ["digits"])
    enough = on_logarithms(T, P, found["diagnoses"][0]["suggested"])
    assert np.std(RESIDUALS["log"](*map(float, enough.values()))) < 1.5e-3
    assert check("antoine", vapor, enough, "--residuals", "log")["kinds"] == []


def test_a_slope_that_was_held_at_more_digits_than_are_given(check, melting):
    slope = 4.0349
    (c,) = solve(lambda c: P_MELT - simon_glatzel(T_MELT, slope * 83.806 / c, c), 7, c=1.5).values()
    published = {"a": f"{slope * 83.806 / float(c):.3f}", "c": c}
    found = check("simon-glatzel", melting, published, *TRIPLE_POINT, "--slope", "4.03")
    assert (found["verdict"], found["kinds"]) == ("reproduced", [])


@pytest.mark.parametrize(("slope", "verdict"), [("4.30", "discrepant"), ("4.3±0.2", "consistent")])
def test_a_slope_that_is_missed(check, melting, slope, verdict):
    found = check("simon-glatzel", melting, MELTING, *TRIPLE_POINT, "--slope", slope)
    assert (found["verdict"], found["kinds"]) == (verdict, ["slope"])
    initial = float(MELTING["a"]) * float(MELTING["c"]) / 83.806
    assert f"slope of {initial:.6g} MPa/K" in found["diagnoses"][0]["message"]


def test_a_triple_point_that_is_missed(check, melting):
    rest = solve(lambda a, c: P_MELT - simon_glatzel(T_MELT, a, c, p0=0.9), a=200, c=1.5)
    found = check("simon-glatzel", melting, rest | {"p0": "0.900"}, *TRIPLE_POINT)
    assert (found["verdict"], found["kinds"]) == ("discrepant", ["slope"])


def test_it_says_so_where_nothing_explains_a_discrepancy(check, vapor):
    found = check("antoine", vapor, {"A": "6.11873", "B": "1247.39", "C": "-48.7762"})
    assert (found["verdict"], found["kinds"]) == ("discrepant", [])
    assert "none explains it" in found["evidence"]


def test_digits_that_were_cut_off_are_no_misprint(check, vapor):
    cut = {name: text[:-3] for name, text in on_logarithms(T, P, 9).items()}
    found = check("antoine", vapor, cut)
    assert found["verdict"] != "discrepant"
    assert "misprint" not in found["kinds"]


def test_set_points_do_not_excuse_a_wrong_curve(check, table):
    T = np.arange(290.0, 401.0, 10.0)
    p = scattered(antoine(T, 6.03, 1211.0, -52.4), 2e-4)
    shifted = on_logarithms(T + 0.2, p)  # within the half kelvin that rounding would allow
    path = table("T/K,p/kPa", T, p, formats=(".0f", ".4f"))
    assert check("antoine", path, shifted)["verdict"] == "discrepant"


@settings(max_examples=25)
@given(
    seed=st.integers(0, 10**6),
    rows=st.integers(5, 30),
    digits=st.sampled_from([4, 5, 6, 7, 17]),
    places=st.integers(0, 3),
    figures=st.integers(3, 6),
    power=st.sampled_from([0, 1]),
)
def test_a_table_rounded_after_the_fit_is_reproduced(seed, rows, digits, places, figures, power):
    """The rounding may be far coarser than the scatter, and leave zeros that only hold a place."""
    rng = np.random.default_rng(seed)
    T = 290 + 110 * (np.arange(rows) + rng.random(rows)) / rows
    p = antoine(T, 9.03, 1211.0, -52.4) * (1 + 3e-4 * rng.normal(size=rows))
    published = solve(lambda *v: (p - antoine(T, *v)) / p**power, digits, A=9, B=1200, C=-50)
    columns = {
        "T/K": [f"{value:.{places}f}" for value in T],
        "p/Pa": [np.format_float_positional(v, figures, False, False, "-") for v in p],
    }
    assert thermorefit.check("antoine", columns, published=published).verdict == "reproduced"


def test_a_parameter_at_its_bound(check, vapor):
    rest = solve(lambda A, B: P - antoine(T, A, B, -45), A=6, B=1200)
    found = check("antoine", vapor, rest | {"C": "-45.0"}, "--bounds", "C=-45:0")
    assert found["verdict"] == "reproduced"


def test_orthogonal_distances(check, table):
    """For equal σ in x and y, the line is the first principal axis of the points."""
    rng = np.random.default_rng(2)
    x = np.round(np.arange(20) + rng.normal(size=20), 3)
    y = np.round(3 + 0.8 * np.arange(20) + rng.normal(size=20), 4)
    dx, dy = np.linalg.svd(np.column_stack([x - x.mean(), y - y.mean()]))[2][0]
    published = {"a": f"{y.mean() - dy / dx * x.mean():.5f}", "b": f"{dy / dx:.6f}"}
    found = check("line", table("x,y", x, y), published, "--sigma", "1", "--sigma-x", "1")
    assert (found["verdict"], found["method"], found["kinds"]) == ("reproduced", "orthogonal", [])


def test_a_shifted_temperature(check, melting):
    published = solve(lambda *v: P_MELT - simon_glatzel(T_MELT + 0.9, *v), a=200, c=1.5)
    assert check("simon-glatzel", melting, published, *TRIPLE_POINT)["verdict"] == "discrepant"
    found = check("simon-glatzel", melting, published, *TRIPLE_POINT, "--shift", "0.9±0.1")
    assert found["verdict"] == "reproduced"


def test_like_terms_in_the_other_order(check, table):
    x = np.linspace(0, 12, 40)
    y = scattered(2 * np.exp(-3 * x) + 5 * np.exp(-0.2 * x))
    path, formula = table("x,y", x, y), ("--expr", "a*exp(-b*x) + c*exp(-d*x)")
    for start in ({"a": 2, "b": 3, "c": 5, "d": 0.2}, {"a": 5, "b": 0.2, "c": 2, "d": 3}):
        found = solve(lambda a, b, c, d: y - a * np.exp(-b * x) - c * np.exp(-d * x), **start)
        first = check("expr", path, found | {"a": f"-{found['a']}"}, *formula)["diagnoses"][0]
        assert (first["kind"], first["parameter"]) == ("misprint", "a")


def test_one_row_with_more_weight_is_no_discrepancy(check, vapor):
    for row in (0, 11, 23):
        weights = np.where(np.arange(len(T)) == row, 3, 1)
        published = solve(lambda *v, w=weights: w * RESIDUALS["log"](*v), A=6, B=1200, C=-50)
        assert check("antoine", vapor, published)["verdict"] != "discrepant"


def test_a_refit_that_stalls_at_the_edge_of_the_domain_reproduces_nothing():
    """The rows follow IAPWS R1-76 for water, which one power law cannot; the set is made up."""
    T = 273.15 + np.arange(5, 371, 5)
    tau = 1 - T / 647.096
    rows = {"T/K": T.round(2), "s/(mN/m)": (235.8 * tau**1.256 * (1 - 0.625 * tau)).round(2)}
    published = {"y0": "143.98", "n": "1.0571", "Tc": "647.096"}
    assert thermorefit.check("critical-power", rows, published=published).verdict != "reproduced"


def test_smooth_rows_excuse_nothing_where_their_accuracy_is_stated():
    x = np.linspace(290.31, 340.77, 10).round(2)
    rows = {"T/K": x, "rho/(kg/m^3)": (1500 - 0.8 * x + 4e-4 * (x - 315) ** 2).round(2)}
    found = thermorefit.check("line", rows, published={"b": "-1.183"}, sigma=0.1)
    assert found.verdict == "discrepant"


def test_part_of_a_set_is_never_further_off_than_as_it_is_printed():
    """Correlated coefficients from other rows of the same scatter, with the constant left out."""
    x, rng = np.linspace(300.31, 400.77, 20).round(2), np.random.default_rng(0)
    y = (50 + 0.1 * x + rng.normal(0, 0.05, 20)).round(3)
    theirs = np.polyfit(x, y + rng.normal(0, 0.05, 20), 3)
    published = {name: f"{value:.3e}" for name, value in zip("dcb", theirs, strict=False)}
    as_printed = y - np.polyval([*map(float, published.values()), 0], x)
    best = np.std(y - np.polyval(np.polyfit(x, y, 3), x))
    formula = "a + b*x + c*x^2 + d*x^3"
    found = thermorefit.check("expr", {"x": x, "y": y}, published=published, expr=formula)
    assert found._assessment.review.match.deviation.rms_ratio <= 1.001 * np.std(as_printed) / best
