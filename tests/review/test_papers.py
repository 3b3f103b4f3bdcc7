"""What the review finds in the bundled papers, with no note to tell it.

The expected values are the papers' own, or follow from their other columns.
"""

import pytest
from support import RAW_DATA, bundled, claims_of, edit, results_of


def fit_of(study, name):
    return bundled(study).curves[name].fit


def test_grilly_and_mills_print_275_98_for_257_98():
    (found,) = fit_of("grilly_mills1957", "tammann").diagnoses
    assert (found.kind, found.parameter, found.suggested) == ("misprint", "C", 257.98)
    claims = claims_of(bundled("grilly_mills1957"))
    assert claims["tammann.C_section3"].verdict == "discrepant"
    assert {claims[f"tammann.{name}"].verdict for name in "ABC"} == {"reproduced"}


@pytest.mark.parametrize("name", ["liquid_volume", "liquid_expansion", "solid_expansion"])
def test_grilly_and_mills_fitted_logarithms(name):
    (found,) = fit_of("grilly_mills1957", name).diagnoses
    assert found.kind == "method"
    assert found.message.startswith("A refit on logarithms gives the printed digits")


def test_the_logarithms_are_found_without_the_studys_hint(copy_study):
    folder = copy_study("grilly_mills1957")
    edit(folder / "study.yaml", "y: table1.V_l, residuals: log", "y: table1.V_l")
    saved = results_of(folder)
    assert "on logarithms" in saved.curves["liquid_volume"].fit.diagnoses[0].message
    assert claims_of(saved)["liquid_volume.a"].verdict == "reproduced"


def test_nothing_explains_grilly_and_mills_solid_volume():
    claim = claims_of(bundled("grilly_mills1957"))["solid_volume.a"]
    assert claim.verdict == "discrepant"
    assert "none explains it" in claim.note
    assert not fit_of("grilly_mills1957", "solid_volume").diagnoses


def test_rathjen_and_straubs_fit_follows_without_the_row_at_41_89():
    fit = fit_of("rathjen_straub", "capillary_constant")
    assert (fit.diagnoses[0].kind, fit.diagnoses[0].rows) == ("row", ["41.89"])
    assert 41.89 in [round(fit.x[row] - 273.15, 2) for row in fit.suspect_rows]


def test_thianthrenes_critical_pressure_was_held():
    found = fit_of("niper659_thianthrene", "wagner_free").diagnoses[0]
    assert (found.kind, found.parameter) == ("held", "pc")
    assert claims_of(bundled("niper659_thianthrene"))["wagner.pc"].verdict == "discrepant"


@pytest.mark.parametrize("D", ["1.6388e8", "1.6224e8", "1.6552e8"])
def test_where_only_the_curve_is_determined_a_change_that_moves_it_is_noticed(copy_study, D):
    """1 % of D moves thianthrene's sublimation pressure by 3 %."""
    folder = copy_study("niper659_thianthrene")
    edit(folder / "study.yaml", "1.6388e8", D)
    claim = claims_of(results_of(folder))["sublimation.D"]
    as_printed = D == "1.6388e8"
    assert claim.verdict == ("consistent" if as_printed else "discrepant")
    assert ("Only the curve is determined" in claim.note) == as_printed


def test_check_finds_the_same_from_the_bare_tables(check):
    volumes = RAW_DATA / "grilly_mills1957" / "table1.csv"
    published = {"A": "0.20707 cm^3/g", "B": "0.048457 cm^3/g", "C": "275.98"}
    found = check("tammann", volumes, published, "--x", "P", "--y", "dV", "--range", "79:3600")
    assert found["diagnoses"][0]["suggested"] == 257.98

    tension = RAW_DATA / "rathjen_straub" / "table1.csv"
    options = ("--x", "t", "--y", "a2", "--range", "274:316.15", "--fix", "Tc=318.63")
    found = check("critical-power", tension, {"y0": "3.9408e-2", "n": "0.943"}, *options)
    assert "= 41.89" in found["diagnoses"][0]["message"]

    pressures = RAW_DATA / "niper659_thianthrene" / "table5.csv"
    published = {"Tc": 920, "pc": 3420, "A": -9.86858, "B": 5.12487, "C": -5.67192, "D": "-2.57500"}
    options = ("--x", "T", "--y", "p", "--sigma", "sigma", "--where", "note!=b")
    found = check("wagner25", pressures, published, *options, "--range", "440:")
    assert found["verdict"] == "discrepant"
    assert (found["kinds"][0], found["diagnoses"][0]["parameter"]) == ("held", "pc")
