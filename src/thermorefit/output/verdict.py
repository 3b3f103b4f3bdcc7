"""A verdict and its diagnoses, as plain values for JSON."""

from typing import Any

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.diagnosis import Diagnosis
from thermorefit.fitting.problem import Problem
from thermorefit.messages import FrontEnd, spell


def verdict_fields(assessment: Assessment) -> dict[str, Any]:
    """Return the keys that ``check`` adds to those of a fit."""
    if not (review := assessment.review):
        return {}
    from thermorefit.review.miss import Miss  # here, so that `fit` starts without the referee

    return {
        "verdict": review.verdict.value,
        "evidence": review.evidence,
        "method": review.solution.method.name,
        "published_curve": Miss.of(assessment.problem, review.curve).summary(),
        "diagnoses": [diagnosis(found, assessment.problem) for found in review.diagnoses],
    }


def groups_fields(groups: Groups) -> dict[str, Any]:
    """Return the keys that ``check`` adds to those of a fit by groups."""
    from thermorefit.assessment.published_table import CheckedGroups

    if not isinstance(groups, CheckedGroups):
        return {}
    return {
        "verdict": groups.verdict.value,
        "without_rows": list(groups.without_rows),
        "without_coefficients": list(groups.without_coefficients),
        "notes": groups.notes,
    }


def diagnosis(found: Diagnosis, problem: Problem) -> dict[str, Any]:
    """Return a finding of the review, with its rows as lines of the file."""
    content = {
        "kind": found.kind,
        "message": spell(found.text, FrontEnd.COMMAND),
        "parameter": found.parameter,
        "suggested": found.suggested,
        "lines": problem.lines[list(found.rows)].tolist() or None,
    }
    return {key: value for key, value in content.items() if value is not None}
