"""A formula as a list of elementary operations, in which each distinct one stands once.

Every operation takes real or complex arrays.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

Operand: TypeAlias = complex | np.inexact | NDArray[np.inexact]
"""A number or an array: real, or complex for a complex step."""


def _sign(z: Operand) -> Operand:
    return np.sign(np.real(z))


def _erf(z: Operand) -> Operand:
    from scipy import special  # slow to import, and few formulas need it

    y: Operand = special.erf(np.asarray(z, dtype=complex if np.iscomplexobj(z) else float))
    return y


def _erfc(z: Operand) -> Operand:
    from scipy import special

    y: Operand = special.erfc(np.asarray(z, dtype=complex if np.iscomplexobj(z) else float))
    return y


def _chain(outer: Operand, inner: Operand) -> Operand:
    """Multiply two derivatives. Zero wins over infinity, as in the far tail of a sigmoid."""
    product = outer * inner
    if np.isnan(product).any():
        vanishes = (outer == 0) & np.isinf(inner) | (inner == 0) & np.isinf(outer)
        return np.where(vanishes, 0.0, product)
    return product


def _floating(value: Operand) -> Operand:
    """Return numpy's floats, since Python's raise an error or turn complex outside a domain."""
    if isinstance(value, float):
        return np.float64(value)
    ready = isinstance(value, np.ndarray) and value.dtype.kind in "fc"
    return value if ready else np.multiply(value, 1.0)


FUNCTIONS: dict[str, tuple[Callable[[Operand], Operand], str]] = {
    "exp": (np.exp, "exp(x)"),
    "expm1": (np.expm1, "exp(x)"),
    "ln": (np.log, "1/x"),
    "log1p": (np.log1p, "1/(1 + x)"),
    "log10": (np.log10, "1/(ln(10)*x)"),
    "log2": (np.log2, "1/(ln(2)*x)"),
    "sqrt": (np.sqrt, "0.5/sqrt(x)"),
    "cbrt": (lambda z: _sign(z) * (z * _sign(z)) ** (1 / 3), "1/(3*cbrt(x)^2)"),
    "abs": (lambda z: z * _sign(z), "sign(x)"),
    "sign": (_sign, "0"),
    "sin": (np.sin, "cos(x)"),
    "cos": (np.cos, "-sin(x)"),
    "tan": (np.tan, "1/cos(x)^2"),
    "arcsin": (np.arcsin, "1/sqrt(1 - x^2)"),
    "arccos": (np.arccos, "-1/sqrt(1 - x^2)"),
    "arctan": (np.arctan, "1/(1 + x^2)"),
    "sinh": (np.sinh, "cosh(x)"),
    "cosh": (np.cosh, "sinh(x)"),
    "tanh": (np.tanh, "1/cosh(x)^2"),
    "arcsinh": (np.arcsinh, "1/sqrt(x^2 + 1)"),
    "arccosh": (np.arccosh, "1/sqrt(x^2 - 1)"),
    "arctanh": (np.arctanh, "1/(1 - x^2)"),
    "erf": (_erf, "2/sqrt(pi)*exp(-x^2)"),
    "erfc": (_erfc, "-2/sqrt(pi)*exp(-x^2)"),
}
"""Each function of one argument, with its derivative."""

SYNONYMS = {"log": "ln"} | {f"a{name[3:]}": name for name in FUNCTIONS if name.startswith("arc")}

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "negative": operator.neg,
    # These two arise in derivatives alone. The second lets u^c ln u vanish where u does.
    "chain": _chain,
    "ln or 0": lambda z: np.log(np.where(z == 0, 1.0, z)),
    **{name: function for name, (function, _) in FUNCTIONS.items()},
}


class Term(NamedTuple):
    """A ``number``, a ``name``, or an operation on earlier terms, given by their positions."""

    kind: str
    operands: tuple[int, ...] = ()
    number: float = 0.0
    name: str = ""


ZERO, ONE = 0, 1
"""The positions of these two numbers in every graph."""


class Graph:
    """Terms in an order in which they can be evaluated. `names[i]` is all that term i needs.

    If `guarded`, zero times infinity is zero in a derivative. That takes time, and few of the
    built-in equations need it.
    """

    def __init__(self, *, guarded: bool = True) -> None:
        self.guarded = guarded
        self.terms: list[Term] = []
        self.names: list[frozenset[str]] = []
        self._positions: dict[Term, int] = {}
        self._needs: dict[tuple[int, ...], list[int]] = {}
        self.number(0.0)
        self.number(1.0)

    def number(self, value: float) -> int:
        return self._add(Term("number", number=np.float64(value)))

    def name(self, name: str) -> int:
        return self._add(Term("name", name=name))

    def apply(self, kind: str, *operands: int) -> int:
        """Return the position of an operation. One on numbers alone is carried out at once."""
        if any(self.names[i] for i in operands):
            return self._add(Term(kind, operands))
        with np.errstate(all="ignore"):
            return self.number(OPERATIONS[kind](*(self.terms[i].number for i in operands)))

    def needs(self, outputs: tuple[int, ...]) -> list[int]:
        """List the terms that go into `outputs`, in order."""
        if outputs not in self._needs:
            wanted = set(outputs)
            for i in range(max(outputs, default=0), -1, -1):
                if i in wanted:
                    wanted.update(self.terms[i].operands)
            self._needs[outputs] = sorted(wanted)
        return self._needs[outputs]

    def evaluate(self, outputs: Sequence[int], given: Mapping[str, Operand]) -> list[Any]:
        """Return the value of each output: NaN or infinity, and no exception, where it has none."""
        values: list[Any] = [None] * len(self.terms)
        with np.errstate(all="ignore"):
            for i in self.needs(tuple(outputs)):
                kind, operands, number, name = self.terms[i]
                if len(operands) == 2:
                    values[i] = OPERATIONS[kind](values[operands[0]], values[operands[1]])
                elif operands:
                    values[i] = OPERATIONS[kind](values[operands[0]])
                else:
                    values[i] = _floating(given[name]) if name else number
        return [values[i] for i in outputs]

    def _add(self, term: Term) -> int:
        if term not in self._positions:
            self._positions[term] = len(self.terms)
            self.terms.append(term)
            own = frozenset([term.name] if term.name else [])
            self.names.append(own.union(*(self.names[i] for i in term.operands)))
        return self._positions[term]
