"""A module with one function, which needs only numpy.

The code is written from the formula's graph, and names are checked, so no user's text is ever run.
"""

import keyword
import unicodedata
from collections.abc import Iterable, Iterator, Mapping

from thermorefit.data.tables.table import Column
from thermorefit.data.units import Conversion, conversion, measures
from thermorefit.digits import amount, two_digits
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.predictions import spans
from thermorefit.models.formula import Formula, FormulaModel

_RANKS = {"+": 1, "-": 1, "*": 2, "/": 2, "negative": 3, "^": 4}
_ATOM = 5
_CALLS = {"ln": "np.log", "erf": "np.vectorize(math.erf)", "erfc": "np.vectorize(math.erfc)"}


def as_python(fit: Fit) -> str:
    """Return the module's text. Its units are those of the fit, but temperatures are in kelvin."""
    problem, model = fit.posed, fit.problem.model
    assert isinstance(model, FormulaModel)
    data, symbols = problem.data, (model.symbols[0], *model.others)
    columns = dict(zip(symbols, (data.x, *data.others), strict=True))
    names = _identifiers([*symbols, *model.parameters])
    title = model.quantity.replace(" ", "_") or data.y.name
    function = _identifiers([title], "curve")[title]
    body = [
        f"{names[symbol]} = {_converted(f'np.asarray({names[symbol]}, dtype=float)', inward)}"
        for symbol, column in columns.items()
        for inward in [conversion(_unit(column), column.unit)]
    ]
    for name, value in fit.curve.values.items():
        unit = problem.unit(name)
        body.append(f"{names[name]} = {float(value)!r}" + f"  # {_quoted(unit)}" * bool(unit))
    code = _code(model.parsed, names)
    outward = conversion(data.y.unit, _unit(data.y))
    body.append(f"return {code if outward == Conversion() else _converted(f'({code})', outward)}")
    docstring = [*map(_quoted, _description(fit, {names[k]: c for k, c in columns.items()})), '"""']
    docstring[0] = f'"""{docstring[0]}'
    lines = [
        '"""A curve fitted by thermorefit."""',
        "",
        *["import math", ""] * ("math." in code),
        "import numpy as np",
        "",
        "",
        f"def {function}({', '.join(names[symbol] for symbol in symbols)}):",
        *(f"    {line}".rstrip() for line in (*docstring, *body)),
    ]
    return "\n".join(lines) + "\n"


def _description(fit: Fit, arguments: Mapping[str, Column]) -> Iterator[str]:
    problem, model, block = fit.posed, fit.problem.model, fit.posed.direct
    y = problem.data.y
    yield f"Return {y.name}{_in(_unit(y))}."
    yield ""
    yield f"Equation: {model.equation}"
    for name, column in arguments.items():
        if column.unit != _unit(column):
            yield f"    There {name} is in {column.unit}, to which the argument is converted."
    if model.source:
        yield f"    {model.source}"
    source = problem.data.citation or problem.data.file
    rms = f"{two_digits(fit.rms)} {y.unit}".strip()
    yield f"Source: {len(block)} rows of {source}, with an rms deviation of {rms}"
    for (name, column), span in zip(arguments.items(), spans(problem), strict=True):
        low, high = map(conversion(column.unit, _unit(column)), span)
        called = f" ({column.name})" * (name != column.name)
        yield f"Range of {name}{called}: {low:.10g} to {amount(high, _unit(column))}"


def _in(unit: str) -> str:
    return f" in {unit}" if unit else ""


def _unit(column: Column) -> str:
    return "K" if measures(column.unit, "K") else column.unit


def _converted(code: str, change: Conversion) -> str:
    code += f" * {change.factor!r}" * (change.factor != 1)
    return code + f" {'-+'[change.offset > 0]} {abs(change.offset)!r}" * bool(change.offset)


def _quoted(text: str) -> str:
    """Keep text within its docstring or its comment."""
    text = text.replace("\\", "\\\\").replace('"', '\\"')
    return "".join(sign if sign.isprintable() else ascii(sign)[1:-1] for sign in text)


def _identifiers(names: Iterable[str], stand_in: str = "value") -> dict[str, str]:
    """Keep each name that is plain and that Python or the module has no use for."""
    names, chosen = list(names), dict[str, str]()
    for name in names:
        # Python reads µ as μ, so a name that is not normalized could collide with another.
        plain = name.isidentifier() and unicodedata.is_normalized("NFKC", name)
        taken = name.startswith("_") or keyword.iskeyword(name) or name in ("np", "math", "float")
        new = name if plain and not taken else stand_in
        while new != name and (new in names or new in chosen.values()):
            new += "_"
        chosen[name] = new
    return chosen


def _code(formula: Formula, names: Mapping[str, str]) -> str:
    written: dict[int, tuple[str, int]] = {}  # each term, and how tightly it binds

    def operand(i: int, least: int) -> str:
        text, rank = written[i]
        return text if rank >= least else f"({text})"

    for i in formula.graph.needs((formula.output,)):
        kind, operands, number, name = formula.graph.terms[i]
        rank = _RANKS.get(kind, _ATOM)
        if name:
            text = names[name]
        elif not operands:
            text = repr(float(number)).removesuffix(".0")
            rank = _RANKS["negative"] if text.startswith("-") else _ATOM
        elif kind == "negative":
            text = f"-{operand(operands[0], rank)}"
        elif kind == "^":
            text = f"{operand(operands[0], _ATOM)} ** {operand(operands[1], _RANKS['negative'])}"
        elif kind in _RANKS:
            text = f"{operand(operands[0], rank)} {kind} {operand(operands[1], rank + 1)}"
        else:
            text = f"{_CALLS.get(kind, f'np.{kind}')}({operand(operands[0], 0)})"
        written[i] = text, rank
    return written[formula.output][0]
