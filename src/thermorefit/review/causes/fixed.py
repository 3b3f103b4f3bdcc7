"""A parameter that was fixed at its printed value, and not fitted.

Fixing any one of several correlated coefficients at its printed value brings the others near
theirs, whatever has moved the set. So that alone is no evidence. The parameter must also look
fixed: by having no ± where all the others have one, or by having fewer digits.
"""

from collections.abc import Iterator
from enum import Enum
from functools import partial

from thermorefit.diagnosis import CauseKind, Diagnosis
from thermorefit.digits import amount
from thermorefit.messages import Message, Option
from thermorefit.review import thresholds
from thermorefit.review.case import Case
from thermorefit.review.causes.hypothesis import Hypothesis
from thermorefit.review.matching.match import Match
from thermorefit.review.matching.matches import Matches
from thermorefit.review.printed import PrintedSet


class _Mark(Enum):
    NO_UNCERTAINTY = "alone is printed with no uncertainty"
    FEWER_DIGITS = "has fewer digits than the other coefficients"


def hypotheses(matches: Matches) -> Iterator[Hypothesis]:
    """Yield a refit with each parameter fixed that looks as if it was not fitted."""
    case = matches.case
    for free in matches.of_all_rows:
        problem = free.method.problem
        fitted = case.printed.only(problem.free)
        if len(fitted.values) - len(problem.constraints) < 2:
            continue  # with nothing left to compare, any set would do
        for name in fitted.values:
            mark = _mark_of(fitted, name)
            match = _fixing(free, name) if mark else None
            if (
                mark
                and match
                and (mark is _Mark.NO_UNCERTAINTY or _is_singled_out(free, match, fitted, name))
            ):
                yield Hypothesis(
                    CauseKind.FIXED,
                    match,
                    _prior(fitted, name, free.refit.values[name]),
                    partial(_describe, case, name, free.refit.values[name], mark),
                    (name,),
                    is_fault=not free.is_inside,
                )


def _fixing(free: Match, name: str) -> Match | None:
    printed = free.printed
    method = free.method.fixing({name: printed.values[name]})
    solution = method.solve(free.refit.values | printed.values)
    return Match.of(solution, printed.without({name})) if solution else None


def _mark_of(fitted: PrintedSet, name: str) -> _Mark | None:
    own, others = fitted[name], fitted.besides(name)
    if own.u or own.derived:
        return None
    if all(other.u for other in others):
        return _Mark.NO_UNCERTAINTY
    # In a column with one number of decimals, a small value has few digits for that reason alone.
    has_same_last_place = {other.number.half_digit for other in others} == {own.number.half_digit}
    if has_same_last_place and not own.last_zeros:
        return None
    return _Mark.FEWER_DIGITS if _digits_fewer(fitted, name) > 0 else None


def _digits_fewer(fitted: PrintedSet, name: str) -> int:
    own = fitted[name]
    return min(other.digits for other in fitted.besides(name)) - (own.digits - own.last_zeros)


def _is_singled_out(free: Match, fixed: Match, fitted: PrintedSet, name: str) -> bool:
    """Accept a round value only if fixing it reproduces the others.

    If it is barely rounder than they are, fixing no other parameter may do the same.
    """
    if not fixed.is_optimum:
        return False
    if _digits_fewer(fitted, name) >= thresholds.CLEARLY_FEWER_DIGITS:
        return True
    rivals = (_fixing(free, other) for other in fitted.values if other != name)
    return not any(rival and rival.is_optimum for rival in rivals)


def _prior(fitted: PrintedSet, name: str, optimum: float) -> float:
    """Return the probability of fixing this parameter, and at just this value."""
    own, others = fitted[name], fitted.besides(name)
    clearly = thresholds.CLEARLY_FEWER_DIGITS
    fewer = clearly if all(c.u for c in others) else min(c.digits for c in others) - own.digits
    of_parameter = thresholds.EQUAL_DIGITS_FACTOR ** min(max(fewer, 0), clearly) / len(
        fitted.values
    )
    step = 2 * own.half_digit(own.digits) * 10**own.last_zeros
    span = thresholds.FIXED_VALUE_SPAN * abs(own.value - optimum)
    return float(of_parameter * step / (step + span))


def _describe(case: Case, name: str, optimum: float, mark: _Mark, outcome: str) -> Diagnosis:
    coefficient = case.printed[name]
    unit = coefficient.quantity.unit or case.labels.unit(name)
    fitted = amount(coefficient.conversion(optimum), unit, coefficient.digits)
    printed = f"{coefficient.number} {unit}".strip()
    return Diagnosis(
        CauseKind.FIXED,
        f"{name} was probably fixed, and not fitted.",
        name,
        detail=f"It {mark.value}, and with it fixed at {printed}, {outcome}. "
        f"Fitted with the rest, {name} is {fitted}.",
        advice=Message("If the paper says that it was fixed, give it with {}.", Option("fix")),
    )
