"""Giving each column a name of its own and its unit, and finding the column that a user means."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace

from thermorefit.data.tables.cell import is_missing
from thermorefit.data.tables.header import Header, parse_header, parse_unit
from thermorefit.data.tables.header.factors import before_name
from thermorefit.data.tables.header.functions import is_formula
from thermorefit.data.tables.header.splitting import unwrapped
from thermorefit.data.tables.layout.head import Head
from thermorefit.data.tables.markup import GREEK, plain
from thermorefit.data.tables.notes import Notes, quoted
from thermorefit.data.units import degree_of, measures, misfit, read_unit, why_unknown
from thermorefit.data.units.quantities import measurands
from thermorefit.errors import InputError, suggest
from thermorefit.messages import Message, Option, Text, join

_SPELLED_OUT = str.maketrans({letter: name for name, letter in GREEK.items()} | {"Δ": "d"})
_UNKNOWN_UNIT = re.compile(r"(.+?)\s*(?:/(.+)|\((.+)\)|\[(.+)\])")


def headers_of(head: Head, units: Mapping[str, str], notes: Notes) -> list[Header]:
    """Read each column's header from all the tiers of the head. One may be left with no name."""
    headers = _headers(head, "K", notes)
    degree = degree_of([*(header.unit for header in headers), *map(_spelled, units.values())])
    return headers if degree == "K" else _headers(head, degree, notes)


def _spelled(unit: str) -> str:
    return read_unit(unit, "T") or ""


def _headers(head: Head, degree: str, notes: Notes) -> list[Header]:
    blank = [""] * len(head.names)
    over, under, units = (tier or blank for tier in (head.over, head.under, head.units))
    names, headers = list(head.names), []
    for i, name in enumerate(head.names):
        if not name:  # a merged cell has its text at its top left
            continued = i and (under[i] or _are_alike(units[i - 1], units[i]))
            names[i] = over[i] if over[i] and not (continued and over[i] == over[i - 1]) else ""
            names[i] = names[i] or (names[i - 1] if continued else "")
        header = parse_header(names[i] or under[i], degree)
        if units[i]:
            header = _with_unit_below(header, units[i], degree, head.units_line, notes)
        elif not header.unit and (group := parse_header(over[i], degree)).unit and name:
            header = replace(group, name=header.name, text=f"{over[i]} {name}")
        if name and over[i] and measurands(over[i]) and not measurands(header.name):
            quantity = parse_header(over[i], degree).name  # Density, over liquid and vapor
            header = replace(header, name=f"{quantity} ({header.name})") if units[i] else header
        headers.append(header)
    if period(headers) < len(headers):
        return headers
    labels = [below or above for below, above in zip(under, over, strict=True)]
    return [
        replace(header, name=f"{header.name} ({plain(label)})")
        if label and headers.count(header) > 1
        else header
        for header, label in zip(headers, labels, strict=True)
    ]


def _are_alike(unit: str, other: str) -> bool:
    first, second = parse_unit(unit), parse_unit(other)
    return bool(first and second and first[0] and measures(first[0], second[0]))


def _with_unit_below(header: Header, text: str, degree: str, line: int, notes: Notes) -> Header:
    """Read a name and the unit under it as one header."""
    if is_missing(text):
        return header
    whole = f"{header.text or 'x'} ({unwrapped(plain(text)).removeprefix('/')})"
    both = parse_header(whole, degree)
    if header.unit:
        if parse_unit(text, header.name) not in (
            None,
            ("", 0),
            (header.unit, 0),
            (header.unit, header.exponent),
        ):
            problem = f"the unit {quoted(text)} is not that of the header {quoted(header.text)}."
            raise notes.error(line, f"{problem} Remove one of them.")
        return header
    if both.name == plain(whole):  # no unit that is known
        return replace(header, text=whole if header.text else "")
    text = whole if both.exponent != header.exponent or both.inverse else header.text
    return replace(both, name=both.name if header.text else "", text=text)


