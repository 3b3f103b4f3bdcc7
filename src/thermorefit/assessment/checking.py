"""Checking one published fit against its table."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from thermorefit.assessment.fitting import Assessment
from thermorefit.data.dataset import Dataset
from thermorefit.data.tables.table import Table
from thermorefit.diagnosis import Diagnosis
from thermorefit.errors import ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.prepare.weights import weighting
from thermorefit.fitting.solve import solve
from thermorefit.fitting.spec import Given, Spec
from thermorefit.review.case import Case
from thermorefit.review.methods import Solution
from thermorefit.review.published import read_case
from thermorefit.review.referee import Review, review
from thermorefit.review.verdicts import Verdict


def assess_published(
    source: Table | Dataset, spec: Spec, published: Mapping[str, Given]
) -> Assessment:
    """Say whether the `published` coefficients follow from a table, and if not, why."""
    case = read_case(source, spec, published)
    found = review(case)
    if _was_converted_in_error(case, found):
        return _in_celsius(source, spec, published)
    fit = _by_the_authors_method(case, found.solution)
    return Assessment(fit, printed=found.curve, case=case, review=found)


def _was_converted_in_error(case: Case, found: Review) -> bool:
    """Tell whether the equation is in °C like its table, which we have converted to kelvin."""
    model, x = case.fit.problem.model, case.fit.problem.data.x
    said = found.diagnoses[0].message if found.diagnoses else ""
    in_celsius = x.as_printed.unit == "degC" and not model.celsius
    return in_celsius and found.verdict != Verdict.DISCREPANT and "--celsius" in said


def _in_celsius(source: Table | Dataset, spec: Spec, published: Mapping[str, Given]) -> Assessment:
    again = assess_published(source, replace(spec, celsius=True), published)
    assert again.review
    said = Diagnosis(
        "form",
        "The coefficients are for a temperature in °C, as the table has it, and are judged so. "
        "Say so with --celsius: without it this equation is in kelvin.",
    )
    return replace(again, review=replace(again.review, diagnoses=(said, *again.review.diagnoses)))


def _by_the_authors_method(case: Case, solution: Solution) -> Fit:
    """Return the fit by the method that the review has settled on, from the table's own rows."""
    if solution is case.given:
        return case.fit
    posed, method, in_x = case.fit.posed, solution.method.problem, solution.method.name == "x"
    words = weighting(method.residuals) if method.sigma is None else str(solution.method)
    problem = posed.changed(
        sigma=method.sigma,
        sigma_x=np.full(len(posed.xs), solution.refit.scatter) if in_x else None,
        residuals=method.residuals,
        weighting=f"residuals in {posed.data.x.name}, all rows alike" if in_x else words,
        constraints=posed.constraints if method.constraints else (),
        start={name: solution.refit.values[name] for name in method.free},
    )
    try:
        return solve(problem)
    except ThermorefitError:  # it has no covariance, say; the verdict does not need one
        return case.fit
