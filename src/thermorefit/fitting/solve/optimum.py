"""Finding the least-squares optimum: lmfit from one start, and from further ones if need be."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

import numpy as np

from thermorefit.errors import Failure, FitError
from thermorefit.fitting.objective import Objective
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve.local import StalledError, minimise, polish
from thermorefit.fitting.solve.search import ROUNDS, descend_from, descend_in_logarithms, search
from thermorefit.fitting.solve.symmetry import nearest_equivalent
from thermorefit.messages import Message, Option, Text
from thermorefit.models import Values
from thermorefit.uncertain import Array

_GUESS_ROWS = 200
_EVALUATIONS = 60  # for each parameter. A fit that needs more is better served by a new start.


@dataclass(frozen=True)
class Optimum:
    """Where lmfit has stopped.

    Attributes
    ----------
    inverse
        The pseudo-inverse of the Jacobian there.
    stationary
        Whether the sum of squares is level. It is not at the edge of the equation's domain.
    """

    objective: Objective
    vector: Array
    total: float
    inverse: Array
    stationary: bool

    @property
    def parameters(self) -> dict[str, float]:
        return self.objective.parameters(self.vector)


@dataclass(frozen=True)
class _Failure:
    error: FitError
    total: float = np.inf
    parameters: Values = field(default_factory=dict)


def find_optimum(problem: Problem, scale: float) -> Optimum:
    """Return the optimum. `scale` is the scatter of the rows, for weighted constraints."""
    if free := [name for name in problem.adjustments if name not in problem.fixed]:
        return _with_adjustments(problem, free, scale)
    guess, given = _start(problem), set(problem.start) - set(problem.fixed)
    if problem.guesses_well and (lost := [k for k in guess if not np.isfinite(guess[k])]):
        raise FitError(
            Failure.NO_CONVERGENCE,
            f"the data suggest no finite value for {', '.join(lost)}.",
            advice="Fix a parameter, or add data over a wider range.",
        )
    unknown = set(problem.free) - given - set(problem.linear)
    searched = bool(unknown) and not problem.guesses_well
    starts = _searched(problem, guess) if searched else [guess]
    found = first = _best(_attempt(problem, start, scale) for start in starts)
    if problem.free and (given or not searched) and (rounds := _search_rounds(first, starts[0])):
        found = _restarted(problem, first, starts[0], scale, rounds)
    if not _is_minimum(found) and problem.residuals == "log" and problem.linear:
        found = _by_linearising(problem, found, guess, scale)
    if not _is_minimum(found) and not given:
        refuse_runaway(problem, found.parameters, starts[0])
    if isinstance(found, _Failure):
        raise found.error
    if problem.guesses_well and found is first and not given:
        return found
    return _with_terms_in_order(problem, found, scale)


def _with_adjustments(problem: Problem, free: list[str], scale: float) -> Optimum:
    """Fit the shifts, offsets and scales too, starting from a fit without them.

    That is a fit of all the rows as they stand. Where that leads to no minimum, it is
    a fit of the sources that are not adjusted.
    """
    neutral = {name: problem.start.get(name, problem.adjustments[name].neutral) for name in free}
    unadjusted = replace(problem, fixed={**problem.fixed, **neutral})
    subsets, rest = [unadjusted], ~problem.adjusted_rows(free)
    if rest.sum() > len(unadjusted.free):
        subsets.append(unadjusted.take(rest))
    attempts: list[Optimum | _Failure] = []
    for rows in subsets:
        try:
            start = find_optimum(rows, scale).parameters
        except FitError as error:
            attempts.append(_Failure(error))
            continue
        attempts.append(_attempt(problem, start, scale))
        if not _is_minimum(attempts[-1]):
            attempts.append(_attempt(problem, descend_from(problem, start, scale), scale))
        if _is_minimum(attempts[-1]):
            break
    found = _best(sorted(attempts, key=lambda attempt: attempt.total))
    if isinstance(found, _Failure):
        raise found.error
    return found


def _start(problem: Problem) -> dict[str, float]:
    start = problem.guess({**problem.start, **problem.fixed_values}, _GUESS_ROWS)
    for name, (low, high) in problem.bounds.items():
        if name not in problem.fixed:
            start[name] = np.clip(start[name], low, high)
    return start


def _searched(problem: Problem, guess: dict[str, float]) -> list[dict[str, float]]:
    """Search for the starts not given. Add the guess if the search has ignored a constraint."""
    starts = search(replace(problem, fixed={**problem.start, **problem.fixed_values}), guess)
    return [*starts, guess] if problem.constraints or not starts else starts


def _attempt(problem: Problem, start: Values, scale: float) -> Optimum | _Failure:
    total, reached = np.inf, start
    try:
        objective = Objective(problem, start, scale)
        first = {name: start[name] for name in objective.independent}
        vector = np.array(list(first.values()))
        if not np.isfinite(objective.total(vector)):
            raise FitError(
                Failure.NO_CONVERGENCE,
                "the equation cannot be evaluated at the starting values.",
                advice="Check that the model suits the data, or give a start.",
            )
        if first:
            limit = _EVALUATIONS * (len(first) + 1)
            vector = minimise(objective.residuals, objective.jacobian, first, problem.bounds, limit)
        total, reached = objective.total(vector), objective.parameters(vector)
        vector, inverse, stationary = polish(objective, vector)
    except StalledError as error:
        return _Failure(error, objective.total(error.vector), objective.parameters(error.vector))
    except FitError as error:
        return _Failure(error, total, reached)
    return Optimum(objective, vector, objective.total(vector), inverse, stationary)


def _best(attempts: Iterable[Optimum | _Failure]) -> Optimum | _Failure:
    """Return the first success, unless a failure before it had got well below it."""
    failures: list[_Failure] = []
    for attempt in attempts:
        if isinstance(attempt, _Failure):
            failures.append(attempt)
        elif all(attempt.total < 2 * failure.total for failure in failures):
            return attempt
    return min(failures, key=lambda failure: failure.total)


def _is_minimum(attempt: Optimum | _Failure) -> bool:
    return isinstance(attempt, Optimum) and attempt.stationary


def _by_linearising(
    problem: Problem, first: Optimum | _Failure, guess: Values, scale: float
) -> Optimum | _Failure:
    """Try a fit of logarithms once more, from a start that need not have any."""
    if not problem.guesses_well:
        guess = [*search(problem.changed(residuals="relative"), guess), guess][0]
    other = _attempt(problem, descend_in_logarithms(problem, guess), scale)
    if _is_minimum(other) and not other.total > 1.01 * first.total:
        return other
    if isinstance(first, _Failure):
        refuse_other_sign(problem, guess)
    return first


def _search_rounds(attempt: Optimum | _Failure, start: Values) -> int:
    """Return how many rounds of search an attempt calls for: all of them, if it has stalled."""
    if isinstance(attempt, _Failure) or not attempt.stationary:
        return ROUNDS
    objective, problem = attempt.objective, attempt.objective.problem
    if problem.guesses_well and not problem.start:
        return 0
    if set(objective.independent) <= set(problem.linear) or attempt.total <= objective.noise:
        return 0
    misfit = objective.residuals(attempt.vector)[np.argsort(problem.xs, kind="stable")]
    u = np.linalg.norm(attempt.inverse, axis=1) * np.sqrt(attempt.total / len(misfit))
    if (u > 10 * np.abs(attempt.vector)).any() and not problem.guesses_well:  # on a plateau
        return ROUNDS
    # A start that was the optimum already, as when a fit is repeated, is taken at its word.
    if objective.total(np.array([start[k] for k in objective.independent])) < 1.2 * attempt.total:
        return 0
    patterned = np.sum(np.diff(misfit) ** 2) < 1.2 * attempt.total  # Durbin and Watson's statistic
    return ROUNDS if patterned else 1


def _restarted(
    problem: Problem, first: Optimum | _Failure, start: Values, scale: float, rounds: int
) -> Optimum | _Failure:
    is_minimum = _is_minimum(first)
    if not problem.guesses_well:
        starts = search(problem, descend_from(replace(problem, constraints=()), start), rounds) or [
            dict(start)
        ]
    else:
        guess = _start(replace(problem, start={}))
        starts = [guess if is_minimum else descend_from(problem, guess, scale)]
        starts += [descend_from(problem, start, scale)] if problem.start and not is_minimum else []
    other = _best(_attempt(problem, p, scale) for p in starts)
    if is_minimum:  # a minimum by the user's start gives way only to a clearly lower one
        return other if isinstance(other, Optimum) and other.total < 0.8 * first.total else first
    return _best(sorted([first, other], key=lambda attempt: attempt.total))


def _with_terms_in_order(problem: Problem, found: Optimum, scale: float) -> Optimum:
    """Return the optimum with its like terms in the order of the start, or of the model's guess."""
    near = problem.start
    if problem.guesses_well:
        if len(set(problem.free) - set(problem.linear)) < 2:
            return found
        near = _start(replace(problem, start={}))
    twin = nearest_equivalent(problem, found.parameters, near)
    if twin != found.parameters and isinstance(again := _attempt(problem, twin, scale), Optimum):
        return again if again.total <= (1 + 1e-6) * found.total + found.objective.noise else found
    return found


