"""What follows from a printed set in a study. The authors' numbers are scipy's."""

import numpy as np
import pytest
from scipy import constants, optimize
from support import claims_of, results_of, write_study

import thermorefit
from thermorefit.errors import InputError

T = np.linspace(290.312, 400.747, 12).round(3)
NOISE = 1 + np.random.default_rng(1).normal(0, 1e-3, 12)
P = (10 ** (6.1 - 1360 / (T - 52)) * NOISE).round(4)
A, B, C = optimize.least_squares(
    lambda v: np.log10(P) - v[0] + v[1] / (T + v[2]), [6.1, 1360, -52], xtol=1e-15, ftol=1e-15
).x
SET = {"A": f"{A:.5f}", "B": f"{B:.3f} K", "C": f"{C:.3f} K"}

MELTING_T = np.linspace(86.1, 130.3, 12).round(3)
MELTING_P = ((0.0689 + 210 * ((MELTING_T / 83.806) ** 1.59 - 1)) * NOISE).round(3)
(a, c), _ = optimize.curve_fit(
    lambda T, a, c: 0.0689 + a * ((T / 83.806) ** c - 1), MELTING_T, MELTING_P, [210, 1.6]
)
MELTING_SET = {"a": f"{a:.2f} MPa", "c": f"{c:.4f}", "T0": "83.806 K", "p0": "68.9 kPa"}


def claims(folder, step, printed, header="T/K,p/kPa", x=T, y=P, **derived):
    numbers = {f"f.{name}": value for name, value in printed.items()} | derived
    listed = "".join(f"  {k}: {{where: Table 1, value: '{v}'}}\n" for k, v in numbers.items())
    text = (
        "title: t\ntables: {t: {file: t.csv, provenance: printed, source: made up}}\nsteps:\n"
        f"  f: {{analysis: fit, x: t.T, y: t.p, {step}}}\n"
        f"  e: {{analysis: evaluate, curve: f, x: {x[1]} K}}\nclaims:\n{listed}"
    )
    rows = "".join(f"{one},{other}\n" for one, other in zip(x, y, strict=True))
    return claims_of(results_of(write_study(folder / "s", text, t=f"{header}\n{rows}")))


def not_reproduced(found):
    return {name: claim.verdict for name, claim in found.items() if claim.verdict != "reproduced"}


@pytest.mark.parametrize("names", ["A", "B", "C", "AB", "ABC"])
def test_coefficients_that_are_not_printed_go_with_those_that_are(tmp_path, names):
    p = 10 ** (A - B / (T[1] + C))
    printed = {name: SET[name] for name in names}
    found = claims(tmp_path, "model: antoine", printed, **{"e.y": f"{p:.4f} kPa"})
    assert not not_reproduced(found)
    assert found["e.y"].computed == pytest.approx(p, rel=1e-4)
    assert found[f"f.{names[0]}"].computed == pytest.approx(float(SET[names[0]].split()[0]), 1e-4)


def test_a_printed_coefficient_that_is_not_ours_still_gives_a_curve_near_the_rows(tmp_path):
    found = claims(tmp_path, "model: antoine", {"B": f"{B + 15:.3f} K"}, **{"e.y": f"{P[1]} kPa"})
    assert found["e.y"].computed == pytest.approx(P[1], rel=5e-3)


def test_an_enthalpy_is_that_of_the_printed_curve(tmp_path):
    enthalpy = constants.R * np.log(10) * B * (300 / (300 + C)) ** 2 / 1000
    derived = {"f.enthalpy@300": f"{enthalpy:.3f} kJ/mol"}
    assert not not_reproduced(
        claims(tmp_path, "model: antoine, enthalpy_at: 300 K", SET, **derived)
    )


def test_one_misprint_is_one_accusation(tmp_path):
    printed = SET | {"B": SET["B"].replace("13", "31", 1)}
    derived = {"e.y": f"{10 ** (A - B / (T[1] + C)):.4f} kPa"}
    found = claims(tmp_path, "model: antoine", printed, **derived)
    assert not_reproduced(found) == {"f.B": "discrepant"}


@pytest.mark.parametrize(("T0", "wrong"), [("83.806", {}), ("88.306", {"f.T0": "discrepant"})])
def test_a_claimed_reference_point_is_judged_with_its_set(tmp_path, T0, wrong):
    printed = MELTING_SET | {"T0": f"{T0} K"}
    found = claims(tmp_path, "model: simon-glatzel", printed, "T/K,p/MPa", MELTING_T, MELTING_P)
    assert not_reproduced(found) == wrong


def test_a_set_is_not_accused_by_a_reference_point_of_our_choosing():
    printed = {name: MELTING_SET[name] for name in "ac"}
    rows = {"T/K": MELTING_T, "p/MPa": MELTING_P}
    assert thermorefit.check("simon-glatzel", rows, published=printed).verdict == "needs-data"


