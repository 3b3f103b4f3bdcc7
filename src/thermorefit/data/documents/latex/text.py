"""From LaTeX to the text that it prints. A macro that is not known is marked as unread."""

import re
from collections.abc import Iterable
from functools import cache
from typing import TypeAlias

from pylatexenc import latex2text, latexwalker, macrospec

from thermorefit.data.documents.grid import script
from thermorefit.data.documents.limits import MAX_BRACES
from thermorefit.data.documents.symbols import UNREAD
from thermorefit.errors import InputError

Node: TypeAlias = latexwalker.LatexNode
"""Of pylatexenc, which has no type annotations."""


def _each(names: str, value: str) -> dict[str, str]:
    return dict.fromkeys(names.split(), value)


# The arguments of macros, as pylatexenc writes them: * a star, [ optional, { required.
_SILENT = (
    _each("toprule midrule bottomrule addlinespace", "[")
    | _each(
        "label cline hhline phantom hphantom vphantom noalign vspace color arrayrulecolor", "*{"
    )
    | _each("rowcolor cellcolor", "[{")
    | _each("specialrule", "{{{")
    | _each("rule", "[{{")
    | _each("hline colrule botrule tableline centering raggedright raggedleft arraybackslash", "")
    | _each("bf it rm sf em bfseries itshape rmfamily upshape boldmath displaystyle textstyle", "")
    | _each("tiny scriptsize footnotesize small normalsize large left right protect relax", "")
    | _each("strut hfill hfil noindent smallskip medskip bigskip xspace ! / -", "")
)
_LAST_ARGUMENT = (
    _each("text textrm textbf textit textsf texttt textsl textsc textup textnormal emph mbox", "{")
    | _each("mathrm mathbf mathit mathsf mathcal boldsymbol bm ensuremath underline hbox", "{")
    | _each("operatorname overline bar hat tilde llap rlap mathllap colhead", "{")
    | _each("makecell thead shortstack", "*[{")
    | _each("textcolor rotatebox", "[{{")
    | {"multicolumn": "{{{", "multirow": "[{[{[{", "parbox": "[{{", "makebox": "[[{"}
    | {"raisebox": "{{"}
)
_RAISED = _each("textsuperscript tnote tablenotemark", "{") | {"footnotemark": "["}
_OTHERS = (
    _each("num tablenum si unit textsubscript ce ch cite citep citet ref eqref hspace", "*[{")
    | _each("SI qty frac dfrac tfrac nicefrac sfrac", "[{{")
    | _each("caption footnote tablefootnote", "*[{")
    | {"\\": "*["}
)
_SIGNS = {"degree": "°", "textdegree": "°", "celsius": "°C", "degreeCelsius": "°C", "circ": "°"}
_SIGNS |= {"textminus": "−", "percent": "%", "%": "%", "\\": "\n", "newline": "\n", "cdot": "·"}
_SIGNS |= _each(", ; : quad qquad enspace thinspace hspace", " ") | {" ": " ", "\n": " "}
_UNITS = {
    **{"kelvin": "K", "pascal": "Pa", "bar": "bar", "joule": "J", "mole": "mol", "gram": "g"},
    **{"kilogram": "kg", "metre": "m", "meter": "m", "second": "s", "litre": "L", "liter": "L"},
    **{"newton": "N", "watt": "W", "volt": "V", "ampere": "A", "ohm": "Ω", "hertz": "Hz"},
    **{"minute": "min", "hour": "h", "siemens": "S", "angstrom": "Å", "mmHg": "mmHg"},
    **{"celsius": "°C", "degreeCelsius": "°C", "percent": "%", "electronvolt": "eV"},
    **{
        name: name
        for name in ("K", "Pa", "kPa", "MPa", "J", "kJ", "mol", "g", "kg", "m", "cm", "s")
    },
}
_PREFIXES = {"nano": "n", "micro": "µ", "milli": "m", "centi": "c", "deci": "d", "hecto": "h"}
_PREFIXES |= {"kilo": "k", "mega": "M", "giga": "G"}
_POWERS = {"square": 2, "cubic": 3, "squared": 2, "cubed": 3}


def nodes_of(source: str) -> list[Node]:
    depth = 0
    for brace in re.finditer(r"\\(?:begin|end)\b|\\.|[{}]", source):
        depth += (brace[0] in ("{", r"\begin")) - (brace[0] in ("}", r"\end") and depth > 0)
        if depth > MAX_BRACES:
            raise _too_deep()
    # Of \cmidrule(lr){1-2}, pylatexenc cannot read the part in parentheses.
    source = re.sub(r"\\cmidrule\s*(?:\[[^\]]{0,30}\])?(?:\([^()]{0,30}\))?", r"\\cline", source)
    try:
        return list(latexwalker.LatexWalker(source, _parsing()).get_latex_nodes()[0])
    except RecursionError:
        raise _too_deep() from None
    except (latexwalker.LatexWalkerError, AttributeError, IndexError, TypeError):
        raise InputError("the LaTeX of a table is damaged: check its braces.") from None


def _too_deep() -> InputError:
    return InputError(f"its LaTeX is nested deeper than the limit of {MAX_BRACES}.")


