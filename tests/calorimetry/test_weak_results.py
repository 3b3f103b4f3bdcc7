"""Results that the data hardly support say so, and hand that on."""

import numpy as np
import pytest
from support import claims_of, results_of, study_of

from thermorefit.errors import FitError, InputError

# Diethyl ether within 51 K of its critical point, 466.845 K.
T = [416.096, 425.190, 437.138, 450.603, 459.608, 464.785, 466.474]
P = [1599, 1906, 2280, 2931, 3315, 3580, 3612]
RHO = [534.6, 517.3, 485.2, 441.5, 394.8, 348.2, 310.8]
NEARER = "466.755,296.7\n466.795,288.3\n466.805,278.7\n466.805,275.7\n"
ETHER = {
    "p": "T/K,p/kPa\n" + "".join(map("{},{}\n".format, T, P)),
    "rho": "T/K,rho/(kg/m^3)\n" + "".join(map("{},{}\n".format, T, RHO)),
}
STEPS = """steps:
  critical: {analysis: critical_temperature, table: rho, vapor_pressures: p, precision: 0.1 %%%s}
  vapor: {analysis: vapor_pressure, table: p, critical_temperature: %s, critical_pressure: 3605 kPa}
  density: {analysis: liquid_density, table: rho, critical_temperature: 466.845 K,
            acentric_factor: vapor.acentric_factor}
"""


def warned(saved):
    return {tuple(warning.split(": ")[:2]) for warning in saved.warnings}


@pytest.fixture
def ether(tmp_path):
    def run(more="", Tc="466.845 K", **tables):
        return results_of(study_of(tmp_path / "s", STEPS % (more, Tc), **ETHER | tables))

    return run


def test_an_acentric_factor_from_far_beyond_the_rows_is_doubted_by_all_that_use_it(ether):
    assert {("vapor", "extrapolation"), ("density", "doubtful-input")} <= warned(ether())


@pytest.mark.parametrize("stated", [False, True])
def test_two_critical_temperatures_that_disagree_are_pointed_out(ether, stated):
    found = warned(ether(", uncertainty: 10 K" * stated))
    assert (("vapor", "two-critical-temperatures") in found) != stated
    assert (("critical", "scatter-only") in found) != stated


def test_a_failed_step_that_nothing_needs_is_skipped(ether):
    saved = ether(rho=ETHER["rho"] + NEARER)
    assert ("critical", "skipped") in warned(saved)
    assert "critical.Tc" not in saved.values
    assert {"vapor", "density"} <= set(saved.curves)


def test_one_that_is_needed_is_an_error(ether):
    with pytest.raises(FitError, match="no critical temperature"):
        ether(Tc="critical.Tc", rho=ETHER["rho"] + NEARER)


ENTHALPY = """
steps:
  curve: {analysis: fit, model: antoine-ln, x: p.T, y: p.p, residuals: log, fixed: {C: 0 K}}
  v: {analysis: vaporization, temperatures: 410 K, vapor_pressure: curve, gas: ideal%s}
headline: {ΔvapH: v.vaporization_enthalpy@410, ΔsubH: v.sublimation_enthalpy@410}
"""


@pytest.mark.parametrize(
    ("remark", "column", "key", "label"),
    [
        ("# phase: Crystal 2\n", "", "", "ΔsubH"),
        ("", "cr", "", "ΔsubH"),
        ("", "", ", phase: crystal", "ΔsubH"),
        ("# phase: Liquid\n", "", "", "ΔvapH"),
        ("", "supercooled liquid", "", "ΔvapH"),
    ],
)
def test_over_a_crystal_the_enthalpy_is_one_of_sublimation(tmp_path, remark, column, key, label):
    rows = (
        f"{T},{np.exp(32 - 13000 / T):.6g}{column and ','}{column}\n" for T in range(400, 421, 5)
    )
    table = f"{remark}T/K,p/Pa{column and ',phase'}\n{''.join(rows)}"
    saved = results_of(study_of(tmp_path / "s", ENTHALPY % key, p=table))
    assert saved.headline[label].value == pytest.approx(13 * 8.314462618, rel=1e-5)
    assert list(saved.headline) == [label]


ENTROPY = """
steps:
  c: {analysis: heat_capacity, table: t, temperatures: 100 K, phases: {crystal: {}}%s}
claims:
  S: {where: Table 1, value: %s J/(mol K), of: c.crystal.S@100}
"""


@pytest.mark.parametrize(
    ("accuracy", "printed", "verdict"),
    [
        ("", "33.36", "needs-data"),
        (", accuracy: 0.1 %", "33.36", "consistent"),
        (", accuracy: 0.001 %", "33.36", "discrepant"),
        ("", "41.72", "discrepant"),
    ],
)
def test_an_entropy_is_judged_by_a_stated_accuracy_only(tmp_path, accuracy, printed, verdict):
    """C = T³/10⁴ has S = C/3, or 33.333 J/(mol K) at 100 K."""
    table = "T/K,C [J/(mol*K)]\n" + "".join(f"{T},{T**3 / 1e4:.6f}\n" for T in range(2, 111, 2))
    saved = results_of(study_of(tmp_path / "s", ENTROPY % (accuracy, printed), t=table))
    assert claims_of(saved)["S"].verdict == verdict


def test_a_suspect_row_does_not_excuse_a_gap_elsewhere(tmp_path):
    C = {T: T**3 / 1e4 * (2 if T == 30 else 1) for T in (*range(2, 61, 2), *range(100, 111, 2))}
    table = "T/K,C [J/(mol*K)]\n" + "".join(f"{T},{value:.6f}\n" for T, value in C.items())
    with pytest.raises(InputError, match="no heat capacity from 60 to 100 K"):
        results_of(study_of(tmp_path / "s", ENTROPY % ("", "33.33"), "printed", t=table))
