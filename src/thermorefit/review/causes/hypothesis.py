"""A supposition on what happened, with the refit that tests it."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.review import thresholds
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches

_WITHOUT_FREE_PARAMETER = (CauseKind.MISPRINT, CauseKind.FORM, CauseKind.UNIT)


@dataclass(frozen=True)
class Hypothesis:
    """One possible cause.

    Attributes
    ----------
    match
        The printed numbers beside the refit, both as the hypothesis would have them.
    prior
        Its weight, as a multiple of the prior of its `kind`.
    describe
        Returns it as a diagnosis, given the outcome of the refit in words.
    parameters
        The printed numbers that it finds at fault.
    is_fault
        Whether it is an error in the paper. If not it is the authors' choice, or our misreading.
    excuses
        Whether a gross deviation is no discrepancy, if this is the reason for it.
    without
        Outliers that are left out, as a second fault.
    in_celsius
        Whether it reads the equation in °C, as the option ``celsius`` would.
    """

    kind: CauseKind
    match: Match
    prior: float
    describe: Callable[[str], Diagnosis]
    parameters: tuple[str, ...] = ()
    is_fault: bool = True
    excuses: bool = False
    without: tuple[int, ...] = ()
    in_celsius: bool = False

    @property
    def is_exact(self) -> bool:
        """Whether it has no free parameter, so that coming near the rows is itself evidence."""
        return self.kind in _WITHOUT_FREE_PARAMETER

    @property
    def is_exact_fault(self) -> bool:
        """Whether it is a misprint, a wrong form or a wrong unit."""
        return self.is_fault and self.is_exact

    @cached_property
    def log_posterior(self) -> float:
        """ln(prior × likelihood), not normalized."""
        prior = thresholds.PRIOR_OF_CAUSE[self.kind] * self.prior
        if self.without:
            prior *= thresholds.SECOND_FAULT_PRIOR
        return float(np.log(prior) + self.match.log_likelihood)


def starting_points(matches: Matches) -> Iterator[tuple[Match, tuple[int, ...]]]:
    """Yield the matches in which to seek a wrong number, each with the rows that it leaves out."""
    for match in matches.of_all_rows:
        yield match, ()
    for match in matches.of_inliers:
        if not match.is_optimum:
            yield match, tuple(matches.refits.set_aside)
