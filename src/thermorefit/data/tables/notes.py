"""What the reader passed over or took for granted, for the user to see."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from thermorefit.errors import InputError, Place
from thermorefit.messages import Text, join

_LISTED = 8


@dataclass
class Notes:
    """The remarks on one file. It also words errors, since both name the file and the line."""

    file: str
    sentences: list[Text] = field(default_factory=list)
    subjects: dict[Text, str] = field(default_factory=dict)
    """By sentence, the column that it concerns, if it concerns no other."""

    def add(self, lines: Sequence[int], remark: Text, about: str = "") -> None:
        """Make a remark on some lines, if there are any. Line 0 is the table as a whole."""
        if not lines:
            return
        lines = sorted(set(lines) - {0})
        listed = ", ".join(map(str, lines[:_LISTED]))
        more = f" and {len(lines) - _LISTED} more" if len(lines) > _LISTED else ""
        where = f", line{'s' * (len(lines) > 1)} {listed}{more}" if lines else ""
        self.sentences.append(join([f"{self.file}{where}", remark], ": "))
        if about:
            self.subjects[self.sentences[-1]] = about

    def error(self, line: int | None, cause: Text, advice: Text = "") -> InputError:
        return InputError(cause, Place(self.file, line or None), advice=advice)


def quoted(text: str) -> str:
    """Quote a piece of a file in a message, shortened and with no control codes."""
    text = "".join(sign if sign.isprintable() else " " for sign in text.strip()[:200])
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}…'"
