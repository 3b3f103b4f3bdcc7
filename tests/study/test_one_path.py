"""The command line, Python and a study give the same answer to the same request."""

import json
import re
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pytest
from hypothesis import HealthCheck, Phase, given, settings
from hypothesis import strategies as st
from scipy import optimize
from support import claims_of, edit, results_of, write_study

import thermorefit
from thermorefit.errors import InputError
from thermorefit.output.sections import Section
from thermorefit.review.verdicts import Verdict, worst
from thermorefit.study.saved import load_saved

# Each as a Python keyword, as flags, and as keys of a step.
OPTIONS = [
    ({"residuals": "log"}, "--residuals log", "residuals: log"),
    ({"sigma": "0.3%"}, "--sigma 0.3%", "sigma: 0.3%"),
    ({"shift": "0.2(1)K"}, "--shift 0.2(1)K", "shift: 0.2(1)K"),
    ({"range": (305, None)}, "--range 305:", "range: [305, inf]"),
    ({"exclude": [4]}, "--exclude 4", "exclude: [4]"),
    ({"where": "lab!=c"}, "--where lab!=c", "where: lab!=c"),
    ({"fix": {"C": "-54.5"}}, "--fix C=-54.5", "fix: {C: -54.5}"),
    ({"y_unit": "Pa"}, "--y-unit Pa", "y_unit: Pa"),
    ({"celsius": True}, "--celsius", "celsius: true"),
]


def table(seed, *, celsius, with_uncertainties):
    rng = np.random.default_rng(seed)
    T = np.sort(rng.uniform(290, 400, 14)).round(2)
    p = 10 ** (6.2 - 1300 / (T - 54.5)) * (1 + rng.normal(0, 0.002, 14))
    cells = [f"{v:.3f}" + f"±{0.002 * v + 0.001:.3f}" * with_uncertainties for v in p]
    cells[7] = "" if seed % 3 == 0 else cells[7]
    rows = (f"{t - 273.15 * celsius:.2f},{cells[i]},{'abc'[i % 3]}\n" for i, t in enumerate(T))
    return f"T/{'degC' if celsius else 'K'},p/kPa,lab\n" + "".join(rows)


def study(folder, text, step, claims="{}", rest=""):
    tables = "tables: {t: {file: t.csv, provenance: printed, source: made up}}"
    steps = f"steps:\n  f: {{analysis: fit, {step}}}\n{rest}"
    return results_of(
        write_study(folder / "s", f"title: t\n{tables}\n{steps}\nclaims: {claims}", t=text)
    )


