"""Exports to thermo, CoolProp and Python, each loaded and run. The data are simulated."""

import ast
import json
import runpy

import numpy as np
import pandas as pd
import pytest
import thermo
from CoolProp import CoolProp

import thermorefit
from thermorefit import InputError
from thermorefit.data.units import conversion
from thermorefit.models.formula.graph import FUNCTIONS

T = np.linspace(280, 360, 17)
TAU = 1 - T / 647.096
NOISE = np.random.default_rng(0).normal(1, 1e-4, len(T))
PROPERTIES = {  # roughly those of water
    "vapor": ("kPa", 10 ** (7.2 - 1730 / (T - 39.7)), thermo.VaporPressure),
    "tension": ("mN/m", 235.8 * TAU**1.256 * (1 - 0.625 * TAU), thermo.SurfaceTension),
    "viscosity": ("mPa s", 0.029 * np.exp(508 / (T - 149)), thermo.ViscosityLiquid),
    "capacity": ("cal/(mol K)", 12 + 0.012 * T + 2e5 / T**2, thermo.HeatCapacitySolid),
    "conduction": ("mW/(m K)", 610 + 1.2 * (T - 300), thermo.ThermalConductivityLiquid),
    "volume": ("cm^3/mol", 16 + 0.007 * T, thermo.VolumeLiquid),
    "enthalpy": ("kJ/mol", 54 * TAU**0.34, thermo.EnthalpyVaporization),
    "impure": ("MPa", 0.2 + 200 * ((T / 282) ** 1.8 - 1), None),
    "melting": ("MPa", 0.2 + 200 * ((T / 275) ** 1.8 - 1), None),
    "falling": ("MPa", 0.2 - 400 * ((T / 365) ** 3 - 1), None),
    "density": ("kg/m^3", 1100 - 0.35 * T, None),
}
TC = {"fix": {"Tc": 647.096}}
IAPWS = {"expr": "B*(1 - x/Tc)^mu*(1 + b*(1 - x/Tc))", "x_unit": "K", **TC}


def fitted(quantity, model, **options):
    unit, y, _ = PROPERTIES[quantity]
    data = pd.DataFrame({"t/degC": T - 273.15, f"y/({unit})": y * NOISE})
    result = thermorefit.fit(model, data, residuals="relative", **options)
    return result, result.rows.curve.to_numpy()


def exported(result, tmp_path, target):
    result.export(tmp_path / "curve.json", target=target)
    return json.loads((tmp_path / "curve.json").read_text())


@pytest.mark.parametrize(
    ("quantity", "model", "options"),
    [
        ("vapor", "antoine", {}),
        ("vapor", "antoine-ln", {}),
        ("vapor", "antoine", {"celsius": True}),
        ("vapor", "wagner25", TC),
        ("vapor", "wagner36", TC),
        ("vapor", "clarke-glew", {}),
        ("vapor", "inverse-cubic-ln", {}),
        ("tension", "critical-power", {}),
        ("tension", "expr", IAPWS),
        ("tension", "tau-cubic", TC),
        ("tension", "line", {}),
        ("viscosity", "arrhenius", {}),
        ("viscosity", "vft", {}),
        ("viscosity", "vft", {"celsius": True}),
        ("conduction", "quadratic", {}),
        ("volume", "line", {}),
        ("enthalpy", "critical-power", TC),
        ("capacity", "maier-kelley", {}),
        ("capacity", "shomate", {}),
        ("capacity", "polynomial", {"terms": 8}),
        ("capacity", "expr", {"expr": "a + b*x - c/x^2", "x_unit": "K"}),
    ],
)
def test_thermo_gives_our_values_back(tmp_path, quantity, model, options):
    result, ours = fitted(quantity, model, **options)
    unit, _, kind = PROPERTIES[quantity]
    loaded = kind(**exported(result, tmp_path, "thermo"))
    assert loaded.T_limits[loaded.method] == pytest.approx((280, 360))
    theirs = [loaded.T_dependent_property(t) for t in T]
    assert theirs == pytest.approx(conversion(unit, kind.units)(ours), rel=1e-8)


