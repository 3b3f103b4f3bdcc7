"""Rathjen and Straub, Surface Tension and Coexistence Curve of Sulphur-Hexafluoride."""

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import curve_fit
from support import RAW_DATA, append, bundled, claims_of, edit, results_of

from thermorefit.output.findings import Consequence, find

Tc = 318.63


@pytest.fixture
def saved():
    return bundled("rathjen_straub")


def log_line(column, without=None):
    """numpy's straight line in logarithms, through the rows below the paper's cut."""
    table = pd.read_csv(RAW_DATA / "rathjen_straub" / "table1.csv", comment="#")
    t = table["t/degC"]
    rows = table[(table.kind == "measured") & (t < 43) & (t != without)]
    n, intercept = np.polyfit(np.log(1 - (rows["t/degC"] + 273.15) / Tc), np.log(rows[column]), 1)
    return np.exp(intercept), n


def test_the_law_for_sigma_is_a_line_in_logarithms(saved):
    ours = [claims_of(saved)[f"surface_tension.{name}"].computed for name in ("y0", "n")]
    assert ours == pytest.approx(log_line("sigma/(dyn/cm)"), rel=1e-6)


def test_without_the_suspect_row_the_printed_exponent_of_a2_comes_out(saved):
    exponent = saved.values["capillary_constant_without_suspect.n"].value
    assert exponent == pytest.approx(log_line("10^3 a2/cm^2", without=41.89)[1], rel=1e-6)
    assert round(exponent, 3) == 0.943  # Eq. 9


def test_the_row_at_41_89_disagrees_with_itself(saved):
    gap = 0.74 * 3.868 * (1 - (41.89 + 273.15) / Tc) ** 0.3422  # Eq. 7
    claim = claims_of(saved)["table1.sigma@41.89"]
    assert claim.computed == pytest.approx(0.519e-3 * 980.665 * gap / 2, rel=1e-6)  # Eq. 2
    assert claim.verdict == "discrepant"


def test_three_rows_disagree_with_themselves_and_the_others_hold(saved):
    table = pd.read_csv(RAW_DATA / "rathjen_straub" / "table1.csv", comment="#")[:45]
    t, a2, sigma, _ = (table[name] for name in table)
    gap = 0.74 * 3.868 * (1 - (t + 273.15) / Tc) ** 0.3422
    excess = 100 * (sigma / (a2 * 0.980665 * gap / 2) - 1)
    off = {str(row): round(e, 1) for row, e in zip(t, excess, strict=True) if abs(e) > 0.7}
    assert off == {"41.89": 10.2, "44.541": 2.7, "44.81": 4.3}
    assert {claim.row for claim in saved.claims if claim.verdict == "discrepant"} == {*off}


def test_one_finding_names_a2_and_blames_no_later_result(saved):
    (finding,) = (f for f in find([saved]) if "41.89" in f.title)
    assert "a²" in finding.title
    assert finding.consequence is Consequence.NUMBERS


def test_with_0_572_at_41_89_the_laws_come_out_as_the_finding_says(copy_study):
    folder = copy_study("rathjen_straub")
    edit(folder / "table1.csv", "41.89,0.519", "41.89,0.572")
    claims = claims_of(results_of(folder))
    names = "capillary_constant.y0", "capillary_constant.n", "table1.sigma@41.89"
    assert {claims[name].verdict for name in names} == {"reproduced"}
    later = [claims[f"surface_tension.{name}"].from_raw for name in ("y0", "n")]
    assert later == pytest.approx([55.29, 1.2854], rel=4e-4)  # by numpy.polyfit


@pytest.mark.parametrize("name", ["coexistence.B0", "coexistence.slope", "ferguson_kennedy"])
def test_the_coexistence_curve_follows_from_the_printed_laws(saved, name):
    assert claims_of(saved)[name].verdict == "reproduced"


def test_refractive_indices_in_their_slot_get_verdicts(copy_study):
    folder = copy_study("rathjen_straub")
    t = np.linspace(4, 45, 20)
    reduced = (t + 273.15) / Tc  # made-up indices, from Eqs. 5 and 6
    mean, half = 0.10564 - 0.04836 * reduced, 0.2215 / 2 * (1 - reduced) ** 0.3422
    liquid, vapor = (np.sqrt((1 + 2 * L) / (1 - L)) for L in (mean + half, mean - half))
    rows = (f"{a:.6f},{b:.7f},{c:.7f}\n" for a, b, c in zip(t, liquid, vapor, strict=True))
    append(folder / "refractive_indices.csv", "".join(rows))
    claims = claims_of(results_of(folder))
    for name in ("difference.y0", "difference.n", "diameter.a", "diameter.b"):
        assert claims[f"refraction.{name}"].verdict == "reproduced"


def test_the_rows_near_the_critical_point_follow_a_trend(saved):
    table = pd.read_csv(RAW_DATA / "rathjen_straub" / "table1.csv", comment="#")[:45]
    T, a2 = table["t/degC"] + 273.15, table["10^3 a2/cm^2"]
    below = 100 * (1 - a2 / (39.408 * (1 - T / Tc) ** 0.943))[T > 316.15]  # Eq. 9
    (*_, free), covariance = curve_fit(
        lambda T, c, n, Tc: c + n * np.log(1 - T / Tc), T, np.log(a2), [3.7, 0.94, 318.4]
    )
    said = " ".join(saved.findings["near_critical_trend"].evidence.split())
    assert f"these {len(below)} rows" in said
    assert f"by {below.min():.0f} to {below.max():.0f} %" in said
    assert f"{free:.2f} ± {covariance[2, 2] ** 0.5:.2f} K" in said


def test_no_method_is_said_to_be_shown_unless_it_gives_the_digits(saved):
    assert not [each for each in find([saved]) if "which method" in each.title]
