"""The opening of the report: what became of each paper's main results."""

import pytest
from support import RAW_DATA, bundled, edit, results_of

from thermorefit.study.discovery import find_studies
from thermorefit.study.loading import load_study


@pytest.mark.parametrize("name", sorted(find_studies([RAW_DATA])))
def test_each_bundled_summary_describes_the_verdicts_that_there_are(name):
    saved = bundled(name)
    assert saved.summary.text
    assert saved.summary.claims == [*load_study(RAW_DATA / name).spec.summary.claims]
    assert saved.summary.figure in saved.figures


def test_the_text_is_withdrawn_when_a_verdict_changes(copy_study):
    folder = copy_study("grilly_mills1957")
    edit(folder / "study.yaml", "value: 0.20707", "value: 0.27007")
    summary = results_of(folder).summary
    assert (summary.text, summary.claims[0]) == ("", "tammann.A")
