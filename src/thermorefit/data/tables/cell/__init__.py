"""One cell's number, in the forms that papers and programs write."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import Decimal
from itertools import islice

from thermorefit.data.limits import MAX_TEXT_LENGTH
from thermorefit.data.numbers import Printed, parse_number
from thermorefit.data.tables.markup import plain
from thermorefit.data.units import is_everyday
from thermorefit.messages import Message, Option, Text

DIGITS = r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)"
PLAIN = rf"[-+]?+{DIGITS}(?:[eE][-+]?+[0-9]{{1,3}}+)?+"
"""A number that needs no cleaning."""

MARK = r"(?:\^\(?[a-z*†‡](?: ?, ?\^?[a-z])*\)?|[*†‡§¶]++|\((?:[a-z]|[*†‡]+)\)|\^?\[(?:[a-z]|\d+)\])"
LETTERS = r"[a-f](?:, ?[a-f])*"
"""Footnote marks: those that can be nothing else, and letters that have lost their height."""

_PLAIN = re.compile(PLAIN)
_MISSING = re.compile(
    r"(?i)-*|\.{1,3}|(?:[.·] ?){3}|#?n/?a|n\.[ad]\.?|nd|-?nan|null|none|undefined|infinite|<na>"
)
_MARKS = re.compile(rf"(?:(?: ?{MARK})+|(?<=[\d)]) (?:{LETTERS})|(?<=[\d)])[a-df](?:,[a-f])*)$")
# A raised digit after a number is a footnote's, unless that number is a 10.
_NUMBERED_MARK = re.compile(r"^((?!(?:.*[^\d.,])?10 ?[¹²³⁴-⁹]).*?[\d)]) ?[¹²³⁴-⁹][⁰¹²³⁴-⁹,]*[)⁾]?$")
_GROUPED_WHOLE = re.compile(r"(?<![\d.,^])\d{1,3}(?:[ ']\d{3})+(?!\d)")
_GROUPED_FRACTION = re.compile(r"(?<=[.,])(?:\d{3} )+\d{1,4}(?![\d.,])")
_TEN = re.compile(r" ?[×xX*·] ?10 ?(?:\^ ?\(([-+]?\d{1,3})\)|(?:\^|\*\*|(?=[-+])) ?([-+]?\d{1,3}))")
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in [
        (r" ?(?:±|\+/?-) ?", "±"),
        (r"^([-+]) |^±|^'", r"\1"),  # ± in a column of uncertainties; ' as spreadsheets mark text
        (r'^="(.*)"$', r"\1"),
        (r"^(-?)10\^([-+]?\d+)$", r"\g<1>1e\2"),
        (r"(?<=[\d.])[dD](?=[-+]?\d)", "e"),  # Fortran
        (r"(?<=\d) (?=\((?:\d{1,2}|\d\.\d{1,3}|\d\d\.\d)\)|[eE][-+]\d)", ""),
        (rf"^([-+]?{DIGITS})\((\d*\.\d+)\)(.*)", r"(\1±\2)\3"),  # 12.3(1.2)
    ]
]
_WITH_UNIT = re.compile(r"([-+−]?[\d.](?:[\d.()±\s]|[eE][-+]?\d)*+)((?:[^\W\d]|[%°℃]).*)")
_SHARED = re.compile(rf"\(([-+]?{DIGITS}±{DIGITS})\)([eE][-+]?\d{{1,3}})?")
_SEPARATE = re.compile(rf"({PLAIN})±(?![-+])({PLAIN})( ?%)?")
_ADVICE: dict[str, Text] = {
    ".*\ufffd.*": (
        "A sign in it could not be read. Compare it with the original, and correct it. "
        "For a document, thermorefit import writes a CSV file that you can edit."
    ),
    r"\([\d.]+\)": "Parentheses may mean a negative number or an estimate. Write what is meant.",
    r"[\d.]+-": "Put a minus sign before the number.",
    r"[<>≤≥~≈].*": "A limit or an estimate cannot be used as a value. Write a value, or a dash.",
    r"=.+": (
        "It is a formula that was never calculated. Open the workbook in a spreadsheet program, "
        "have it calculate all formulas, and save it again."
    ),
    r"#.*": "It is a spreadsheet's error. Mend the formula, or empty the cell.",
    r"(?i)[-+]?(?:inf(?:inity)?|∞|[\d.]+e\+?\d{3,})": "Only finite numbers can be used.",
    r"[-+]?[\d.]+ ?± ?[\d.]+[eE].*": (
        "Its exponent may belong to both numbers or to the last. "
        "Write it as (1.2±0.1)e-3, or as 1.2±0.0001."
    ),
    r".*[×x] ?10\d+": "Its exponent seems to have lost its height. Write it as 1.2e3.",
    r"[-+]?\d+,\d+": Message("For a decimal comma, set {}.", Option("decimal", "comma")),
    r"\d\d+[-/.]\d+[-/.]\d\d.*|\d+/\d+/\d+.*|\d+:\d\d.*": (
        "For a date or a clock time, give the time elapsed."
    ),
}


@dataclass(frozen=True)
class Cell:
    """What a cell holds. Where it marks a missing value, `number` is None."""

    number: Printed | None
    marks: str = ""

    def __str__(self) -> str:
        """Write the number so that it reads back the same."""
        if self.number is None or not self.number.margin:
            return str(self.number or "")
        both = f"{self.number.digits}±{self.number.margin}"
        return f"({both})e{self.number.exponent}" if self.number.exponent else both


def parse_cell(text: str) -> Cell | None:
    """Read a cell that has a decimal point; return None if it is neither a number nor missing.

    >>> [str(parse_cell(text)) for text in ("−223.555 23", "1.2×10⁻³", "1.55(22)ᵃ", "—")]
    ['-223.55523', '1.2e-3', '1.55±0.22', '']
    """
    if len(text) > MAX_TEXT_LENGTH:
        return None
    number = parse_number(text)
    if number and not (number.margin and number.exponent):
        return Cell(number)
    if re.search(r"\d(?:\s\s+|\t)\d", text):
        return None  # two numbers, and no groups of digits
    text = plain(_NUMBERED_MARK.sub(r"\1[1]", text))
    found = _MARKS.search(text)
    text, marks = (text[: found.start()], found[0].strip(" ^")) if found else (text, "")
    if _MISSING.fullmatch(text):
        return Cell(None, marks)
    if marks and re.fullmatch(r"\([^()]+\)", text):
        text = text[1:-1]  # with a footnote, these are a paper's parentheses and no minus sign
    number = _number(ungrouped(text))
    return Cell(number, marks) if number and math.isfinite(number.spread.value) else None


def ungrouped(text: str) -> str:
    """Close the spaces between groups of three digits."""
    for groups in (_GROUPED_FRACTION, _GROUPED_WHOLE):
        text = groups.sub(lambda digits: re.sub("[ ']", "", digits[0]), text)
    return text


def is_number(text: str) -> bool:
    """Tell whether a cell is a number, whatever its decimal sign and any unit after it."""
    if _PLAIN.fullmatch(text):
        return True
    if not any(map(str.isdigit, text[:12])) or len(text) > MAX_TEXT_LENGTH:
        return False
    text = re.sub(r"(?<![\d.,])\d{1,3}([.,])\d{3}(?:\1\d{3})*(?=[.,]\d)", "1", text)
    text = re.sub(r"(?<![^\d+-]),(?=\d)|(?<=\d)·(?!10)(?=\d)", ".", text)
    cell = parse_cell(text) or parse_cell(split_unit(text)[0])
    return bool(cell and cell.number)


def split_unit(text: str) -> tuple[str, str]:
    """Split a unit in daily use from the number before it. The unit is empty if there is none.

    >>> split_unit("75.6 ± 0.4 mN/m"), split_unit("12 apples")
    (('75.6 ± 0.4', 'mN/m'), ('12 apples', ''))
    """
    parts = _WITH_UNIT.fullmatch(text)
    return (parts[1].strip(), parts[2]) if parts and is_everyday(parts[2]) else (text, "")


def holds_numbers(cells: Iterable[str]) -> bool:
    """Tell whether at least half of a column's first values are numbers."""
    values = [cell for cell in islice(filter(None, cells), 200) if not is_missing(cell)]
    return bool(values) and 2 * sum(map(is_number, values)) >= len(values)


