"""A possible cause, and how it is weighed against the others and against none.

With hundreds of slips, rows and units to try, something will always come near. So each is weighed
by Bayes's rule, and each of many similar ones gets only its share of their prior probability.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from thermorefit.diagnosis import Diagnosis
from thermorefit.review.case import Case
from thermorefit.review.evidence import outcome
from thermorefit.review.matching import Match
from thermorefit.review.miss import FAR, Miss, is_gross

PRIORS = {"misprint": 0.4, "held": 0.2, "row": 0.2, "range": 0.2, "method": 0.2}
PRIORS |= {"form": 0.1, "unit": 0.1, "coefficient": 0.05, "factor": 0.02}
"""How common each cause is taken to be, where a fit with no fault has 1."""
_NOT_FITTED = 0.5  # the chance that the authors did not fit a bad row as the table has it

ODDS_TO_NAME = 19.0
"""A cause is named at 95 %, the confidence of every other verdict."""
ODDS_TO_ACCUSE = 1000.0
"""A fault makes a fit `discrepant` only at odds that under 1 in 1000 clean fits can reach."""
ODDS_IF_OUTSIDE = 100.0
"""The same for a set that is outside every confidence region, as few clean fits are."""

_NOTHING_TO_ADJUST = ("misprint", "form", "unit")
_RIVAL = np.log(ODDS_TO_NAME)  # by so much less probable, at most
_CLOSED = 0.2  # of the distance between the printed curve and the refit, at most, may be left
_MOST_TOLD = 2  # hypotheses of one kind


@dataclass(frozen=True)
class Hypothesis:
    """A supposition, and the refit that tests it.

    Attributes
    ----------
    prior
        Its share of the probability of its `kind`.
    tell
        Returns it as a diagnosis, given the outcome of the refit in words.
    parameters
        The printed numbers that it finds at fault.
    is_fault
        Whether it is an error in the paper. If not it is the authors' choice, or our misreading.
    excuses
        Whether a gross miss is no discrepancy if this is the reason for it.
    without
        Bad rows that are left out as a second fault.
    """

    kind: str
    match: Match
    prior: float
    tell: Callable[[str], Diagnosis]
    parameters: tuple[str, ...] = ()
    is_fault: bool = True
    excuses: bool = False
    without: tuple[int, ...] = ()

    @property
    def is_slip(self) -> bool:
        """Whether it is a fault that leaves nothing to adjust, so that coming near is evidence."""
        return self.is_fault and self.kind in _NOTHING_TO_ADJUST

    @cached_property
    def weight(self) -> float:
        """The log of its prior times the probability of the printed digits."""
        prior = PRIORS[self.kind] * self.prior * (_NOT_FITTED if self.without else 1.0)
        return float(np.log(prior) + self.match.log_probability)


def tables(case: Case) -> Iterator[tuple[Match, tuple[int, ...]]]:
    """Yield the matches in which to seek a wrong number, each with the rows that it leaves out."""
    yield from ((match, ()) for match in case.matches)
    yield from ((match, tuple(case.bad_rows)) for match in case.sound if not match.is_optimum)


@dataclass(frozen=True)
class Cause:
    """The hypotheses of one kind, the best first, and the log of their odds against no cause."""

    hypotheses: Sequence[Hypothesis]
    log_odds: float

    @property
    def best(self) -> Hypothesis:
        return self.hypotheses[0]

    def is_certain(self, *, inside: bool) -> bool:
        return bool(self.log_odds >= np.log(ODDS_TO_ACCUSE if inside else ODDS_IF_OUTSIDE))

    def excuses(self, *, gross: bool) -> bool:
        """Tell whether it clears the set. To clear a `gross` miss it must be demonstrated."""
        is_shown = self.best.match.is_optimum or self.is_certain(inside=False)
        return self.best.excuses and (is_shown or not gross)

    def rivals(self) -> list[Hypothesis]:
        """Return the best hypothesis, and those that are nearly as likely."""
        return [h for h in self.hypotheses if h.weight > self.best.weight - _RIVAL]


def likely_causes(
    case: Case, hypotheses: Iterable[Hypothesis], least_odds: float, *, gross: bool = False
) -> list[Cause]:
    """Return the likeliest cause that closes the gap, and its near rivals.

    Where the miss is `gross`, something is wrong. Then a slip, or another fault that makes the set
    the optimum, need only be likelier than no cause.
    """
    none = case.log_probability
    ranked = sorted((h for h in hypotheses if h.weight > none - 3), key=lambda h: -h.weight)
    kinds: dict[str, list[Hypothesis]] = {}
    best = -np.inf
    for each in ranked:
        if each.weight > best - 10 and _closes_the_gap(case, each):
            kinds.setdefault(each.kind, []).append(each)
            best = max(best, each.weight)
    causes = [
        Cause(group, np.logaddexp.reduce([h.weight for h in group]) - none)
        for group in kinds.values()
    ]
    most = max((cause.log_odds for cause in causes), default=0.0)

    def is_likely(cause: Cause) -> bool:
        best = cause.best
        is_plain = gross and (best.is_slip or (best.is_fault and best.match.is_optimum))
        return cause.log_odds >= max(0.0 if is_plain else np.log(least_odds), most - _RIVAL)

    near = filter(is_likely, causes)
    # A slip gives some value of a coefficient, and a unit is some factor: the narrower goes first.
    return sorted(near, key=lambda c: (c.best.kind in ("coefficient", "factor"), -c.log_odds))


def _closes_the_gap(case: Case, hypothesis: Hypothesis) -> bool:
    """Tell whether a hypothesis brings the printed curve onto the rows."""
    after = hypothesis.match
    before = case.as_it_stands(after.solution.method)
    scatters = [match.solution.refit.scatter for match in (before, after)]
    if hypothesis.without and not (after.is_optimum or scatters[0] > 2 * scatters[1]):
        return False  # rows whose removal changes little are no second fault
    if after.is_optimum and not is_gross(after):
        return after.share < FAR or after.ratio * 2 < before.ratio or before.share < FAR
    if not after.distance <= _CLOSED * before.distance:
        return False
    if after.solution.refit.follows_rows and not is_gross(after):
        return True
    # The table may be another's, and then a slip leaves what lies between two laboratories.
    typical = np.median(np.abs(Miss.of(after.solution.method.problem, after.curve).percent)) / 100
    return hypothesis.kind in _NOTHING_TO_ADJUST and max(after.share, typical) < min(
        FAR, _CLOSED * before.share
    )


def diagnoses(case: Case, causes: Sequence[Cause]) -> list[Diagnosis]:
    """Tell the best hypothesis of each cause, and a near rival that says something else."""
    found: list[Diagnosis] = []
    for cause in causes:
        told: dict[object, Diagnosis] = {}
        for each in cause.rivals():
            said = each.tell(outcome(each.match))
            mending = said.suggested if said.kind == "misprint" else None
            told.setdefault((said.parameter, said.kind != "range" and said.rows, mending), said)
        blamed = {said.parameter for said in found if said.kind == "misprint"}
        found += [said for said in told.values() if said.parameter not in blamed][:_MOST_TOLD]
    if not found:
        return []
    first, *rivals = found
    if causes[0].log_odds < np.log(ODDS_TO_NAME):
        first = replace(first, detail=f"{first.detail} A match as close could be chance.".strip())
    second = []
    if rows := causes[0].best.without:
        message = f"That is without {case.labels.rows(rows)}, which the other rows contradict."
        second.append(Diagnosis("row", message, rows=rows))
    return [first, *second, *(replace(d, summary=f"Less likely: {d.summary}") for d in rivals)]
