"""Coefficients that are rounded correctly, but to too few digits to give the fitted curve."""

from collections.abc import Iterator

import numpy as np

from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.models import Values
from thermorefit.review.error_sources import whitening
from thermorefit.review.matching.agreement import confidence_limit
from thermorefit.review.matching.match import Match

_DOUBLE_PRECISION = 17


def too_few_digits(match: Match) -> Iterator[Diagnosis]:
    """Say how many digits are needed, if rounding alone has cost the curve its accuracy.

    It has if it moves the curve by more than the scatter, or out of the confidence region.
    """
    if not match.is_whole:
        return
    fit, printed, free = match.refit, match.printed, match.refit.problem.free
    limit = min(confidence_limit(match.projection), len(fit.problem.xs)) * fit.effective_scale**2

    def squared_distance(values: Values) -> float:
        p = fit.values | {name: values[name] for name in free}
        shift = fit.weighted_residuals_at(p) - fit.weighted_residuals
        return float(np.nan_to_num(shift @ shift, nan=np.inf))

    def rounded(digits: int) -> Values:
        return {name: float(f"{fit.values[name]:.{digits}g}") for name in free}

    if squared_distance(printed.values) <= limit or _is_from_rounding_of_table(match):
        return
    fewest = min(printed[name].digits for name in free)
    too_few = (d for d in range(fewest, _DOUBLE_PRECISION) if squared_distance(rounded(d)) > limit)
    needed = max(too_few, default=fewest) + 1
    ratio = (
        np.sqrt(squared_distance(printed.values) / len(fit.weighted_residuals))
        / fit.effective_scale
    )
    size = f"by {ratio:.3g} times the scatter of the rows" if ratio < 1e100 else "off its domain"
    values = ", ".join(f"{name} = {fit.values[name]:#.{needed}g}" for name in free)
    yield Diagnosis(
        CauseKind.DIGITS,
        f"Rounding the coefficients as printed moves the curve {size}.",
        suggested=needed,
        detail=f"{needed} significant digits are needed to keep the accuracy of the fit: {values}.",
    )


def _is_from_rounding_of_table(match: Match) -> bool:
    """Tell whether the rounding of the table alone could give the values just as printed."""
    if match.rounded is None:
        return False
    projection = match.projection
    whiten = whitening(projection.factor(match.solution.errors.all_rounding))
    z = whiten @ projection.at_centre(match.rounded)
    return not z @ z > confidence_limit(projection)
