"""The models that suit a table, ranked by Akaike's criterion as corrected for small samples.

Hurvich and Tsai, Biometrika 76, 297 (1989). The scatter counts as one more parameter even where σ
is stated, so that a σ which is too small or too large does not change the order.
"""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from thermorefit.data.dataset import Dataset
from thermorefit.data.tables.table import Table
from thermorefit.data.units import conversion, measures
from thermorefit.errors import Failure, FitError, InputError, ThermorefitError
from thermorefit.fitting.constraints import Conditions
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.prepare import prepare
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.prepare.method import defaults
from thermorefit.fitting.prepare.roles import is_logarithm
from thermorefit.fitting.problem import Constraint, Problem
from thermorefit.fitting.solve import solve
from thermorefit.fitting.solve.optimum import grows_by_factors
from thermorefit.fitting.spec import Spec
from thermorefit.messages import Message, Option, join
from thermorefit.models import Model, get_model
from thermorefit.uncertain import Number, uncertainty

_CANDIDATES = (
    *("antoine", "antoine-ln", "inverse-cubic-ln", "line", "quadratic", "shifted-power"),
    *("critical-power", "recovery", "riedel", "simon-glatzel", "simon", "tammann"),
    *("tau-quadratic", "tau-cubic", "two-term-melting", "wagner25", "wagner36", "tait"),
)
"""The models that compete unasked. Another in one variable would change the answers of ``auto``."""

_GROSS = 10

_CONSTANTS = {"T0": "x", "p0": "y", "Tc": "x", "pc": "y"}
"""The parameters that mean the same in every model, and the variable whose unit each has."""


@dataclass(frozen=True)
class Candidate:
    """One model's fit of the rows, or the `failure` that says why there is none.

    Attributes
    ----------
    aicc
        The lower the better. Infinite where too few rows are left over to tell.
    same
        Other models that give this very curve.
    """

    name: str
    fit: Fit | None = None
    failure: ThermorefitError | None = None
    aicc: float = math.inf
    same: tuple[str, ...] = ()


def rank(
    problem: Problem, names: Iterable[str] | None = None, own: Fit | None = None
) -> list[Candidate]:
    """Fit the rows of `problem`, weighted and constrained alike, with each model; the best first.

    `names` are by default all the built-in models that suit the units of x and y. Of the fixed
    parameters, T0, p0, Tc and pc carry over. `own` is the fit of `problem` itself, if it is to
    compete.
    """
    # A formula's Tc need not be in kelvin, unless x is.
    return _ranked(problem, problem.fixed if problem.data.x.unit == "K" else {}, names, own)


def rank_table(
    source: Table | Dataset, spec: Spec, names: Sequence[str] | None = None
) -> list[Candidate]:
    """Rank models where the user has named none. Raise an error if none can be fitted."""
    if spec.start or spec.bounds or set(spec.fix) - set(_CONSTANTS):
        raise InputError(
            f"without a named model, only {', '.join(_CONSTANTS)} can be fixed, and no start or "
            "bounds given, since other names differ in meaning from model to model."
        )
    at = spec.slope_at
    if at is None and spec.slope is not None and not spec.anchor:
        at = spec.fix.get("T0")
    plain = replace(spec, model="auto", fix={}, slope_at=at)
    problem = prepare(source, plain)
    problem.validate()
    fixed = {
        name: number(given, getattr(problem.data, _CONSTANTS[name]).unit, Option("fix", item=name))
        for name, given in spec.fix.items()
    }
    ranking = _ranked(problem, fixed, names, None)
    unweighted = problem.residuals == "absolute" and problem.sigma is None
    if ranking and unweighted and grows_by_factors(problem) and _misses_grossly(ranking[0]):
        in_logs = prepare(source, replace(plain, residuals="log"))
        ranking = _over_decades(ranking, _ranked(in_logs, fixed, names, None), spec)
    if not ranking or not ranking[0].fit:
        first = (Message("For {}, {}", c.name, c.failure.whole) for c in ranking[:1] if c.failure)
        raise FitError(Failure.NO_MODEL, "no model could be fitted.", advice=join(first))
    return ranking


def _misses_grossly(candidate: Candidate) -> bool:
    if not (fit := candidate.fit):
        return False
    ratio = fit.fitted / fit.problem.ys
    return bool(np.any((ratio < 1 / _GROSS) | (ratio > _GROSS)))


def _over_decades(
    ranking: list[Candidate], in_logs: list[Candidate], spec: Spec
) -> list[Candidate]:
    """Replace a ranking whose best curve misses the small rows, unless those rows are at fault."""
    best = in_logs[0]
    if not best.fit or _misses_grossly(best):
        return ranking
    miss = f"misses a row by more than a factor of {_GROSS}"
    if spec.residuals is not None:
        advice = Message("Fit it with {}.", Option("residuals", "log"))
        failure = InputError(f"the curve {miss}.", advice=advice)
        kept = [Candidate(c.name, failure=failure) if _misses_grossly(c) else c for c in ranking]
        return sorted(kept, key=lambda candidate: not candidate.fit)
    problem = best.fit.posed
    note = (
        f"Log residuals were fitted, since {problem.data.y.name} spans decades. "
        f"With absolute ones the best curve {miss}."
    )
    return [replace(best, fit=solve(replace(problem, notes=(note,)))), *in_logs[1:]]


