"""Checking one published fit against its table: for the command line, Python and a study alike."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from thermorefit.assessment.fitting import Assessment
from thermorefit.data.dataset import Dataset
from thermorefit.data.numbers import Quantity
from thermorefit.data.tables.table import Table
from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.errors import ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.prepare import choose_model
from thermorefit.fitting.prepare.given import CELSIUS
from thermorefit.fitting.prepare.weights import weighting
from thermorefit.fitting.solve import solve
from thermorefit.fitting.spec import Spec
from thermorefit.messages import Message
from thermorefit.review.building import Published, build_case, is_marked_celsius
from thermorefit.review.case import Case
from thermorefit.review.methods import MethodName, Solution
from thermorefit.review.referee import Review, review
from thermorefit.review.verdicts import Verdict

_READ_IN_CELSIUS = Diagnosis(
    CauseKind.FORM,
    "The coefficients are for a temperature in °C, as the table has it, and are judged so.",
    advice=Message("Say so with {}: without it this equation is in kelvin.", CELSIUS),
)


def judge_published(
    source: Table | Dataset, spec: Spec, published: Published
) -> tuple[Case, Review]:
    """Say whether the `published` coefficients follow from a table, and if not, why."""
    case = build_case(source, spec, published)
    found = review(case)
    if not _was_converted_in_error(case, found):
        return case, found
    case = build_case(source, replace(spec, celsius=True), published)
    found = review(case)
    return case, replace(found, diagnoses=(_READ_IN_CELSIUS, *found.diagnoses))


def assess_published(source: Table | Dataset, spec: Spec, published: Published) -> Assessment:
    """Return that verdict, with a refit by the method that the authors most likely used."""
    case, found = judge_published(source, spec, published)
    fit = _by_the_authors_method(case, found.match.solution)
    return Assessment(fit, printed=found.match.curve, case=case, review=found)


def as_published(source: Table | Dataset, spec: Spec, published: Mapping[str, Quantity]) -> Spec:
    """Return the spec with the equation on the temperature scale that the coefficients are for.

    A study fits it so, since its later steps and its figures use the printed coefficients too.
    """
    if spec.celsius or spec.model == "auto" or not published or not choose_model(spec).in_celsius():
        return spec
    if is_marked_celsius(spec, published):
        return replace(spec, celsius=True)
    if isinstance(source, Dataset) and source.x.as_printed.unit != "degC":
        return spec
    case, _ = judge_published(source, spec, published)
    return replace(spec, celsius=case.fit.problem.model.celsius)


def _was_converted_in_error(case: Case, found: Review) -> bool:
    """Tell whether the equation is in °C like its table, which we have converted to kelvin."""
    problem = case.fit.problem
    if problem.data.x.as_printed.unit != "degC" or problem.model.celsius:
        return False
    return bool(found.cause and found.cause.in_celsius) and found.verdict != Verdict.DISCREPANT


def _by_the_authors_method(case: Case, solution: Solution) -> Fit:
    """Return the fit by the method that the review has settled on, from the table's own rows."""
    posed, method, plain = case.fit.posed, solution.method, solution.method.problem
    ours = MethodName.ORTHOGONAL if case.fit.original else MethodName.of(case.fit.problem)
    if method.name is ours and not method.unconstrained:
        return case.fit
    words = weighting(plain.residuals) if plain.sigma is None else str(method)
    problem = posed.changed(
        sigma=plain.sigma,
        sigma_x=np.full(len(posed.xs), solution.refit.scatter) if method.is_in_x else None,
        residuals=plain.residuals,
        weighting=f"residuals in {posed.data.x.name}, all rows alike" if method.is_in_x else words,
        constraints=posed.constraints if plain.constraints else (),
        start={name: solution.refit.values[name] for name in plain.free},
    )
    try:
        return solve(problem)
    except ThermorefitError:  # it has no covariance, say; the verdict does not need one
        return case.fit