def refuse_other_sign(problem: Problem, start: Values) -> None:
    """Name a row that has no log residual at the start of a failed fit, if there is one."""
    if (wrong := problem.value(start) / problem.ys <= 0).any():
        raise FitError(
            Failure.NO_CONVERGENCE,
            "the curve and this row lie on opposite sides of 0, so the row has no log residual.",
            problem.place(int(wrong.argmax())),
            advice="Exclude the row, check the fixed parameters, or fit other residuals.",
        )


def refuse_runaway(problem: Problem, reached: Values, start: Values) -> None:
    """Name the parameters of a stalled fit that head for infinity, if there are any."""
    model = problem.model
    offsets = [name for name, unit in model.parameters.items() if unit in ("{x}", "degC")]

    def runs_away(name: str) -> bool:
        size = abs(reached.get(name, 0))
        remote = name in offsets and size > 20 * np.abs(problem.xs).max()
        return bool(size > 2 * abs(start[name]) > 0 or remote)

    following = (*problem.linear, *problem.log_linear)  # these grow only because another does
    if names := [name for name in problem.free if name not in following and runs_away(name)]:
        names.sort(
            key=lambda name: model.parameters.get(name) != ""
        )  # a pure number is easier to fix
        # As for C in Antoine's equation.
        is_offset = names[0] in offsets and model.log_linear
        hint = " (at 0, for a straight line in 1/x)" if is_offset else ""
        advice: Text = (
            "The data show too little of this equation's curvature, or the opposite one. "
            f"Fix {names[0]}{hint}, or choose another model."
        )
        if problem.residuals == "absolute" and problem.sigma is None and grows_by_factors(problem):
            advice = Message(
                "The rows span decades, and with absolute residuals only the largest count. "
                "Add {}; or fix {}.",
                Option("residuals", "log"),
                names[0] + hint,
            )
        cause = "there is no minimum, as the fit keeps improving with the size of {parameter}."
        raise FitError(
            Failure.NO_CONVERGENCE, Message(cause, parameter=", ".join(names)), advice=advice
        )


def grows_by_factors(problem: Problem) -> bool:
    """Tell a y that spans decades, as a vapor pressure does, from one that starts near 0."""
    order = np.argsort(problem.direct.xs)
    x, y = problem.xs[problem.direct_rows][order], problem.direct.ys[order]
    midway = np.interp((x[0] + x[-1]) / 2, x, y)
    return bool(y.max() > 100 * y.min() > 0 and midway < 0.2 * y.max())