@pytest.fixture
def water_with():
    original = CoolProp.get_fluid_param_string("Water", "JSON")

    def load(ancillaries):
        fluid = json.loads(original)
        fluid[0]["ANCILLARIES"] |= ancillaries
        CoolProp.add_fluids_as_JSON("HEOS", json.dumps(fluid))
        return CoolProp.AbstractState("HEOS", "Water")

    CoolProp.set_config_bool(CoolProp.OVERWRITE_FLUIDS, True)
    yield load
    load({})
    CoolProp.set_config_bool(CoolProp.OVERWRITE_FLUIDS, False)


@pytest.mark.parametrize(
    ("quantity", "model", "options", "triple"),
    [
        ("melting", "simon-glatzel", {"fix": {"T0": 275, "p0": 0.2}}, 275),
        ("melting", "simon-glatzel", {}, 275),
        ("melting", "simon", {}, 275),
        ("melting", "two-term-melting", {"fix": {"T0": 275, "p0": 0.2, "c1": 1, "c2": 2}}, 275),
        ("impure", "simon-glatzel", {"fix": {"T0": 282, "p0": 0.2}}, 282),
        ("falling", "simon-glatzel", {"fix": {"T0": 365, "p0": 0.2}}, 365),
    ],
)
def test_coolprop_gives_our_melting_line_back(
    tmp_path, water_with, quantity, model, options, triple
):
    result, ours = fitted(quantity, model, **options)
    content = exported(result, tmp_path, "coolprop")
    assert content["melting_line"]["parts"][0]["T_min"] == pytest.approx(triple, abs=0.2)
    state = water_with(content)
    pressures = [state.melting_line(CoolProp.iP, CoolProp.iT, t) for t in T[1:-1]]
    assert pressures == pytest.approx(ours[1:-1] * 1e6, rel=1e-10)
    back = [state.melting_line(CoolProp.iT, CoolProp.iP, p) for p in pressures]
    assert back == pytest.approx(T[1:-1])
    assert state.melting_line(CoolProp.iT, CoolProp.iP, 1e6) == pytest.approx(triple, abs=1)


@pytest.mark.parametrize(
    ("model", "options"),
    [
        ("critical-power", TC),
        ("expr", IAPWS),
        ("expr", {"expr": "a*(1 - (x + 273.15)/647.096)^n"}),
        ("expr", {"expr": "a*(tc - x)^n", "fix": {"tc": 373.946}}),
    ],
)
def test_coolprop_gives_our_surface_tension_back(tmp_path, water_with, model, options):
    result, ours = fitted("tension", model, **options)
    state = water_with(exported(result, tmp_path, "coolprop"))
    state.update(CoolProp.QT_INPUTS, 0, T[3])
    assert state.surface_tension() == pytest.approx(ours[3] / 1e3, rel=1e-10)


@pytest.mark.parametrize("model", ["wagner25", "wagner36"])
def test_coolprop_gives_our_vapor_pressure_back(tmp_path, water_with, model):
    result, ours = fitted("vapor", model, **TC)
    state = water_with(exported(result, tmp_path, "coolprop"))
    for quality in (0, 1):
        theirs = [state.saturation_ancillary(CoolProp.iP, quality, CoolProp.iT, t) for t in T]
        assert theirs == pytest.approx(ours * 1e3, rel=1e-10)


@pytest.mark.parametrize(
    ("quantity", "model", "target", "message"),
    [
        ("vapor", "antoine", "coolprop", "nearest that it has is wagner25"),
        ("tension", "line", "coolprop", "nearest that it has is critical-power"),
        ("melting", "simon", "thermo", "it has no melting curves"),
        ("melting", "quadratic", "thermo", "no equation like quadratic"),
        ("viscosity", "shifted-power", "thermo", "nearest that it has is vft"),
        ("density", "line", "thermo", "but y is in kg/m"),
        ("density", "line", "refprop", "there is no 'refprop'"),
    ],
)
def test_what_a_library_lacks_is_refused(tmp_path, quantity, model, target, message):
    with pytest.raises(InputError, match=message):
        exported(fitted(quantity, model)[0], tmp_path, target)
    assert not list(tmp_path.iterdir())