def period(headers: Sequence[Header]) -> int:
    """Return after how many columns the headers repeat."""
    n, listed = len(headers), list(headers)
    named = all(header.name for header in headers)
    periods = (k for k in range(2, n) if named and not n % k and listed == listed[:k] * (n // k))
    return next(periods, n)


def note_readings(headers: Sequence[Header], line: int, notes: Notes) -> None:
    """Say how each header was read, where it may have been meant in another way."""
    for header in headers:
        notes.add([line] if (remark := _on_factor(header)) else [], remark, about=header.name)
        if remark := misfit(header.name, header.unit):
            notes.add([line], remark, about=header.name)
    for source, header in implied(headers):
        assumed = source.inverse.assumed if source.inverse else ""
        remark = f"{header.name} is calculated from the column {quoted(source.text)}. {assumed}"
        notes.add([line], remark.strip(), about=header.name)


def _on_factor(header: Header) -> Text:
    cells = f"the cells under {quoted(header.text)}"
    if header.doubt == "two ways" and header.exponent:
        reverse = Option("units", f"10^{-header.exponent} {header.unit}".strip(), item=header.name)
        advice = Message("If the reverse is meant, set {}.", reverse)
        return join([f"{cells} were multiplied by 1e{header.exponent}.", advice])
    if header.doubt == "flattened":
        other = Option("units", f"10^N {header.unit}".strip(), item=header.name)
        return Message(
            "{} were multiplied by 1e{}: its number was taken for a power of ten with its "
            "exponent not raised. For another factor, set {}.",
            cells,
            header.exponent,
            other,
        )
    if header.inverse:
        return ""
    if re.search(r"10 ?\^|[×·*/] ?10+\b|[ _(]x ?10+\b|[ _(]1?[eE][-+]?\d", header.name):
        other = Option("units", "10^N UNIT", item=header.name)
        return Message(
            "{} were read as they stand, since its factor was not understood. Set {}.", cells, other
        )
    if header.unit and is_formula(header.name) and not header.name.startswith("1/"):
        return f"{cells} were read as they stand, in {header.unit}. Its formula was not undone."
    return ""


def implied(headers: Sequence[Header]) -> list[tuple[Header, Header]]:
    """Return each header such as 1000/T, with that of the quantity which only it gives."""
    taken, pairs = {stem(header) for header in headers}, []
    for header in headers:
        if (inverse := header.inverse) and inverse.name not in taken:
            taken.add(inverse.name)
            pairs.append((header, Header(inverse.name, inverse.unit)))
    return pairs


def distinct(headers: Sequence[Header]) -> list[Header]:
    """Name columns such as p/kPa and p/Torr by their whole headers."""
    counts = Counter(header.name for header in headers)
    return [
        header if counts[header.name] == 1 else replace(header, name=_whole(header))
        for header in headers
    ]


def with_units(
    headers: Sequence[Header], units: Mapping[str, str], line: int, notes: Notes
) -> list[Header]:
    """Give columns the units that the user names."""
    result = list(headers)
    for column, text in units.items():
        stems = [i for i, header in enumerate(result) if unknown_unit(header)[0] == column]
        stems = stems or [result.index(h) for h, own in implied(result) if own.name == column]
        i = stems[0] if len(stems) == 1 else position(result, column)
        if i is None:
            hint = suggest(column, [header.name for header in result])
            raise notes.error(line, f"a unit is given for '{column}', which is no column. {hint}")
        old = result[i]
        new = (replace(old, name=column) if i in stems and not old.inverse else old).given(text)
        if new is None:
            raise notes.error(None, f"{quoted(text)}, given for {column}, {why_unknown(text)}")
        if old.unit and not new.unit.startswith(f"{old.unit} + ") and old.unit != new.unit:
            unit = f"10^{new.exponent} {new.unit}" if new.exponent else new.unit
            notes.add([line], f"{new.name} was read in {unit}, as asked, not in {old.unit}.")
        result[i] = new
    return result


def position(headers: Sequence[Header], wanted: str) -> int | None:
    """Find a column by its name, its whole header, a looser spelling, or its number from 1."""
    parsed, loose = parse_header(wanted), _loose(wanted)
    ways = (
        lambda h: h.name == wanted,
        lambda h: plain(h.text) == plain(wanted),
        lambda h: (h.name, h.unit) == (parsed.name, parsed.unit),
        lambda h: _loose(h.name) == loose,
        lambda h: _loose(h.name).casefold() == loose.casefold(),
        lambda h: h.text.casefold() == wanted.casefold(),
        lambda h: _loose(stem(h)).casefold() == loose.casefold(),
    )
    for matches in ways:
        if len(found := [i for i, header in enumerate(headers) if matches(header)]) == 1:
            return found[0]
    twins = [i for i, header in enumerate(headers) if stem(header) == wanted]
    if twins and all(are_twins(headers[twins[0]], headers[i]) for i in twins[1:]):
        return twins[0]
    numbers = [str(i + 1) for i in range(len(headers))]
    return numbers.index(wanted) if wanted in numbers else None


def stem(header: Header) -> str:
    """Return a name without the unit or the phase that tells it from another column's."""
    if not header.unit:
        return header.name
    return re.sub(
        r" \([^()]*\)$",
        "",
        parse_header(header.name).name if header.name == _whole(header) else header.name,
    )


def are_twins(first: Header, second: Header) -> bool:
    """Tell whether two columns give one quantity in two units, as p/kPa and p/Torr do."""
    names = {parse_header(header.name).name for header in (first, second)}
    return len(names) == 1 and first.unit != second.unit and measures(first.unit, second.unit)


def unknown_unit(header: Header) -> tuple[str, str]:
    """Split a header that seems to hold a unit which could not be read; else give empty texts."""
    text = before_name(plain(header.text[:200]), has_unit=True)[0]
    parts = None if header.unit or header.inverse else _UNKNOWN_UNIT.fullmatch(text)
    return (parts[1], parts[2] or parts[3] or parts[4]) if parts else ("", "")


def missing_unit(header: Header) -> InputError:
    """Return the error that asks for a column's unit."""
    name, unit = unknown_unit(header)
    if unit:
        problem = f"{quoted(unit)} in the header {quoted(header.text)} {why_unknown(unit)}"
        return InputError(
            problem, advice=Message("Correct it, or set {}.", Option("units", "UNIT", item=name))
        )
    return InputError(
        Message("the column {column} has no unit, and needs one.", column=header.name),
        advice=Message(
            "Write it in the header, as {}/UNIT, or set {}.",
            header.name,
            Option("units", "UNIT", item=header.name),
        ),
    )


def _whole(header: Header) -> str:
    text = plain(header.text)
    return text if parse_header(text).unit == header.unit else f"{text}/{header.unit}"


def _loose(name: str) -> str:
    return re.sub(r"[\s_^]", "", plain(name).translate(_SPELLED_OUT))
