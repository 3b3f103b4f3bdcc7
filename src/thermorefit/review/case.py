"""All that is known of one published fit."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from thermorefit.fitting.fit import Fit
from thermorefit.fitting.problem import Constraint
from thermorefit.review.diagnostics.outliers import Suspects, find_suspects, only_rounded
from thermorefit.review.labels import Labels
from thermorefit.review.matching import Match
from thermorefit.review.methods import Method, Solution, name_of, other_methods, released
from thermorefit.review.printed import Coefficient, PrintedSet
from thermorefit.review.refits import bare
from thermorefit.review.rounding import Rounding, credible

_FEW_ROWS = 3


@dataclass(frozen=True)
class Case:
    """Our fit of a table, and the coefficients that a paper prints for it.

    Attributes
    ----------
    printed
        Some or all of the parameters, held ones among them, and any numbers derived from the curve.
    stated
        Whether the paper says how it weighted the rows, which is then as `fit` does.
    points
        Further points that the curve is said to pass through.
    undetermined
        Printed parameters that we hold, because the rows cannot determine them.
    """

    fit: Fit
    printed: PrintedSet
    rounding: Rounding
    stated: bool = False
    points: Sequence[Constraint] = ()
    undetermined: Sequence[str] = ()

    @property
    def labels(self) -> Labels:
        return Labels(self.fit.posed)

    @property
    def independent(self) -> bool:
        """Whether the coefficients were fitted to other data than this table."""
        return self.fit.problem.spec.independent

    @cached_property
    def constants(self) -> PrintedSet:
        """The printed numbers, and the held parameters that are not among them."""
        problem = self.fit.problem
        held = {k: v for k, v in problem.held.items() if k in problem.model.parameters}
        return PrintedSet(
            {k: Coefficient.of(v) for k, v in held.items()} | {**self.printed.coefficients}
        )

    @cached_property
    def suspects(self) -> Suspects:
        return find_suspects(bare(self.fit))

    @cached_property
    def given(self) -> Solution:
        """The solution by the method of `fit`."""
        whole, others = bare(self.fit), self.suspects.others
        kept = np.delete(np.arange(len(whole.problem.xs)), self.suspects.left_out)
        rounding = credible(self.rounding, others, kept)
        name = name_of(whole.problem) if self.fit.original is None else "orthogonal"
        return Solution(Method(name, self.fit.problem.plain(), rounding), whole, rounding)

    @property
    def expected_method(self) -> str:
        """The method that a reader would take for granted."""
        if self.stated or self.fit.original:
            return self.given.method.name
        return "absolute" if self.fit.problem.sigma is None else "sigma"

    @cached_property
    def others(self) -> list[Solution]:
        """The solution by each other usual method."""
        rows = self.fit.posed.plain()
        return self._solve(list(other_methods(self.given.method, rows)))

    @cached_property
    def allowed(self) -> list[Solution]:
        """The solutions by which the printed set would count as reproduced."""
        solutions = [self.given] if self.stated else [self.given, *self.others]
        if not self.fit.problem.constraints:
            return solutions
        free = released(self.given.method)
        rest = [] if self.stated or self.fit.original else other_methods(free, free.problem)
        return solutions + self._solve([free, *(replace(m, released=True) for m in rest)])

    @cached_property
    def matches(self) -> list[Match]:
        """The printed numbers beside each allowed solution, the likeliest first."""
        found = [Match(solution, self.printed) for solution in self.allowed]
        return sorted(found, key=lambda m: (not m.is_optimum, -round(m.log_probability, 6)))

    @cached_property
    def log_probability(self) -> float:
        """The log of the probability of the printed digits, if nothing is amiss.

        That of a match is to first order, and too high where its curve is many times the rows.
        """
        logs = [max(match.log_probability, -1e9) for match in self.matches]
        near = [log for log, match in zip(logs, self.matches, strict=True) if match.share < 2]
        return float(np.logaddexp.reduce(near) if near else min(logs))

    @cached_property
    def bad_rows(self) -> list[int]:
        """The suspect rows, if they are few. Many are rather a failure of the equation."""
        problem = self.given.refit.problem
        rounded = only_rounded(self.suspects, problem, self.rounding.y)
        rows = [row for row in self.suspects.rows if row not in rounded]
        return rows if len(rows) <= max(_FEW_ROWS, len(problem.xs) // 10) else []

    @cached_property
    def sound(self) -> list[Match]:
        """The same as `matches`, without the `bad_rows`. Empty if there are none."""
        rows = self.bad_rows
        methods = [solution.method.without(rows) for solution in self.allowed] if rows else []
        return [Match(solution, self.printed) for solution in self._solve(methods)]

    @cached_property
    def is_inside(self) -> bool:
        """Whether the numbers lie in a confidence region that no bad row has inflated."""
        scales = {str(m.solution.method): m.solution.refit.effective_scale for m in self.sound}
        whole = (m.is_inside(scales.get(str(m.solution.method))) for m in self.matches)
        return any(whole) or any(match.is_inside() for match in self.sound)

    def as_it_stands(self, method: Method) -> Match:
        """Return the match of the whole table and the printed numbers, by a method like this."""
        same = (m for m in self.matches if str(m.solution.method) == str(method))
        return next(same, self.matches[0])

    def _solve(self, methods: Sequence[Method]) -> list[Solution]:
        # One gross slip can lead a fit far astray, so the start is the fit of the sound rows.
        starts = self.suspects.others.values, self.given.refit.values
        found = (method.solve(starts[0]) or method.solve(starts[1]) for method in methods)
        return list(filter(None, found))