def text_of_source(source: str) -> str:
    return text_of(nodes_of(source))


def text_of(nodes: Iterable[Node]) -> str:
    """Return what some nodes print, with a newline wherever they begin a new line."""
    text = "".join(map(_text, nodes))
    # Braces are kept until here, since only they show how far a ^ or a _ reaches.
    while (inner := re.sub(r"([\^_]) ?\x01([^\x01\x02]*)\x02", _script, text)) != text or (
        inner := re.sub(r"(?<![\^_])\x01([^\x01\x02]*)\x02", r"\1", text)
    ) != text:
        text = inner
    text = re.sub(r"([\^_]) ?([^{\s])", _script, re.sub("[\x01\x02]", "", text))
    return re.sub(" +", " ", text.replace("\x03", "_")).strip()


def _script(found: re.Match[str]) -> str:
    return script(found[1], found[2])


def arguments(node: Node) -> list[Node]:
    """Return a macro's arguments, with None for each that is left out."""
    return list(node.nodeargd.argnlist) if node.nodeargd else []


def macro_name(node: Node) -> str:
    return str(getattr(node, "macroname", ""))


def _text(node: Node) -> str:
    if node is None:
        return ""
    if isinstance(node, latexwalker.LatexCharsNode):
        return re.sub(r"\s+", " ", re.sub("[\x01-\x03]", UNREAD, node.chars))
    if isinstance(node, latexwalker.LatexSpecialsNode):
        signs = {"~": " ", "--": "–", "---": "—", "&": " "}
        return signs.get(node.specials_chars, str(node.specials_chars))
    if isinstance(node, latexwalker.LatexMacroNode):
        return _macro(node)
    inner = "".join(map(_text, getattr(node, "nodelist", None) or ()))
    if isinstance(node, latexwalker.LatexMathNode):
        return inner.replace(" ", "").replace("\xa0", " ")
    return f"\x01{inner}\x02"


def _macro(node: Node) -> str:
    name, given = node.macroname, arguments(node)
    if name in _SILENT:
        return ""
    if name in _SIGNS:
        return _SIGNS[name].replace(" ", "\xa0")
    texts = ["", "", *map(_text, given)]
    if name in _LAST_ARGUMENT or name in ("ce", "ch", "caption"):
        return texts[-1]
    if name in _RAISED or name.endswith("footnote"):
        return "^\x01*\x02" if "footnote" in name else f"^\x01{texts[-1]}\x02"
    if name in _OTHERS and given and given[-1] is not None:
        return _with_arguments(name, texts, given[-1].latex_verbatim())
    if name == "_":
        return "\x03"
    spec = _printing().get_macro_spec(name)
    if (
        spec
        and isinstance(spec.simplify_repl, str)
        and re.fullmatch(r"[^%\s]+", spec.simplify_repl)
    ):
        return spec.simplify_repl
    if spec and not name.isalpha() and given:  # an accent
        return str(latex2text.LatexNodes2Text().node_to_text(node))
    return UNREAD


def _with_arguments(name: str, texts: list[str], last: str) -> str:
    if name in ("num", "tablenum"):
        return texts[-1].replace("+-", "±")
    if name in ("si", "unit"):
        return _unit(last)
    if name in ("SI", "qty"):
        return f"{texts[-2]}\xa0{_unit(last)}"
    if name.endswith("frac"):
        return f"{texts[-2]}/({texts[-1]})"
    return f"_{texts[-1]}" if name == "textsubscript" else "[ref]"


def _unit(source: str) -> str:
    r"""Write a unit of siunitx.

    >>> _unit(r"{\kilo\gram\per\cubic\metre}")
    'kg\xa0m^{-3}'
    """
    names = re.findall(r"\\([A-Za-z]+)", source)
    if re.sub(r"\\[A-Za-z]+|[\s{}.]", "", source):  # it is written out, at least in part
        signs = _UNITS | _PREFIXES | {"per": "/"}
        source = re.sub(r"\\([A-Za-z]+) ?", lambda name: signs.get(name[1], name[0]), source)
        return text_of_source(source.replace(".", "~")).replace(" ", "\xa0")
    units: list[tuple[str, int]] = []
    prefix, power = "", 1
    for name in names:
        if name in ("squared", "cubed") and units:
            units[-1] = units[-1][0], units[-1][1] * _POWERS[name]
        elif name == "per" or name in _POWERS:
            power *= _POWERS.get(name, -1)
        elif name in _PREFIXES:
            prefix = _PREFIXES[name]
        else:
            units.append((prefix + _UNITS.get(name, UNREAD), power))
            prefix, power = "", 1
    return "\xa0".join(unit if power == 1 else f"{unit}^{{{power}}}" for unit, power in units)


@cache
def _parsing() -> macrospec.LatexContextDb:
    context = latexwalker.get_default_latex_context_db()
    macros = (_SILENT | _LAST_ARGUMENT | _RAISED | _OTHERS).items()
    specs = [macrospec.MacroSpec(name, given) for name, given in macros]
    context.add_context_category("tables", macros=specs, prepend=True)
    return context


@cache
def _printing() -> macrospec.LatexContextDb:
    return latex2text.get_default_latex_context_db()
