"""The rules that apply to a derived number, besides those for a lone coefficient."""

from contextlib import suppress

import numpy as np

from thermorefit import uncertain
from thermorefit.errors import InputError
from thermorefit.fitting.curve import Curve
from thermorefit.review import evidence, thresholds
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches
from thermorefit.review.numbers.single import Comparison
from thermorefit.review.printed import Coefficient
from thermorefit.review.verdicts import Judgement, Verdict


def beside_printed_set(number: Coefficient, whole: Match) -> Comparison | None:
    """Set a derived number beside what the printed coefficients give, with their rounding."""
    assert number.derived
    each = zip(whole.printed.values.items(), whole.printed.half_digits, strict=True)
    rounded = {name: uncertain.rounded(value, half, name) for (name, value), half in each}
    with suppress(InputError):  # the printed curve may not reach it
        curve = Curve(whole.method.problem.model, {**(whole.curve or {}), **rounded})
        found = Comparison(number.quantity, number.conversion(number.derived.of(curve)))
        return found if np.isfinite(found.difference) else None
    return None


def beside_refits(number: Coefficient, matches: Matches) -> Judgement | None:
    """Judge a derived number that no refit gives, if a correction or its own ± decides."""
    assert number.derived
    case = matches.case
    ours, u = np.transpose([match.projection.estimate() for match in matches.of_all_rows])
    differences = np.abs(ours - number.value) - case.printed.half_digits
    lowered, raised = number.derived.corrections(case.fit.problem)
    if (differences < np.where(number.value < ours, lowered, raised) * np.abs(ours)).any():
        return Judgement(Verdict.NEEDS_DATA, evidence.CORRECTED)
    expanded = np.hypot(thresholds.COVERAGE_FACTOR * number.u, case.fit.coverage_factor * u)
    if number.u and (differences > thresholds.DERIVED_EXPANDED_FACTOR * expanded).all():
        return Judgement(Verdict.DISCREPANT, evidence.BEYOND_BOTH)
    return None
