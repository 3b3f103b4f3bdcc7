"""What makes a rebuild happen, and that it gives the same files."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
from support import ROOT

from thermorefit.fingerprint import stage_files

SOURCE = ROOT / "src" / "thermorefit"
STAGES = ("ingest", "refit", "figures", "report")


def python(*arguments, **environment):
    environment = {**os.environ, "PYTHONPATH": str(SOURCE.parent), **environment}
    command = [sys.executable, *map(str, arguments)]
    return subprocess.run(command, env=environment, capture_output=True, text=True, check=True)


def test_two_rebuilds_give_identical_tables(tmp_path):
    def tables(seed):  # the seed reorders every set of names
        out = tmp_path / seed
        python("-m", "thermorefit", "run", "grilly_mills1957", "--out", out, PYTHONHASHSEED=seed)
        return {path.relative_to(out): path.read_bytes() for path in out.rglob("*.csv")}

    first = tables("1")
    assert Path("results/claims.csv") in first
    assert tables("2") == first


def test_a_stages_fingerprint_covers_all_that_it_imports(tmp_path):
    script = """
import sys, pathlib
from thermorefit import pipeline
stage, folder, out = sys.argv[1], *map(pathlib.Path, sys.argv[2:])
if stage == "report":
    pipeline.report([folder.name], out)
else:
    pipeline.STUDY_STAGES[stage](folder, pipeline.Layout(out, folder.name))
for name, module in list(sys.modules.items()):
    if name.startswith("thermorefit"):
        print(module.__file__)
"""
    for stage in STAGES:
        lines = python("-c", script, stage, ROOT / "raw_data" / "harvey2017", tmp_path).stdout
        assert set(map(Path, lines.splitlines())) <= stage_files(stage), stage


@pytest.mark.parametrize(
    ("file", "stages"),
    [
        ("analyses/melting/clapeyron.py", set(STAGES)),
        ("review/thresholds.py", set(STAGES)),
        ("output/figures/xy.py", {"figures", "report"}),
        ("output/html/assets/style.css", {"report"}),
        ("cli/studies.py", set()),
    ],
)
def test_editing_code_reruns_the_stages_that_use_it(file, stages):
    assert {stage for stage in STAGES if SOURCE / file in stage_files(stage)} == stages