def aicc(fit: Fit) -> float:
    """Return n ln(χ²/n) + 2K + 2K(K + 1)/(n − K − 1), with K the parameters and the scatter.

    A weighted constraint adds its own χ².
    """
    n, K = len(fit.problem.xs), n_parameters(fit) + 1
    if n <= K + 1:
        return math.inf
    weighted = [c for c in fit.problem.constraints if c.weighted]
    misses = Conditions(fit.problem, weighted).miss(fit.values)
    misfit = sum(
        (miss / uncertainty(c.value)) ** 2 for c, miss in zip(weighted, misses, strict=True)
    )
    # Below the noise of floats all fits are exact alike, and the simplest should win.
    noise = 1e-14 * np.abs(fit.problem.ys * fit.problem.weights(fit.fitted)).max()
    misfit += n * math.log(max(fit.chi_square / n, noise**2, 1e-300))
    return float(misfit + 2 * K + 2 * K * (K + 1) / (n - K - 1))


def n_parameters(fit: Fit) -> int:
    """Count the parameters that are neither fixed nor set by an exact constraint."""
    return len(fit.problem.free) - sum(not c.weighted for c in fit.problem.constraints)


def _ranked(
    problem: Problem, fixed: Mapping[str, Number], names: Iterable[str] | None, own: Fit | None
) -> list[Candidate]:
    constants = {name: value for name, value in fixed.items() if name in _CONSTANTS}
    models = _suitable(problem, constants) if names is None else map(get_model, names)
    found = [Candidate(own.problem.model.name, own, aicc=aicc(own))] if own else []
    for model in models:
        if own and model.name == own.problem.model.name:
            continue
        candidate = attempt(model, problem, constants)
        twins = [i for i, other in enumerate(found) if same_curve(candidate, other)]
        if twins:
            found[twins[0]] = replace(found[twins[0]], same=(*found[twins[0]].same, model.name))
        else:
            found.append(candidate)
    return sorted(found, key=lambda c: (c.aicc, _scatter(c.fit), not c.fit))


def _suitable(problem: Problem, constants: Mapping[str, Number]) -> Iterator[Model]:
    x_unit, y_unit = problem.data.x.unit, problem.data.y.unit
    temperature = measures(x_unit, "K")
    pressure = measures(y_unit, "Pa") and not is_logarithm(problem.data.y.name)
    for model in map(get_model, _CANDIDATES):
        if len(model.others) != len(problem.data.others):
            continue
        if set(model.held) - {*constants, *model.defaults, "Tc"}:  # `attempt` asks for Tc
            continue
        if model.absolute_temperature:
            suits = temperature and pressure == (model.symbols[1] == "p")
        else:
            suits = model.name != "recovery" or not x_unit or measures(x_unit, "s")
        if suits:
            yield model


def attempt(model: Model, problem: Problem, constants: Mapping[str, Number]) -> Candidate:
    """Fit the rows of a problem with another model, holding those `constants` that it has."""
    fixed = {name: value for name, value in constants.items() if name in model.parameters}
    if lacking := [name for name in model.held if name not in (*fixed, *model.defaults)]:
        wanted = Option("fix", "...", item=lacking[0])
        return Candidate(model.name, failure=InputError(Message("needs {}", wanted)))
    try:
        problem = _in_kelvin(problem) if model.absolute_temperature else problem
        given = {k: value for k, value in problem.fixed.items() if k in problem.adjustments}
        given |= defaults(problem.changed(model=model))
        fit = solve(
            problem.changed(model=model, fixed=given | fixed, start={}, bounds={}, notes=())
        )
    except ThermorefitError as error:
        return Candidate(model.name, failure=error)
    return Candidate(model.name, fit, aicc=aicc(fit))


def _in_kelvin(problem: Problem) -> Problem:
    data, sigma_x = problem.data, problem.sigma_x
    change = conversion(data.x.unit, "K")

    def converted(c: Constraint) -> Constraint:
        value = c.value / change.factor if c.kind == "slope" else c.value
        return replace(c, x=change(c.x), value=value)

    shifts = [name for name, each in problem.adjustments.items() if each.kind == "shift"]
    blocks = [
        replace(b, data=replace(b.dataset, x=b.dataset.x.in_unit("K"))) for b in problem.blocks
    ]
    return replace(problem, blocks=blocks).changed(
        x=change(problem.x),
        sigma_x=None if sigma_x is None else sigma_x * change.factor,
        fixed={k: v * change.factor if k in shifts else v for k, v in problem.fixed.items()},
        constraints=[converted(constraint) for constraint in problem.constraints],
    )


def same_curve(one: Candidate, other: Candidate) -> bool:
    if not one.fit or not other.fit or one.fit.dof != other.fit.dof or not one.fit.dof:
        return False
    return math.isclose(one.fit.chi_square, other.fit.chi_square, rel_tol=1e-8)


def _scatter(fit: Fit | None) -> float:
    return fit.chi_square / fit.dof if fit and fit.dof else math.inf