def is_missing(text: str) -> bool:
    """Tell whether a cell is empty, or holds a dash or the like."""
    return len(text) < 20 and bool(_MISSING.fullmatch(plain(text)))


def why_no_number(text: str, unit: str) -> Text:
    """Say what to do about a cell that cannot be read, in a column with this unit."""
    if own := split_unit(text)[1]:
        other = f"the column's is {unit}" if unit else "not every cell has the same"
        return f"It has the unit {own}, but {other}. Give the unit once, in the header."
    for form, advice in _ADVICE.items():
        if re.fullmatch(form, plain(text[:MAX_TEXT_LENGTH])):
            return advice
    return "Correct it, or empty the cell."


def _number(text: str) -> Printed | None:
    for pattern, replacement in _REWRITES:
        text = pattern.sub(replacement, text)
    text, tens = _TEN.subn(lambda ten: f"e{ten[1] or ten[2]}", text)
    if shared := _SHARED.fullmatch(text):
        return parse_number(shared[1] + (shared[2] or ""))
    separate = _SEPARATE.fullmatch(text)
    if separate is None or (tens == 1 and "e" not in separate[1].lower()):
        return parse_number(text)  # a paper's one power of ten covers both numbers
    value, spread = parse_number(separate[1]), parse_number(separate[2])
    if value is None or spread is None or _reads_two_ways(value, spread):
        return None
    margin = Decimal(spread.digits).scaleb(spread.exponent)
    margin = margin * abs(Decimal(value.digits)) / 100 if separate[3] else margin
    shift = 0 if separate[3] else -value.exponent
    return Printed(value.digits, value.exponent, f"{margin.scaleb(shift):f}")


def _reads_two_ways(value: Printed, spread: Printed) -> bool:
    """Tell whether, as in 1.2±0.1e-3, the exponent may belong to both numbers or to the last."""
    if value.exponent or not spread.exponent:
        return False
    mantissa = Printed(spread.digits)
    return mantissa.half_digit == value.half_digit and mantissa.value < abs(value.value)
