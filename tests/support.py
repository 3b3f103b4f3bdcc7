"""What tests of several parts share."""

from functools import cache
from pathlib import Path
from textwrap import dedent

import pytest

from thermorefit.errors import worded_for
from thermorefit.messages import FrontEnd, spell
from thermorefit.study.extension import against_original
from thermorefit.study.ingest import ingest
from thermorefit.study.loading import load_study
from thermorefit.study.refit import refit

ROOT = Path(__file__).parents[1]
RAW_DATA = ROOT / "raw_data"


def public(name):
    """Return a file of other people's data, which is not in the repository, or skip the test."""
    path = ROOT.parent / "shared" / "public" / name
    if not path.exists():
        pytest.skip(f"needs the public data set {name} in ../shared/public")
    return path


def pair(name):
    """Return the table of a published fit, which is not in the repository either."""
    return public(f"../pairs/tables/{name}.csv")


def results_of(folder):
    """Run a study up to its verdicts, with no files written and no figures drawn."""
    with worded_for(FrontEnd.STUDY):
        study = load_study(folder)
        return against_original(study, refit(study, ingest(study)))


@cache
def bundled(name):
    """Return a bundled study's results, computed once."""
    return results_of(RAW_DATA / name)


def notes_of(table):
    """Return what the reader says of a table, as the command line words it."""
    return tuple(spell(note, FrontEnd.COMMAND) for note in table.notes)


def claims_of(saved):
    return {claim.claim: claim for claim in saved.claims}


def edit(path, old, new):
    """Replace text that stands in a file exactly once."""
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1, f"{old!r} stands {text.count(old)} times in {path.name}"
    path.write_text(text.replace(old, new), encoding="utf-8")


def append(path, text):
    with path.open("a", encoding="utf-8") as file:
        file.write(text)


def line_of(path, text):
    """Return the number of the first line that holds `text`."""
    lines = path.read_text(encoding="utf-8").splitlines()
    return next(number for number, line in enumerate(lines, 1) if text in line)


def write_study(folder, study, **tables):
    """Make a study folder from its YAML, less the format line, and its CSV files by name."""
    folder.mkdir(parents=True)
    (folder / "study.yaml").write_text(f"format: 1\n{dedent(study)}", encoding="utf-8")
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, encoding="utf-8")
    return folder


def study_of(folder, study, provenance="measured", **tables):
    """The same for a study that gives only its steps and claims. Each table is declared for it."""
    declared = [f"{t}: {{file: {t}.csv, provenance: {provenance}, source: x}}" for t in tables]
    head = f"title: t\ntables: {{{', '.join(declared)}}}\n"
    return write_study(folder, head + dedent(study), **tables)
