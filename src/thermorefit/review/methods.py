"""The usual ways to fit a table, among which a paper seldom says which it took."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from thermorefit.errors import ThermorefitError
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve import solve
from thermorefit.fitting.solve.quick import refit
from thermorefit.messages import Vocabulary
from thermorefit.models import Values
from thermorefit.models.derived.inverse import Inverse
from thermorefit.review.error_sources import ErrorSources
from thermorefit.review.rounding import Rounding
from thermorefit.uncertain import Indices


class MethodName(Vocabulary):
    """What a fit minimises, for rows (x, y) with standard uncertainties σ, and a curve f."""

    ABSOLUTE = "absolute"  # Σ (y − f)²
    RELATIVE = "relative"  # Σ [(y − f)/y]²
    LOG = "log"  # Σ (ln y − ln f)²
    SIGMA = "sigma"  # Σ [(y − f)/σ]²
    LOG_SIGMA = "log-sigma"  # Σ [(ln y − ln f) y/σ]²
    IN_X = "x"  # Σ [x − f⁻¹(y)]²
    ORTHOGONAL = "orthogonal"  # Σ [(δx/σx)² + (δy/σy)²], to the nearest point of the curve

    @classmethod
    def of(cls, problem: Problem) -> "MethodName":
        if problem.sigma is None:
            return cls(problem.residuals)
        return cls.LOG_SIGMA if problem.residuals == "log" else cls.SIGMA


_WORDS = {
    MethodName.ABSOLUTE: "absolute residuals",
    MethodName.RELATIVE: "relative residuals",
    MethodName.LOG: "logarithms",
    MethodName.SIGMA: "residuals weighted by the stated σ",
    MethodName.LOG_SIGMA: "logarithms weighted by the stated σ",
    MethodName.IN_X: "residuals in x",
    MethodName.ORTHOGONAL: "orthogonal distances",
}


@dataclass(frozen=True)
class Method:
    """One way to fit the rows.

    Attributes
    ----------
    problem
        Of plain numbers, with y as a function of x even for residuals in x.
    unconstrained
        Whether it leaves out constraints that the user has given.
    is_pooled
        Whether it weights the tables of a joint fit alike, however differently they scatter.
    ignores_sigma
        Whether the rows have a stated σ that it does not use.
    """

    name: MethodName
    problem: Problem
    rounding: Rounding
    unconstrained: bool = False
    is_pooled: bool = False
    ignores_sigma: bool = False

    def __str__(self) -> str:
        words = _WORDS[self.name]
        if self.is_by_scatter:
            words += " (each table weighted by its own scatter)"
        return f"{words} with no constraint" if self.unconstrained else words

    @property
    def is_by_scatter(self) -> bool:
        """Whether the tables of a joint fit count by how much each scatters."""
        return _has_estimated_weights(self.problem)

    @property
    def is_in_x(self) -> bool:
        return self.name is MethodName.IN_X

    @property
    def is_relative(self) -> bool:
        """Whether each row counts by its relative deviation."""
        return self.name in (MethodName.RELATIVE, MethodName.LOG)

    def is_like(self, other: "Method") -> bool:
        """Tell whether two are the same way to fit, whatever their rows and their equations."""
        mine = self.name, self.unconstrained, self.is_by_scatter
        return mine == (other.name, other.unconstrained, other.is_by_scatter)

    def on(self, problem: Problem) -> "Method":
        return replace(self, problem=problem)

    def without(self, rows: Sequence[int] | Indices) -> "Method":
        kept = np.delete(np.arange(len(self.problem.xs)), list(rows))
        return replace(self, problem=self.problem.take(kept), rounding=self.rounding.only(kept))

    def fixing(self, values: Values) -> "Method":
        return self.on(replace(self.problem, fixed={**self.problem.fixed, **values}))

    def without_constraints(self) -> "Method":
        return replace(self, problem=replace(self.problem, constraints=()), unconstrained=True)

    def solve(self, start: Values | None) -> "Solution | None":
        """Refit from `start`, or else from the model's guess. None if that fails."""
        problem = self.problem
        if not self.is_in_x:
            found = refit(problem, start)
            return Solution(self, found, ErrorSources(found, self.rounding)) if found else None
        inverse = Inverse(problem.model, problem.xs)
        found = refit(problem.changed(model=inverse, x=problem.ys, y=problem.xs), start)
        if found is None:
            return None
        rounding = self.rounding.swapped(found.problem.slope(found.values))
        return Solution(self, found, ErrorSources(found, rounding))


@dataclass(frozen=True)
class Solution:
    """A refit by one method, and the errors that may separate it from correct printed values."""

    method: Method
    refit: Fit
    errors: ErrorSources


def other_methods(given: Method, rows: Problem) -> list[Method]:
    """Return each usual method but the `given` one, for the `rows` as the table has them."""
    unweighted = rows.changed(sigma=None)
    if _has_estimated_weights(rows):
        unweighted = unweighted.changed(weight=1.0, size_ratio=1.0, is_weight_estimated=False)
    problems = [unweighted.changed(residuals=kind) for kind in ("absolute", "relative", "log")]
    if _has_estimated_weights(rows):
        problems += filter(None, map(_by_scatter, problems.copy()))
    if rows.sigma is not None:
        problems += [rows.changed(residuals=kind) for kind in ("absolute", "log")]
    methods = [Method(MethodName.of(problem), problem, given.rounding) for problem in problems]
    if _has_estimated_weights(rows):
        methods = [replace(method, is_pooled=not method.is_by_scatter) for method in methods]
    if not (rows.constraints or rows.adjustments or rows.is_joint):
        methods.append(Method(MethodName.IN_X, problems[0], given.rounding))
    if rows.sigma is not None:
        methods = [replace(each, ignores_sigma=each.problem.sigma is None) for each in methods]
    own = replace(given, unconstrained=False)
    return [method for method in methods if not method.is_like(own)]


def _has_estimated_weights(problem: Problem) -> bool:
    return any(block.is_weight_estimated for block in problem.blocks)


def _by_scatter(problem: Problem) -> Problem | None:
    """Return a joint problem with each table weighted by its own scatter. None if that fails."""
    try:
        return solve(problem.changed(weight=None)).problem.plain()
    except ThermorefitError:
        return None
