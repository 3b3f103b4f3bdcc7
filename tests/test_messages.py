"""Messages are data, and each front end spells the options in them."""

import ast
import pickle
import re

import pytest
from support import ROOT, results_of, study_of

import thermorefit
from thermorefit.errors import FitError, Place
from thermorefit.messages import FrontEnd, Message, Option, spell

SOURCE = ROOT / "src" / "thermorefit"
TABLE = "T/K,p/kPa\n300,3.5\n320,10.5\n340,27.2\n360,62.2\n380,128.9\n400,245.8\n"
# These have the command line as their only front end.
COMMAND_LINE_ONLY = "cli/", "data/digitize/", "survey/run.py", "bundle.py"


@pytest.mark.parametrize(
    ("option", "flag", "keyword", "key"),
    [
        (Option("x_unit"), "--x-unit", "x_unit", "x_unit"),
        (Option("x_unit", "K"), "--x-unit K", 'x_unit="K"', "x_unit: K"),
        (Option("celsius", True), "--celsius", "celsius=True", "celsius: true"),
        (Option("fix", item="Tc"), "--fix Tc", 'fix["Tc"]', "fix.Tc"),
        (Option("x", ("T", "p")), "--x T --x p", 'x=["T", "p"]', "x: [T, p]"),
        (Option("header_line", 1), "--header-line 1", "header_line=1", "read: {header_line: 1}"),
        (
            Option("units", "J/mol K", "C"),
            "--unit 'C=J/mol K'",
            'units={"C": "J/mol K"}',
            "read: {units: {C: J/mol K}}",
        ),
    ],
)
def test_an_option_is_spelled_as_its_front_end_takes_it(option, flag, keyword, key):
    assert [option.spelled(front_end) for front_end in FrontEnd] == [flag, keyword, key]


def test_one_error_in_three_front_ends(cli, tmp_path):
    study = study_of(
        tmp_path / "s", "steps: {f: {analysis: fit, model: wagner25, x: t.T, y: t.p}}", t=TABLE
    )
    assert "--fix Tc=..." in cli("fit", "wagner25", study / "t.csv").err
    assert "fix: {Tc: ...}" in cli("run", study, "--out", tmp_path / "out").err
    with pytest.raises(thermorefit.InputError, match=re.escape('fix={"Tc": ...}')) as caught:
        thermorefit.fit("wagner25", study / "t.csv")
    error = caught.value
    assert (error.kind, error.option) == ("input", "fix")
    assert error.fields == {"model": "wagner25", "parameter": "Tc"}


def test_a_users_text_is_not_taken_for_an_option_or_a_template(tmp_path):
    steps = "steps: {f: {analysis: fit, model: line, x: t.T, y: t.p, where: ['T=q--z{0}']}}"
    with pytest.raises(thermorefit.InputError, match=re.escape("'q--z{0}'")):
        results_of(study_of(tmp_path / "s", steps, t=TABLE))


def test_an_error_is_whole_in_another_process():
    advice = Message("Add {}.", Option("residuals", "log"))
    error = pickle.loads(pickle.dumps(FitError("no-model", "none.", Place("a", 2), advice=advice)))
    assert spell(error.whole, FrontEnd.COMMAND) == "a, line 2: no-model: none. Add --residuals log."


def nodes():
    for path in SOURCE.rglob("*.py"):
        tree = ast.parse(path.read_text(encoding="utf-8"))
        docstrings = {id(node.value) for node in ast.walk(tree) if isinstance(node, ast.Expr)}
        name = path.relative_to(SOURCE).as_posix()
        yield from ((name, node) for node in ast.walk(tree) if id(node) not in docstrings)


def test_nothing_below_the_front_ends_spells_a_flag_or_builds_a_template():
    faults = []
    for name, node in nodes():
        is_text = isinstance(node, ast.Constant) and isinstance(node.value, str)
        if is_text and re.search(r"(?<![\w-])--[a-z]", node.value):
            allowed = name.startswith((*COMMAND_LINE_ONLY, "messages.py"))
            faults += [] if allowed else [(name, node.lineno)]
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "Message":
            faults += [(name, node.lineno)] if isinstance(node.args[0], ast.JoinedStr) else []
    assert faults == []
