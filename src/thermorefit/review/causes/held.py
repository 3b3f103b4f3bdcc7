"""A parameter that was held at its printed value, and not fitted.

Holding any one of several correlated coefficients at its printed value brings the others near
theirs, whatever has moved the set. So that alone is no evidence, and more is asked for.
"""

from collections.abc import Iterator
from functools import partial

from thermorefit.diagnosis import Diagnosis
from thermorefit.digits import amount
from thermorefit.messages import Message, Option
from thermorefit.review.case import Case
from thermorefit.review.causes.hypothesis import Hypothesis
from thermorefit.review.matching import Match
from thermorefit.review.methods import Solution
from thermorefit.review.printed import EQUAL_DIGITS, PrintedSet

_CLEARLY = 2  # digits fewer than every other coefficient
_NO_UNCERTAINTY = "alone is printed with no uncertainty"
_ROUNDER = "has fewer digits than the other coefficients"


def hypotheses(case: Case) -> Iterator[Hypothesis]:
    """Yield a refit with each parameter held that looks as if it was not fitted."""
    for plain in case.matches:
        solution, problem = plain.solution, plain.solution.method.problem
        fitted = case.printed.only(problem.free)
        if len(fitted.values) - len(problem.constraints) < 2:
            continue  # with nothing left to compare, any set would do
        for name in fitted.values:
            if not (sign := _sign(fitted, name)):
                continue
            match = _holding(solution, case.printed, name)
            if match and _is_singled_out(fitted, name, match, plain):
                tell = partial(_tell, case, name, solution, sign)
                prior, is_fault = _prior(fitted, name, solution), not plain.is_inside()
                yield Hypothesis("held", match, prior, tell, (name,), is_fault)


def _holding(solution: Solution, printed: PrintedSet, name: str) -> Match | None:
    method = solution.method.holding({name: printed.values[name]})
    again = method.solve(solution.refit.values | printed.values)
    return Match(again, printed.only(printed.values.keys() - {name})) if again else None


def _sign(fitted: PrintedSet, name: str) -> str:
    """Return what marks a coefficient as held, if anything."""
    own, others = fitted[name], fitted.besides(name)
    if own.u or own.derived:
        return ""
    if all(other.u for other in others):
        return _NO_UNCERTAINTY
    in_one_format = not own.last_zeros and {c.number.half_digit for c in others} == {
        own.number.half_digit
    }
    return _ROUNDER if _fewer_digits(fitted, name) > 0 and not in_one_format else ""


def _fewer_digits(fitted: PrintedSet, name: str) -> int:
    own = fitted[name]
    return min(other.digits for other in fitted.besides(name)) - (own.digits - own.last_zeros)


def _is_singled_out(fitted: PrintedSet, name: str, held: Match, plain: Match) -> bool:
    """A round value must also give the digits; if it is barely rounder, it alone must."""
    if _sign(fitted, name) == _NO_UNCERTAINTY:
        return True
    if not held.is_optimum or _fewer_digits(fitted, name) >= _CLEARLY:
        return held.is_optimum
    others = (_holding(plain.solution, plain.printed, k) for k in fitted.values if k != name)
    return not any(other and other.is_optimum for other in others)


def _prior(fitted: PrintedSet, name: str, solution: Solution) -> float:
    """Return the chance of holding this parameter at just this value."""
    own, others = fitted[name], fitted.besides(name)
    marks = 2 if all(c.u for c in others) else min(c.digits for c in others) - own.digits
    step = 2 * own.half_digit(own.digits) * 10**own.last_zeros
    # It could as well have been held up to four times as far from the optimum, on either side.
    reach = 8 * abs(own.value - solution.refit.values[name])
    return float(EQUAL_DIGITS ** min(max(marks, 0), 2) / len(fitted.values) * step / (step + reach))


def _tell(case: Case, name: str, free: Solution, sign: str, outcome: str) -> Diagnosis:
    coefficient = case.printed[name]
    unit = coefficient.printed.unit or case.labels.unit(name)
    fitted = amount(coefficient.conversion(free.refit.values[name]), unit, coefficient.digits)
    held = f"{coefficient.number} {unit}".strip()
    return Diagnosis(
        "held",
        f"{name} was probably held, and not fitted.",
        name,
        detail=f"It {sign}, and with it held at {held}, {outcome}. Fitted with the rest, {name} "
        f"is {fitted}.",
        advice=Message("If the paper says that it was held, give it with {}.", Option("fix")),
    )
