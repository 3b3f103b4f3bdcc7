"""Lists, counts and sentences, as messages give them."""

import re
from collections.abc import Iterable
from itertools import groupby


def in_runs(numbers: Iterable[int], dash: str = "–", most: int | None = None) -> str:
    """Write numbers in order with their runs drawn together, and count those past `most` runs.

    >>> in_runs([1, 2, 3, 7, 9, 10]), in_runs([1, 2, 4, 6, 7], most=2)
    ('1–3, 7, 9–10', '1–2, 4 and 2 more')
    """
    groups = groupby(enumerate(sorted(set(numbers))), lambda pair: pair[1] - pair[0])
    runs = [[number for _, number in group] for _, group in groups]
    shown = runs[:most]
    text = ", ".join(f"{run[0]}{dash}{run[-1]}" if run[1:] else str(run[0]) for run in shown)
    rest = sum(map(len, runs[len(shown) :]))
    return f"{text} and {rest} more" if rest else text


def joined(parts: Iterable[str], word: str = "and") -> str:
    """Write a list in prose.

    >>> joined(["a", "b", "c"])
    'a, b and c'
    """
    *first, last = parts
    return f"{', '.join(first)} {word} {last}" if first else last


def sentence(text: str) -> str:
    return f"{text[0].upper()}{text[1:]}."


def as_clause(text: str) -> str:
    """Drop a sentence's full stop, to quote it within another."""
    return text if text.endswith("...") else text.removesuffix(".")


def count(n: int, noun: str, plural: str = "") -> str:
    """Write a count.

    >>> count(1, "row"), count(2, "study", "studies")
    ('1 row', '2 studies')
    """
    return f"{n} {noun if n == 1 else plural or noun + 's'}"


def listed(lines: Iterable[int], most: int = 8) -> str:
    """Name lines of a file, with runs drawn together.

    >>> listed([3, 4, 5, 9]), listed([7])
    ('lines 3-5, 9', 'line 7')
    """
    ordered = sorted(set(map(int, lines)))
    return f"line{'s' * (len(ordered) > 1)} {in_runs(ordered, '-', most)}"  # as --exclude takes it


def printable(text: str) -> str:
    """Spell °C as people do, and replace a user's control characters by spaces."""
    text = re.sub(r"(?<![\w.-])degC(?![\w-]|\.\w)", "°C", text)
    return "".join(sign if sign.isprintable() else " " for sign in text)
