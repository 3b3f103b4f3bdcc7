"""A cell's value as text, with what its formatting says: raised signs, trailing zeros, percent."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache
from itertools import groupby

from thermorefit.data.units import is_everyday

_RAISED = str.maketrans("0123456789-−–+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁻⁻⁺")
_SYMBOL_FONT = str.maketrans("abgdehqklmnprstfwDSW", "αβγδεηθκλμνπρστφωΔΣΩ")
_LITERAL = re.compile(r'"[^"]*"|[\\_*].|\[[^\]]*\]')
_SECTION = re.compile(r'(?:"[^"]*"|\\.|[^;])+')
_DIGITS = re.compile(r"(?P<whole>[#0?,]*)(?:\.(?P<zeros>0*)[#?]*)?(?P<exponent>[eE][-+]0)?")


def words(value: object) -> str:
    """Write text, or runs of rich text, on one line. What is raised stays raised: 10³, 320¹."""
    runs = value if isinstance(value, list) else [value]
    text = ""
    for raised, group in groupby(runs, _is_raised):
        part = "".join(map(_spelled, group))
        text += _raised(part) if raised else part
    return " ".join(re.sub(r"(?:\^[oO°]|(?<![\d⁰¹²³⁴-⁹])⁰)(?= ?[CFK]\b)", "°", text).split())


def _spelled(run: object) -> str:
    """In the font Symbol, m is drawn as μ: a factor of a thousand in a unit."""
    is_greek = getattr(getattr(run, "font", None), "rFont", None) == "Symbol"
    return str(run).translate(_SYMBOL_FONT) if is_greek else str(run)


def _is_raised(run: object) -> bool:
    return getattr(getattr(run, "font", None), "vertAlign", None) == "superscript"


def _raised(text: str) -> str:
    if re.fullmatch(r"[-−–+]?[\d,]+\)?", text.strip()):
        return text.translate(_RAISED)
    return re.sub(r"(?=\S)", "^", text if "(" in text else text.replace(")", ""), count=1)


def number(value: float, number_format: str) -> str:
    """Write a number with all of its fifteen digits. A format adds zeros, but never rounds.

    >>> number(10, "0.000E+00"), number(0.005, "#,##0.00%"), number(83.809, "0.0")
    ('1.000e1', '0.50%', '83.809')
    """
    text = f"{value:.15g}"
    forms = _forms(number_format)
    form = forms[min(len(forms) - 1, 1) if value < 0 else 0]
    if form == _Form():
        return text
    digits, power = Decimal(text).scaleb(form.scale), 0
    if form.step:
        power = digits.adjusted() // form.step * form.step if value else 0
        digits = digits.scaleb(-power).normalize()
    whole, _, fraction = f"{digits:f}".partition(".")
    text = f"{whole}.{fraction.ljust(form.zeros, '0')}".rstrip(".")
    return text + f"e{power}" * bool(power) + form.unit


@dataclass(frozen=True)
class _Form:
    """A number format: its decimals, the step of its exponent, its power of ten, and its unit."""

    zeros: int = 0
    step: int = 0
    scale: int = 0
    unit: str = ""


@lru_cache(maxsize=256)
def _forms(number_format: str) -> list[_Form]:
    """Read the format for positive numbers, and any for negative ones."""
    forms = []
    for written in _SECTION.findall(number_format)[:2] or [""]:
        section = _LITERAL.sub("", written)
        digits = _DIGITS.match(section, len(re.split(r"[#0?.]", section)[0]))
        assert digits is not None
        step = max(len(digits["whole"]), 1) if digits["exponent"] else 0
        # A unit in quotes is shown, but scales nothing, even if it is a percent sign.
        shown = "".join(a or b for a, b in re.findall(r'"([^"]*)"|\\(.)', written)).strip()
        unit = shown if is_everyday(shown) and (len(shown) > 1 or shown in "K%") else ""
        if re.search(r"[#0?],(?![#0?])", section):  # it shows thousands
            forms.append(_Form())
        elif "%" in section:
            forms.append(_Form(len(digits["zeros"] or ""), step, 2, "%"))
        else:
            forms.append(_Form(len(digits["zeros"] or ""), step, 0, f" {unit}".rstrip()))
    return forms