@settings(
    max_examples=25,
    derandomize=True,
    deadline=None,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
@given(
    seed=st.integers(0, 999),
    celsius=st.booleans(),
    with_uncertainties=st.booleans(),
    chosen=st.lists(st.sampled_from(OPTIONS), max_size=4, unique_by=str),
    error=st.sampled_from([0.0, 0.0002, 0.05]),
)
def test_flags_keywords_and_keys_agree(cli, seed, celsius, with_uncertainties, chosen, error):
    keywords = {name: value for option, _, _ in chosen for name, value in option.items()}
    flags = " ".join(option[1] for option in chosen).split()
    keys = ", ".join(["model: antoine, x: t.T, y: t.p", *(option[2] for option in chosen)])
    text = table(seed, celsius=celsius, with_uncertainties=with_uncertainties)
    with TemporaryDirectory() as folder:
        file = Path(folder, "t.csv")
        file.write_text(text, encoding="utf-8")
        fitted = thermorefit.fit("antoine", file, **keywords)
        assert json.loads(cli("fit", "antoine", file, *flags, "--json").out) == fitted.to_dict()

        free = {name: p for name, p in fitted.parameters.items() if not p.fixed}
        printed = {
            k: f"{p.value + error * (k == 'A'):.6g} {p.unit}".strip() for k, p in free.items()
        }
        checked = thermorefit.check("antoine", file, published=printed, **keywords)
        published = [f"--published={name}={value}" for name, value in printed.items()]
        run = cli("check", "antoine", file, *flags, *published, "--json")
        assert json.loads(run.out) == checked.to_dict()

        claims = {
            f"f.{name}": {"where": "Eq. 1", "value": value} for name, value in printed.items()
        }
        saved = study(Path(folder), text, keys, json.dumps(claims))
    for name, parameter in fitted.parameters.items():
        ours = saved.values[f"f.{name}"]
        assert (ours.value, ours.u) == pytest.approx((parameter.value, parameter.stderr), rel=1e-6)
    assert saved.warnings == [f"f: {warning}" for warning in fitted.warnings]
    verdicts = [claim.verdict for claim in saved.claims]
    assert max(verdicts, key=["reproduced", "consistent", "discrepant"].index) == checked.verdict


def antoine_set(T, p, celsius):
    """Fit log10(p/kPa) = A − B/(T + C) by scipy, as a paper's authors might."""
    x = T - 273.15 * celsius
    start = 6.2, 1300, 273.15 * celsius - 54.5
    found = optimize.curve_fit(lambda x, A, B, C: A - B / (x + C), x, np.log10(p), start)[0]
    return dict(zip("ABC", found, strict=True))


def swapped(text):
    """Swap the first two neighbouring digits that differ."""
    return re.sub(r"(\d)(\.?)(?!\1)(\d)", r"\3\2\1", text, count=1)


CHANGES = {
    "as fitted": lambda printed: printed,
    "without A": lambda printed: {k: printed[k] for k in "BC"},
    "B alone": lambda printed: {"B": printed["B"]},
    "C is a bare zero": lambda printed: printed | {"C": f"0 {printed['C'].split()[1]}"},
    "a swap in A": lambda printed: printed | {"A": swapped(printed["A"])},
    "a swap in B": lambda printed: printed | {"B": swapped(printed["B"])},
    "B in mK": lambda printed: printed | {"B": printed["B"].replace(" K", "e3 mK")},
    "B ten times": lambda printed: printed | {"B": printed["B"].replace(" K", "e1 K")},
    "A for p in Pa": lambda printed: printed | {"A": f"{float(printed['A']) + 3:.5f}"},
}


@settings(max_examples=60, phases=[Phase.generate])
@given(
    seed=st.integers(0, 999).filter(lambda seed: seed % 3),
    table_in_celsius=st.booleans(),
    set_in_celsius=st.booleans(),
    marked=st.booleans(),
    change=st.sampled_from(list(CHANGES)),
    outlier=st.sampled_from([False, False, False, True]),
)
def test_a_study_and_check_judge_any_printed_set_alike(
    seed, table_in_celsius, set_in_celsius, marked, change, outlier
):
    text = table(seed, celsius=table_in_celsius, with_uncertainties=False)
    x, p = np.array([line.split(",")[:2] for line in text.splitlines()[1:]], dtype=float).T
    values = antoine_set(x + 273.15 * table_in_celsius, p, set_in_celsius)
    unit = "degC" if set_in_celsius and marked else "K"
    whole = {
        "A": f"{values['A']:.5f}",
        "B": f"{values['B']:.3f} K",
        "C": f"{values['C']:.3f} {unit}",
    }
    printed = CHANGES[change](whole)
    if outlier:
        text = text.replace(f",{p[6]:.3f},", f",{1.2 * p[6]:.3f},")
    claims = {f"f.{name}": {"where": "Eq. 1", "value": value} for name, value in printed.items()}
    with TemporaryDirectory() as folder:
        saved = study(Path(folder), text, "model: antoine, x: t.T, y: t.p", json.dumps(claims))
        checked = thermorefit.check("antoine", Path(folder, "s", "t.csv"), published=printed)
    of_study = worst(Verdict(claim.verdict) for claim in saved.claims)
    blames_the_row = [each.kind for each in checked.diagnoses[:1]] == ["row"]
    if blames_the_row:  # a study's claims are the coefficients, so it names the row and spares them
        assert of_study == "consistent"
        assert saved.curves["f"].fit.diagnoses[0].kind == "row"
    else:
        assert of_study == checked.verdict
    is_readable = table_in_celsius or marked or not set_in_celsius
    if change in ("as fitted", "B in mK") and is_readable and not outlier:
        assert checked.verdict == "reproduced"


@pytest.mark.parametrize("unit", ["degC", "K"])
def test_later_steps_take_a_set_in_celsius_as_it_is_meant(tmp_path, unit):
    text = table(1, celsius=True, with_uncertainties=False)
    t, p = np.array([line.split(",")[:2] for line in text.splitlines()[1:]], dtype=float).T
    A, B, C = (round(value, 4) for value in antoine_set(t + 273.15, p, celsius=True).values())
    printed = {"f.A": f"{A}", "f.B": f"{B} K", "f.C": f"{C} {unit}"}
    printed["at.y"] = f"{10 ** (A - B / (50 + C)):.3f} kPa"
    claims = {name: {"where": "Eq. 1", "value": value} for name, value in printed.items()}
    later = "  at: {analysis: evaluate, curve: f, x: 50 degC}"
    step = "model: antoine, x: t.T, y: t.p, residuals: log"
    saved = study(tmp_path, text, step, json.dumps(claims), later)
    assert {claim.verdict for claim in saved.claims} == {"reproduced"}
    assert saved.claims[2].computed == pytest.approx(C, abs=1e-3)
    assert saved.curves["f"].printed == pytest.approx({"A": A, "B": B, "C": C})


BLANK = "T/K,p/kPa,u/kPa\n1,2.1,0.1\n2,3.9,\n3,6.1,0.2\n4,8.0,0.1\n"


def test_a_blank_sigma_is_an_option_and_no_other_path(cli, tmp_path):
    step = "model: line, x: t.T, y: t.p, sigma: t.u"
    saved, file = study(tmp_path, BLANK, step), tmp_path / "s" / "t.csv"
    assert "line 3" in cli("fit", "line", file, "--sigma", "u").err
    fitted = thermorefit.fit("line", file, sigma="u", blank_sigma="omit")
    slope, _ = np.polyfit([1, 3, 4], [2.1, 6.1, 8.0], 1, w=[10, 5, 10])
    assert fitted.parameters["b"].value == pytest.approx(slope) == saved.values["f.b"].value
    assert saved.warnings == [f"f: {warning}" for warning in fitted.warnings] != []
    with pytest.raises(thermorefit.InputError, match="line 3"):
        study(tmp_path / "again", BLANK, f"{step}, blank_sigma: refuse")


def laboratory(seed, header, T, shift=0.0, scale=1.0):
    """Simulate vapor pressures by Antoine's equation, in the units of the header."""
    p = 10 ** (6.2 - 1300 / (T + shift - 54.5)) / scale
    p = p * np.random.default_rng(seed).normal(1, 0.002, len(T))
    T, p = T - 273.15 * ("degC" in header), p * (1000 if "p/Pa" in header else 1)
    rows = (f"{T[i]:.3f},{p[i]:.6g},{0.002 * p[i]:.2g},{'xy'[i % 2]},19{seed}\n" for i in range(9))
    return f"{header},u,who,year\n" + "".join(rows)


def simulated_tables():
    rng = np.random.default_rng(0)

    def csv(header, *columns):
        return (
            header
            + "\n"
            + "".join(",".join(map(str, r)) + "\n" for r in zip(*columns, strict=True))
        )

    def noisy(values, share=1e-3):
        return [f"{value:.7g}" for value in values * rng.normal(1, share, len(values))]

    T, p = (a.ravel() for a in np.meshgrid([280, 300, 320, 340.0], [0.1, 10, 25, 40, 60, 90]))
    rho = (1100 - 0.8 * T) / (1 - 0.09 * np.log((300 - 0.6 * T + p) / (300.1 - 0.6 * T)))
    cold, hot = np.linspace(260, 350, 10), np.linspace(400, 900, 6)
    two = np.linspace(300, 410, 12)
    solid = np.exp(np.where(two < 355, 9000, 6000) * (1 / 355 - 1 / two))
    return {
        "a": laboratory(61, "T/K,p/kPa", np.linspace(300, 380, 9)),
        "b": laboratory(72, "T/degC,p/Pa", np.linspace(305, 395, 9), shift=0.4),
        "c": laboratory(83, "T/K,p/kPa", np.linspace(310, 370, 9), scale=1.02),
        "rho": csv("T/K,p/MPa,rho/(kg/m^3)", T, p, noisy(rho, 1e-5)),
        "cp": csv("T/K,Cp/(J/(mol K))", cold, noisy(160 + 0.05 * cold)),
        "drops": csv("T/K,H/(kJ/mol)", hot, noisy(0.16 * (hot - 300) + 25e-6 * (hot**2 - 9e4))),
        "two": csv(
            "T/K,p/kPa,phase,C/K", two, noisy(solid), ["cr"] * 6 + ["l"] * 6, [0] * 6 + [-1] * 6
        ),
    }


LOG, INTEGRAL = {"residuals": "log"}, {"integral": "drops", "integral_from": "300"}
# The model, the tables, x and y, and the options. Each is spelled in three ways from these.
REQUESTS = [
    ("antoine", "a b c", "T", "p", LOG | {"shift": {"b": "fit"}, "scale": {"c": "fit"}}),
    ("antoine", "b a", "T", "p", {"sigma": "u", "offset": {"a": "fit"}, "exclude": "a:3"}),
    ("antoine", "a b c", "T", "p", {"sigma": {"a": "0.3%", "b": "u", "*": "0.05 kPa"}}),
    ("antoine", "a b", "T", "p", {"source": ["who", "year"], "shift": {"x 1972": "fit"}}),
    ("antoine", "a b", "T", "p", LOG | {"scale": {"b": "1.01(1)"}, "where": "who=x"}),
    ("antoine", "a b", "T", "p", LOG | {"by": "who", "shift": {"b": "fit"}}),
    ("antoine", "b", "T", "p", LOG | {"celsius": True, "enthalpy_at": ["250 K", "330 K"]}),
    ("antoine", "a", "T", "p", LOG | {"enthalpy_at": "330", "delta_z": "0.97(1)"}),
    ("antoine", "two", "T", "p", LOG | {"by": "phase", "crossing": True, "fix": {"C": "C"}}),
    ("polynomial", "cp", "T", "Cp", {"terms": 2}),
    ("line", "cp", "T", "Cp", INTEGRAL),
    ("line", "cp", "T", "Cp", INTEGRAL | {"sigma": {"cp": "0.2", "drops": "0.1%"}}),
    ("line", "cp", "T", "Cp", INTEGRAL | {"scale": {"drops": "fit"}, "exclude": "drops:3"}),
    ("tait", "rho", ["T", "p"], "rho", {"fix": {"p_ref": "1 bar"}}),
    ("expr", "rho", ["T", "p"], "rho", {"expr": "a + b*T + c*p", "x_unit": ["K", "bar"]}),
]


def as_flags(options):
    for name, values in options.items():
        flag = f"--{name.replace('_', '-')}"
        if isinstance(values, dict):
            values = [f"{key}={value}".removeprefix("*=") for key, value in values.items()]
        for value in values if isinstance(values, list) else [values]:
            yield flag if value is True else f"{flag}={value}"


def numbers_in(result, name="f"):
    """Yield what the JSON says of a fit under the names that a study gives it."""
    for group in result.get("groups", []):
        yield from numbers_in(group, f"{name}.{group['group']}")
    for key in ("x", "y", "enthalpy") if "crossing" in result else ():
        yield f"{name}.crossing.{key}", result["crossing"][key], result["crossing"][f"{key}_stderr"]
    for key, parameter in result.get("parameters", {}).items():
        yield f"{name}.{key}", parameter["value"], parameter["stderr"]
    for kind in ("shift", "offset", "scale"):
        for each in (each for each in result.get(f"{kind}s", []) if each.get("fitted")):
            yield f"{name}.{kind}.{each['source']}", each["value"], each["stderr"]
    for each in result.get("enthalpies", []):
        yield f"{name}.enthalpy@{each['x']:g}", each["value"], each["stderr"]
    for each in result.get("sources", []):
        yield f"{name}.sources.bias@{each['source']}", each["mean"], None
        yield f"{name}.sources.aad_percent@{each['source']}", each["aad_percent"], None
    if "rms" in result:
        yield f"{name}.rms", result["rms"], None


def study_of_tables(folder, step, claims=None):
    files = simulated_tables()
    tables = {k: {"file": f"{k}.csv", "provenance": "printed", "source": "made up"} for k in files}
    parts = {"tables": tables, "steps": {"f": {"analysis": "fit", **step}}, "claims": claims or {}}
    text = "".join(f"{key}: {json.dumps(part)}\n" for key, part in parts.items())
    return write_study(folder / "s", f"title: t\n{text}", **files)


@pytest.mark.parametrize(("model", "tables", "x", "y", "options"), REQUESTS)
def test_every_kind_of_fit_agrees(cli, tmp_path, model, tables, x, y, options):
    options = {"x": x, "y": y} | options
    folder = study_of_tables(tmp_path, {"model": model, "tables": tables.split()} | options)
    files = [folder / f"{name}.csv" for name in tables.split()]
    options |= {"integral": folder / "drops.csv"} if "integral" in options else {}
    result = thermorefit.fit(model, files, **options).to_dict()
    assert json.loads(cli("fit", model, *files, *as_flags(options), "--json").out) == result

    assert cli("run", folder, "--out", tmp_path).code == 0
    saved = load_saved(tmp_path / "results" / "s" / "results.json")
    for reference, value, u in numbers_in(result):
        name, _, row = reference.partition("@")
        ours = saved.series[name] if row else saved.values[name]
        at = ours.keys.index(row) if row else None
        assert (ours.values[at] if row else ours.value) == pytest.approx(value, rel=1e-5), name
        if u is not None:
            assert (ours.u[at] if row else ours.u) == pytest.approx(u, rel=1e-5), name


def test_lists_of_columns_name_tables_or_variables(tmp_path):
    step = {"model": "antoine", "sigma": {"a": "a.u", "b": "b.u"}}
    listed = results_of(
        study_of_tables(tmp_path, step | {"x": ["a.T", "b.T"], "y": ["a.p", "b.p"]})
    )
    step = {"model": "antoine", "sigma": "u", "tables": ["a", "b"], "x": "T", "y": "p"}
    assert listed.values == results_of(study_of_tables(tmp_path / "2", step)).values
    step = {"model": "tait", "x": ["rho.T", "rho.p"], "y": "rho.rho"}
    tait = results_of(study_of_tables(tmp_path / "3", step)).values
    assert (tait["f.C"].value, tait["f.b0"].unit) == (pytest.approx(0.09, rel=0.01), "MPa")


@pytest.mark.parametrize(
    ("step", "name", "right", "wrong"),
    [  # the right values are those that the tables were made with
        ({"tables": ["a", "b"], "shift": {"b": "fit"}}, "f.shift.b", "0.4 degC", "0.80 K"),
        ({"tables": ["a", "c"], "scale": {"c": "fit"}}, "f.scale.c", "1.02", "1.200"),
        ({"tables": "two", "by": "phase", "crossing": True}, "f.crossing.x", "355.0 K", "335.0 K"),
        ({"tables": "a", "enthalpy_at": 340}, "f.enthalpy@340", "35.3 kJ/mol", "33.5 kJ/mol"),
        ({"tables": ["a", "c"]}, "f.sources.bias_percent@c", "-1 %", "-3.0 %"),
    ],
)
def test_claims_can_name_what_is_derived(tmp_path, step, name, right, wrong):
    step = {"model": "antoine", "x": "T", "y": "p", "residuals": "log"} | step
    for i, (value, is_right) in enumerate([(right, True), (wrong, False)]):
        claims = {"it": {"where": "p. 1", "value": value, "of": name}}
        (claim,) = results_of(study_of_tables(tmp_path / str(i), step, claims)).claims
        assert claim.verdict in (("reproduced", "consistent") if is_right else ("discrepant",))


@pytest.mark.parametrize(
    "request_", [REQUESTS[i] for i in (0, 10, 13)], ids=["shift", "drop", "tait"]
)
def test_coefficients_are_judged_as_a_set_and_serve_later_steps(tmp_path, request_):
    model, tables, x, y, options = request_
    step = {"model": model, "tables": tables.split(), "x": x, "y": y} | options
    curve = results_of(study_of_tables(tmp_path, step)).curves["f"]
    units = results_of(tmp_path / "s").values
    claims = {
        f"f.{name}": {"where": "Eq. 1", "value": f"{text} {units[f'f.{name}'].unit}".strip()}
        for name, text in curve.fit.written.items()
        if name in curve.fit.free
    }
    folder = study_of_tables(tmp_path / "2", step, claims)
    later = '"e": {"analysis": "evaluate", "curve": "f", "x": "330 K"}'
    edit(folder / "study.yaml", "}\nclaims", f", {later}}}\nclaims")
    if model == "tait":
        with pytest.raises(InputError, match="'f' should be a curve in one variable"):
            results_of(folder)
        edit(folder / "study.yaml", f", {later}", "")
    saved = results_of(folder)
    assert {claim.verdict for claim in saved.claims} == {"reproduced"}
    assert saved.curves["f"].printed


def test_a_group_that_fails_is_named_and_its_claims_need_data(tmp_path):
    step = {"model": "antoine", "tables": "two", "x": "T", "y": "p", "by": "phase"}
    claims = {"f.cr.A": {"where": "Table 2", "value": "11.0"}}
    saved = results_of(study_of_tables(tmp_path, step | LOG | {"exclude": "2-5"}, claims))
    assert "group-failed: there is no fit for 'cr': too-few-points" in " ".join(saved.warnings)
    assert (list(saved.curves), saved.claims[0].verdict) == (["f.l"], "needs-data")


def test_a_groups_text_never_becomes_a_path(cli, tmp_path):
    step = {"model": "line", "x": "two.T", "y": "two.p", "by": "two.phase"}
    file = study_of_tables(tmp_path, step) / "two.csv"
    file.write_text(file.read_text("utf-8").replace(",cr,", ",cr/II,"), encoding="utf-8")
    assert cli("run", file.parent, "--out", tmp_path).code == 0
    assert (tmp_path / "results" / "s" / "fits" / "f.cr_II.csv").exists()


@pytest.mark.parametrize(
    ("step", "message"),
    [
        ({"x": ["a.T", "cp.T"], "y": ["a.p", "cp.Cp"]}, r"cp.csv, line 1: .* cannot be converted"),
        ({"x": "a.T", "y": ["a.p", "b.p"]}, r"study.yaml, line 4: y names 2 columns"),
        ({"shift": {"d": "fit"}}, r"study.yaml, line 4: shift: there is no source 'd'"),
        ({"crossing": True}, r"study.yaml, line 4: crossing needs two groups"),
        ({"integral": "drops"}, r"study.yaml, line 4: integral: FILE and integral_from: X0 go"),
        ({"sigma": {"a": "u"}}, r"study.yaml, line 4: sigma: the source 'b' has no σ"),
        ({"by": "phase"}, r"there is no column 'phase'"),
    ],
)
def test_a_bad_step_is_refused_at_its_line(tmp_path, step, message):
    usual = {} if "x" in step else {"tables": ["a", "b"], "x": "T", "y": "p"}
    with pytest.raises(InputError, match=message):
        results_of(study_of_tables(tmp_path, {"model": "line"} | usual | step))


@pytest.mark.parametrize(
    ("off", "verdict"), [(0, "reproduced"), (31.7, "consistent"), (431.7, "discrepant")]
)
def test_one_printed_coefficient_has_one_verdict(tmp_path, off, verdict):
    text = table(1, celsius=False, with_uncertainties=False)
    file = tmp_path / "t.csv"
    file.write_text(text, encoding="utf-8")
    B = thermorefit.fit("antoine", file, residuals="log").parameters["B"].value
    printed = f"{B + off:.1f} K"
    checked = thermorefit.check("antoine", file, published={"B": printed}, residuals="log")
    claims = json.dumps({"f.B": {"where": "abstract", "value": printed}})
    saved = study(tmp_path, text, "model: antoine, x: t.T, y: t.p, residuals: log", claims)
    assert claims_of(saved)["f.B"].verdict == checked.verdict == verdict


def test_set_points_are_no_rounded_values(tmp_path):
    """The printed curve is 1.3 to 2.5 % above every row, which is printed to five digits."""
    T = np.arange(300, 400, 10)
    p = 10 ** (6.2 - 1300 / (T - 54.5)) / np.linspace(1.025, 1.013, 10)
    text = "T/K,p/kPa\n" + "".join(f"{t},{value:.3f}\n" for t, value in zip(T, p, strict=True))
    values = {"A": "6.2000", "B": "1300.00 K", "C": "-54.50 K"}
    claims = {f"f.{name}": {"where": "Eq. 1", "value": value} for name, value in values.items()}
    saved = study(tmp_path, text, "model: antoine, x: t.T, y: t.p", json.dumps(claims))
    assert "discrepant" in {claim.verdict for claim in claims_of(saved).values()}


CELLS = "x,y\n1,2.00(1)\n2,4.02(1)\n3,5.99(1)\n4,8.9(9)\n5,11.0(9)\n"


@pytest.mark.parametrize(
    ("sigma", "weights"), [("", [100] * 3 + [1 / 0.9] * 2), (", sigma: none", None)]
)
def test_the_cells_uncertainties_weight_a_fit(tmp_path, sigma, weights):
    saved = study(tmp_path, CELLS, f"model: line, x: t.x, y: t.y{sigma}")
    slope = np.polyfit(range(1, 6), [2, 4.02, 5.99, 8.9, 11], 1, w=weights)[0]
    assert saved.values["f.b"].value == pytest.approx(slope)
    assert ("± values in column y" in saved.curves["f"].fit.weighting) == bool(weights)


def test_uncertainties_in_some_cells_only_are_not_dropped_in_silence(tmp_path):
    saved = study(tmp_path, CELLS.replace("8.9(9)", "8.9"), "model: line, x: t.x, y: t.y")
    assert "uncertainties-unused" in saved.warnings[0]


def test_the_digits_shown_give_the_curve_back(tmp_path):
    T = np.linspace(393, 443, 10)
    p = 10 ** (14.25 - 5700 / T) * (1 + np.random.default_rng(0).normal(0, 0.02, 10))
    text = "T/K,p/Pa\n" + "".join(f"{t:.2f},{value:.4g}\n" for t, value in zip(T, p, strict=True))
    saved = study(tmp_path, text, "model: antoine, x: t.T, y: t.p, residuals: log")
    A, B, C = (float(each.text.split()[0]) for each in Section(saved, "", {}).parameters("f"))
    assert pytest.approx(p, rel=0.05) == 10 ** (A - B / (T + C))


@pytest.mark.parametrize(
    ("given", "rows"), [("350 K", ["350"]), ("[76.85 degC, 360 K]", ["350", "360"])]
)
def test_values_serve_for_a_column(tmp_path, given, rows):
    step = f"  h: {{analysis: vaporization, temperatures: {given}, vapor_pressure: f, gas: ideal}}"
    text = table(1, celsius=False, with_uncertainties=False)
    saved = study(tmp_path, text, "model: antoine, x: t.T, y: t.p, residuals: log", rest=step)
    enthalpy = saved.series["h.enthalpy"]
    assert enthalpy.keys == rows
    # R T² d ln p/dT of the equation that made the table
    expected = 8.314462618e-3 * np.log(10) * 1300 * (350 / 295.5) ** 2
    assert enthalpy.values[0] == pytest.approx(expected, rel=2e-3)


def test_simon_glatzel_needs_no_reference_point(tmp_path):
    text = "T/K,p/MPa\n" + "".join(
        f"{T},{210 * ((T / 83.8) ** 1.6 - 1):.3f}\n" for T in range(90, 200, 10)
    )
    saved = study(tmp_path, text, "model: simon-glatzel, x: t.T, y: t.p")
    assert saved.values["f.c"].value == pytest.approx(1.6, abs=1e-4)
    assert "T0 is held at 90 K" in saved.curves["f"].fit.notes[0]


def test_a_figure_finds_a_column_as_a_step_does_and_takes_percent(cli, tmp_path):
    text = """
        title: t
        tables: {t: {file: t.csv, provenance: measured, source: made up}}
        steps: {f: {analysis: fit, model: antoine, x: t.T, y: t.p}}
        figures:
          deviations:
            kind: xy
            title: Deviations
            x: {label: T, unit: K}
            y: {label: deviation, unit: "%", relative_to: f}
            layers: [{x: t.T, y: t.p}]
    """
    rows = table(1, celsius=False, with_uncertainties=False).replace("p/kPa", "P/kPa")
    run = cli("run", write_study(tmp_path / "s", text, t=rows), "--out", tmp_path)
    assert run.code == 0, run.err
    assert (tmp_path / "figures" / "s" / "deviations.png").exists()


@pytest.mark.parametrize(
    ("tolerance", "verdict"), [("3 %", "consistent"), ("0.5 %", "discrepant"), ("", "needs-data")]
)
def test_a_handbooks_set_gets_the_same_verdict_in_a_study(tmp_path, tolerance, verdict):
    """The rows are made up, 2 % above the line y = 10.0 + 2.00 x."""
    rows = (f"{x},{1.02 * (10 + 2 * x) + 0.03 * (-1) ** x:.2f}\n" for x in range(1, 13))
    keys = "independent: true" + f", tolerance: {tolerance}" * bool(tolerance)
    study = f"""
        title: A handbook's line
        tables: {{t: {{file: t.csv, provenance: printed, source: made up}}}}
        steps: {{f: {{analysis: fit, model: line, x: t.x, y: t.y, {keys}}}}}
        claims: {{f.a: {{where: here, value: 10.0}}, f.b: {{where: here, value: 2.00}}}}
    """
    folder = write_study(tmp_path / "s", study, t="x,y\n" + "".join(rows))
    published, limit = {"a": "10.0", "b": "2.00"}, tolerance or None
    alone = thermorefit.check(
        "line", folder / "t.csv", published=published, independent=True, tolerance=limit
    )
    assert {alone.verdict, *(claim.verdict for claim in results_of(folder).claims)} == {verdict}
