"""The formula engine: from text to values and exact derivatives."""

from collections.abc import Collection, Mapping, Sequence

import numpy as np

from thermorefit.models.base import Model, Values
from thermorefit.models.formula.derivative import derivative
from thermorefit.models.formula.graph import Graph
from thermorefit.models.formula.parser import parse
from thermorefit.uncertain import FloatOrArray


class Formula:
    """The formula in ``text[start:]``. Its derivatives join its graph when they are first needed.

    Attributes
    ----------
    output
        The position in `graph` of the whole formula.
    names
        Its variables and parameters, in the order in which they appear.
    """

    def __init__(
        self,
        text: str,
        constants: Mapping[str, float] | None = None,
        *,
        start: int = 0,
        guarded: bool = True,
    ) -> None:
        self.graph = Graph(guarded=guarded)
        known = {name: self.graph.number(value) for name, value in (constants or {}).items()}
        self.output = parse(text, self.graph, known, start)
        self.names = [term.name for term in self.graph.terms if term.name]
        self._derivatives: dict[tuple[int, str], int] = {}

    def derivative(self, term: int, name: str) -> int:
        """Return the position of a term's derivative with respect to a name."""
        if (term, name) not in self._derivatives:
            self._derivatives[term, name] = derivative(self.graph, term, name)
        return self._derivatives[term, name]

    def linear(self, names: Collection[str], term: int | None = None) -> tuple[str, ...]:
        """Choose as many of `names` as the formula, or one term of it, is linear in at once."""
        term = self.output if term is None else term
        needs = {name: self.graph.names[self.derivative(term, name)] for name in names}
        alone = [name for name in names if name not in needs[name]]
        chosen: list[str] = []
        for name in sorted(alone, key=lambda name: len(needs[name].intersection(alone))):
            if needs[name].isdisjoint(chosen):
                chosen.append(name)
        return tuple(chosen)

    def log_linear(self, names: Collection[str]) -> tuple[str, ...]:
        """Choose those in which its logarithm is linear, if the formula is an exponential."""
        kind, operands = self.graph.terms[self.output][:2]
        exponential = kind == "exp" or (kind == "^" and not self.graph.names[operands[0]])
        return self.linear(names, operands[-1]) if exponential else ()


class FormulaModel(Model):
    """A model whose values and derivatives all come from a formula."""

    parsed: Formula

    def value(self, x: FloatOrArray, p: Values) -> FloatOrArray:
        return self._evaluate([self.parsed.output], x, p)[0]

    def slope(self, x: FloatOrArray, p: Values) -> FloatOrArray:
        # For one x the sum is a float, though numpy's stubs call it an array.
        return self._evaluate([self._slope], x, p)[0] + np.zeros(np.shape(x))  # type: ignore[return-value]

    def gradient(self, x: FloatOrArray, p: Values) -> dict[str, FloatOrArray]:
        return self.value_and_gradient(x, p, list(self.parameters))[1]

    def value_and_gradient(
        self, x: FloatOrArray, p: Values, names: Sequence[str]
    ) -> tuple[FloatOrArray, dict[str, FloatOrArray]]:
        formula = self.parsed
        terms: list[int] = [formula.derivative(formula.output, name) for name in names]
        values = self._evaluate([formula.output, *terms], x, p)
        return values[0], dict(zip(names, values[1:], strict=True))

    def slope_gradient(self, x: FloatOrArray, p: Values) -> dict[str, FloatOrArray]:
        terms = [self.parsed.derivative(self._slope, name) for name in self.parameters]
        return dict(zip(self.parameters, self._evaluate(terms, x, p), strict=True))

    @property
    def _slope(self) -> int:
        return self.parsed.derivative(self.parsed.output, self.symbols[0])

    def _evaluate(self, terms: Sequence[int], x: FloatOrArray, p: Values) -> list[FloatOrArray]:
        return self.parsed.graph.evaluate(terms, {**p, self.symbols[0]: x})
