"""Plain text in columns, which survives a pipe, a log file and an e-mail."""

import textwrap
from collections.abc import Iterable, Mapping, Sequence

from thermorefit.prose import printable

WIDTH = 100
_INDENT = "  "


def grid(header: Sequence[str], rows: Iterable[Sequence[str]], align: str) -> list[str]:
    """Lay out a table. `align` has a sign for each column: < left, > right, . at the point."""
    columns = []
    for title, sign, *cells in zip(header, align, *rows, strict=True):
        texts = [printable(text) for text in (title, *(_at_point(cells) if sign == "." else cells))]
        width = max(map(len, texts))
        if any(cells):
            columns.append([t.ljust(width) if sign == "<" else t.rjust(width) for t in texts])
    return [(_INDENT + "   ".join(row)).rstrip() for row in zip(*columns, strict=True)]


def labelled(facts: Mapping[str, str]) -> list[str]:
    """Lay out a label before each text that is not empty."""
    facts = {label: text for label, text in facts.items() if text}
    width = max(map(len, facts), default=0) + 3
    return [line for k, text in facts.items() for line in hanging(_INDENT + k.ljust(width), text)]


def hanging(lead: str, text: str) -> list[str]:
    """Wrap a text beside its lead."""
    return textwrap.wrap(
        printable(text),
        WIDTH,
        initial_indent=lead,
        subsequent_indent=" " * len(lead),
        break_long_words=False,
        break_on_hyphens=False,
    )


def paragraphs(blocks: Iterable[Sequence[str]]) -> str:
    """Join blocks of lines, with an empty line between those that have any."""
    return "\n\n".join("\n".join(block) for block in blocks if block)


def _at_point(cells: Sequence[str]) -> list[str]:
    parts = [(whole, point + rest) for whole, point, rest in (c.partition(".") for c in cells)]
    right = max((len(fraction) for _, fraction in parts), default=0)
    return [whole + fraction.ljust(right) for whole, fraction in parts]
