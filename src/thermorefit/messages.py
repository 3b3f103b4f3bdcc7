"""Messages as data: a template, its fields, and the options that it names.

Nothing below the front ends knows which of them is in use. So a message names an option by an
`Option`, and is turned into text only on its way out: with a flag, a keyword or a key.

>>> advice = Message("Hold it with {}.", Option("fix", "...", item="Tc"))
>>> for front_end in FrontEnd:
...     print(spell(advice, front_end))
Hold it with --fix Tc=....
Hold it with fix={"Tc": ...}.
Hold it with fix: {Tc: ...}.
"""

import json
import re
import shlex
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from enum import Enum, StrEnum, auto
from typing import TypeAlias

_READING = {"delimiter", "decimal", "encoding", "sheet", "header_line", "units", "side_by_side"}
_READING |= {"table", "keep_rows"}
"""The options that a study gives under a table's key ``read``."""


class FrontEnd(Enum):
    """A way to state a request."""

    COMMAND = auto()
    PYTHON = auto()
    STUDY = auto()


class Vocabulary(StrEnum):
    """A set of names that users' programs compare with plain text, and that prints as such."""

    def __repr__(self) -> str:
        return repr(self.value)


@dataclass(frozen=True)
class Option:
    """An option of a request, as a message names it.

    Attributes
    ----------
    name
        Its keyword in Python.
    value
        What to set it to: True for a switch, a tuple for several values, None to name it alone.
    item
        The parameter, source or column that is meant, if the option has a value for each.
    """

    name: str
    value: str | int | bool | tuple[str, ...] | None = None
    item: str | None = None

    @property
    def label(self) -> str:
        """Its name in an uncertainty budget."""
        return " ".join(filter(None, [self.name.replace("_", "-"), self.item]))

    @property
    def is_for_reading(self) -> bool:
        """Whether it says how to read a table, and not how to fit it."""
        return self.name in _READING

    def spelled(self, front_end: FrontEnd) -> str:
        if front_end is FrontEnd.COMMAND:
            return self._as_flag()
        return self._as_keyword() if front_end is FrontEnd.PYTHON else self._as_key()

    def _as_flag(self) -> str:
        flag = "--unit" if self.name == "units" else f"--{self.name.replace('_', '-')}"
        if self.value is None or self.value is True:
            return f"{flag} {self.item}" if self.item else flag
        values = self.value if isinstance(self.value, tuple) else (str(self.value),)
        if self.item:
            values = tuple(f"{self.item}={value}" for value in values)
        return " ".join(f"{flag} {shlex.quote(value)}" for value in values)

    def _as_keyword(self) -> str:
        if self.value is None:
            return f"{self.name}[{_literal(self.item)}]" if self.item else self.name
        if self.item:
            return f"{self.name}={{{_literal(self.item)}: {_literal(self.value)}}}"
        return f"{self.name}={_literal(self.value)}"

    def _as_key(self) -> str:
        if self.value is None:
            path = ["read" if self.is_for_reading else "", self.name, self.item]
            return ".".join(filter(None, path))
        if isinstance(self.value, tuple):
            value = f"[{', '.join(self.value)}]"
        else:
            value = "true" if self.value is True else str(self.value)
        entry = f"{self.name}: {{{self.item}: {value}}}" if self.item else f"{self.name}: {value}"
        return f"read: {{{entry}}}" if self.is_for_reading else entry


def _literal(value: str | int | tuple[str, ...]) -> str:
    """Write a value as Python takes it."""
    if isinstance(value, int) or (isinstance(value, str) and re.fullmatch(r"\.\.\.|\d+", value)):
        return str(value)
    return json.dumps(value, ensure_ascii=False)


@dataclass(frozen=True, init=False)
class Message:
    """A template for `str.format`, and what fills it. Options and other messages may.

    The template is always written out in the source, so a user's text is only ever a field.
    """

    template: str
    parts: tuple[object, ...]
    named: tuple[tuple[str, object], ...]

    def __init__(self, template: str, /, *parts: object, **named: object) -> None:
        object.__setattr__(self, "template", template)
        object.__setattr__(self, "parts", parts)
        object.__setattr__(self, "named", tuple(named.items()))

    def __str__(self) -> str:
        return spell(self, FrontEnd.PYTHON)


Text: TypeAlias = str | Message
"""Plain text names no option, and reads the same in every front end."""


def spell(text: Text, front_end: FrontEnd) -> str:
    """Return a text as one front end words it."""
    if isinstance(text, str):
        return text

    def worded(part: object) -> object:
        if isinstance(part, Message):
            return spell(part, front_end)
        return part.spelled(front_end) if isinstance(part, Option) else part

    named = {name: worded(part) for name, part in text.named}
    return text.template.format(*map(worded, text.parts), **named)


def join(texts: Iterable[Text | Option | None], separator: str = " ") -> Text:
    """Put texts end to end, passing over the empty ones."""
    parts = [text for text in texts if text]
    if all(isinstance(part, str) for part in parts):
        return separator.join(map(str, parts))
    return Message(separator.join(["{}"] * len(parts)), *parts)


def options_in(*texts: object) -> Iterator[Option]:
    """Yield the options that some texts name, in order."""
    for text in texts:
        if isinstance(text, Option):
            yield text
        elif isinstance(text, Message):
            yield from options_in(*text.parts, *dict(text.named).values())


def fields_in(*texts: object) -> Mapping[str, object]:
    """Return the named values that fill some texts."""
    found: dict[str, object] = {}
    for text in texts:
        if isinstance(text, Message):
            found |= fields_in(*text.parts, *dict(text.named).values())
            found |= {k: part for k, part in text.named if not isinstance(part, Message | Option)}
    return found
