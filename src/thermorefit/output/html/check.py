"""The page of ``thermorefit check --report``."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.published_table import CheckedGroups
from thermorefit.files import write_text
from thermorefit.messages import FrontEnd, spell
from thermorefit.output.figures.look import Look
from thermorefit.output.figures.result import plot_result
from thermorefit.output.html import ASSETS, render_page
from thermorefit.output.html.pictures import pictures
from thermorefit.output.terminal import check as text
from thermorefit.prose import joined
from thermorefit.study.collect import checksums, versions


def write_check_report(path: Path, result: Assessment | CheckedGroups) -> None:
    """Write each verdict with its evidence, its coefficients and its figure, as one file."""
    if isinstance(result, CheckedGroups):
        assessments, summary = dict(result.fitted), _summary(result)
    else:
        assessments, summary = {"": result}, None
    problem = next(iter(assessments.values())).problem
    files = dict.fromkeys(Path(file) for data in problem.datasets for file in data.files)
    page = render_page(
        ASSETS / "check.html",
        model=problem.model,
        summary=summary,
        checks=[{"group": name} | _section(each) for name, each in assessments.items()],
        versions=versions(),
        checksums=checksums([file for file in files if file.is_file()]),
    )
    write_text(path, page)


def _summary(groups: CheckedGroups) -> dict[str, Any]:
    failures = [
        f"{name} could not be checked: {spell(why, FrontEnd.COMMAND)}"
        for name, why in groups.failed.items()
    ]
    return {
        "verdict": groups.verdict.value,
        "tally": text.tally(groups),
        "header": text.group_header(groups),
        "rows": list(text.group_rows(groups)),
        "notes": [*failures, *groups.notes],
    }


def _section(assessment: Assessment) -> dict[str, Any]:
    assert assessment.review
    data = assessment.problem.data
    with TemporaryDirectory() as folder:
        plot_result(assessment, Path(folder, "fit.png"), look=Look())
        picture = pictures(Path(folder))["fit"]
    variables = joined(column.name for column in data.variables)
    files = joined(Path(file).name for file in data.files)  # with no folder of the reviewer's
    source = f"{data.y.name} against {variables}, from {data.citation or files}"
    return {
        "review": assessment.review,
        "evidence": spell(assessment.review.evidence, FrontEnd.COMMAND),
        "facts": text.facts_of(assessment) | {"Data": source},
        "coefficients": list(text.coefficient_rows(assessment)),
        "observations": assessment.observations,
        "warnings": [spell(each.whole, FrontEnd.COMMAND) for each in assessment.warnings],
        "picture": picture,
    }