def function_of(result, tmp_path):
    result.export(tmp_path / "curve.py", force=True)
    tree = ast.parse((tmp_path / "curve.py").read_text(encoding="utf-8"))
    assert {type(node) for node in tree.body[1:-1]} == {ast.Import}
    return runpy.run_path(str(tmp_path / "curve.py"))[tree.body[-1].name]


@pytest.mark.parametrize(
    ("quantity", "model", "options"),
    [
        ("vapor", "antoine", {"celsius": True}),
        ("vapor", "wagner25", TC),
        ("vapor", "clarke-glew", {}),
        ("melting", "simon-glatzel", {}),
        ("capacity", "shomate", {}),
        ("density", "quadratic", {}),  # fitted in °C
        ("density", "expr", {"expr": "np - lambda*x - -(x/float)^2^-1/(2/x)", "fix": {"float": 9}}),
        ("density", "expr", {"expr": "µ + μ*x"}),  # the micro sign, and the Greek letter
        ("density", "expr", {"expr": "α + T*(-1)^2*(x - (1 - x))"}),
    ],
)
def test_the_python_function_takes_kelvin_and_gives_our_values(tmp_path, quantity, model, options):
    result, ours = fitted(quantity, model, **options)
    function = function_of(result, tmp_path)
    assert function(T.tolist()) == pytest.approx(ours, rel=1e-11)
    assert "280 to 360 K" in function.__doc__
    assert "Source: 17 rows of the data" in function.__doc__


def test_every_function_of_a_formula_can_be_exported(tmp_path):
    terms = (f"{name}({'1 + ' * (name == 'arccosh')}x/100)" for name in FUNCTIONS)
    result, ours = fitted("density", "expr", expr=f"a*({' + '.join(terms)})")
    assert function_of(result, tmp_path)(T) == pytest.approx(ours, rel=1e-11)


def test_a_function_of_two_variables(tmp_path):
    kelvin, p = (grid.ravel() for grid in np.meshgrid(T[::4], [0.1, 10, 30, 60, 100]))
    rho = CoolProp.PropsSI("D", "T", kelvin, "P", p * 1e6, "Water")
    data = {"T/K": kelvin, "p/MPa": p, "rho/(kg/m^3)": rho}
    result = thermorefit.fit("tait", data, x=["T", "p"], y="rho")
    assert function_of(result, tmp_path)(kelvin, p) == pytest.approx(result.rows.curve.to_numpy())
    with pytest.raises(InputError, match="temperature alone"):
        exported(result, tmp_path, "thermo")


def test_a_users_text_stays_text(tmp_path):
    name = 'y"""; raise SystemExit; """\\'
    table = tmp_path / 'a"""\nraise SystemExit\n\\N.csv'
    pd.DataFrame({"x": [1, 2, 3], name: [3, 5, 7]}).to_csv(table, index=False)
    function = function_of(thermorefit.fit("line", table), tmp_path)
    assert function(4) == pytest.approx(9)
    assert "raise SystemExit" in function.__doc__


def test_the_command_exports(cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    pd.DataFrame({"T/K": T, "p/kPa": PROPERTIES["vapor"][1] * NOISE}).to_csv("p.csv", index=False)
    files = "--export a.json --target thermo --export a.py --export a.tex --coverage 2"
    assert cli("fit", "antoine", "p.csv", *files.split()).code == 0
    ours = runpy.run_path("a.py")["vapor_pressure"](300)
    loaded = thermo.VaporPressure(**json.loads((tmp_path / "a.json").read_text()))
    assert loaded(300) == pytest.approx(1000 * ours)
    assert "($k = 2$)" in (tmp_path / "a.tex").read_text()

    refused = cli("fit", "antoine", "p.csv", "--export", "b.json", "--target", "coolprop")
    assert (refused.code, (tmp_path / "b.json").exists()) == (2, False)
    assert "Export to a FILE.json" in cli("fit", "antoine", "p.csv", "--target", "thermo").err