def test_a_term_that_is_fixed_in_celsius_is_not_taken_for_a_temperature(tmp_path):
    with pytest.raises(InputError, match="a temperature or a difference"):
        claims(tmp_path, "model: antoine, fix: {C: 221.15 degC}", {"A": SET["A"]})


def test_a_claim_with_no_unit_is_asked_for_one(tmp_path):
    with pytest.raises(InputError, match=r"f\.B is in K .* no unit"):
        claims(tmp_path, "model: antoine", {"B": f"{B:.3f}"})


@pytest.mark.parametrize("celsius", [False, True])
def test_a_term_of_an_equation_in_celsius_is_not_guessed_from_kelvin(celsius):
    t = np.linspace(5.3, 90.1, 10).round(2)
    rows = {"t/degC": t, "eta/(mPa s)": (0.0278 * np.exp(524.5 / (t + 126.25))).round(4)}
    printed = {"A": "0.0278 mPa s", "B": "524.5 K", "T0": "-126.25 K"}
    with pytest.raises(InputError, match="degC"):
        thermorefit.check("vft", rows, published=printed, celsius=celsius)


def test_a_misprinted_tc_is_one_accusation(tmp_path):
    tau = 1 - T / 562.02
    terms = np.column_stack([T**0, *(562.02 / T * tau**n for n in (1, 1.5, 2.5, 5))])
    p = (np.exp(terms @ [8.5, -7.06, 1.68, -2.0, -3.58]) * NOISE**0.01).round(5)
    ln_pc, *rest = best = np.linalg.lstsq(terms, np.log(p))[0]
    printed = {name: f"{value:.6f}" for name, value in zip("ABCD", rest, strict=True)}
    printed |= {"Tc": "526.02 K", "pc": f"{np.exp(ln_pc):.3f} kPa"}
    derived = {"e.y": f"{np.exp(terms[1] @ best):.3f} kPa"}
    found = claims(tmp_path, "model: wagner25", printed, y=p, **derived)
    assert not_reproduced(found) == {"f.Tc": "discrepant"}


LINEAR = (30 + 0.09 * T * NOISE).round(3)
LINEAR_STEP = "model: expr, expr: a + b*x + c*x^2"


def test_a_term_that_is_left_out_excuses_no_later_number(tmp_path):
    b, a = np.polyfit(T, LINEAR, 1)
    printed = {"a": f"{a:.3f} kPa", "b": f"{b:.6f} kPa/K", "c": "0 kPa/K^2"}
    derived = {"e.y": f"{1.5 * (a + b * T[1]):.2f} kPa"}
    found = claims(tmp_path, LINEAR_STEP, printed, y=LINEAR, **derived)
    assert not_reproduced(found) == {"e.y": "discrepant"}


def with_errors(names, units, values, covariance):
    each = zip(names, units, values, np.sqrt(np.diag(covariance)), strict=True)
    return {name: f"{value:.7f} ± {u:.7f} {unit}".strip() for name, unit, value, u in each}


def test_standard_errors_that_are_scaled_by_the_scatter_are_no_fault(tmp_path):
    fitted = optimize.curve_fit(lambda x, a, b: a + b * x, T, LINEAR, sigma=np.full(12, 0.2))
    printed = with_errors("ab", ["kPa", "kPa/K"], *fitted)
    found = claims(tmp_path, "model: line, sigma: 0.2 kPa", printed, y=LINEAR)
    assert not_reproduced(found) == {"f.a_u": "consistent", "f.b_u": "consistent"}


def test_standard_errors_are_judged_with_the_parameter_that_the_authors_fixed(tmp_path):
    fitted = optimize.curve_fit(lambda x, A, B: A - B / (x - 50), T, np.log10(P), [6, 1400])
    printed = with_errors("AB", ["", "K"], *fitted) | {"C": "-50 K"}
    found = claims(tmp_path, "model: antoine", printed)
    assert "discrepant" not in {found[name].verdict for name in ("f.A_u", "f.B_u")}


def test_a_right_number_is_not_accused_for_a_wrong_part_of_a_set(tmp_path):
    printed = {"B": f"{1.05 * B:.3f} K", "C": SET["C"]}
    derived = {"e.y": f"{10 ** (A - B / (T[1] + C)):.2f} kPa"}
    found = claims(tmp_path, "model: antoine", printed, **derived)
    assert found["f.B"].verdict == "discrepant"
    assert found["e.y"].verdict != "discrepant"


def test_our_value_for_a_wrong_coefficient_is_by_the_authors_method(tmp_path):
    found = claims(tmp_path, "model: antoine", SET | {"B": f"{1.05 * B:.3f} K"})
    assert found["f.B"].computed == pytest.approx(B, rel=1e-6)
