"""The NIST-JANAF Thermochemical Tables, as janaf.nist.gov gives them in text.

Their headers have no units, a row at a transition has words in place of its last cells, and in
some rows after one the last cells have run together and lost their minus signs.
"""

import re

from thermorefit.data.tables.notes import Notes, quoted
from thermorefit.data.tables.options import KEEP_ROWS
from thermorefit.messages import Message

_UNITS = {
    "T": "K",
    "Cp": "J/(K mol)",
    "S": "J/(K mol)",
    "-[G-H(Tr)]/T": "J/(K mol)",
    "H-H(Tr)": "kJ/mol",
    "delta-f H": "kJ/mol",
    "delta-f G": "kJ/mol",
    "log Kf": "",
}
_NAME = re.compile("|".join(map(re.escape, list(_UNITS)[1:])))
_HEADER = re.compile(
    rf'(?m)^ *"?T ?\(K\)"?(?P<sign>[\t,; ])(?=.*(?:H\(Tr\)|delta-f))'
    rf'(?:[\t,; "]*(?:{_NAME.pattern}))+[\t,; "]*$'
)
_WORDS = re.compile(r"(?<![\d.])[A-Za-z].*")
_INFINITE = re.compile(r"(?i)[-+]?inf(?:inite)?")


def tidied(text: str, keep: bool, notes: Notes) -> tuple[str, int] | None:
    """Return a JANAF table as plain text with tabs, and its header's line; None for other text."""
    header = _HEADER.search(text, 0, 2000)
    if header is None:
        return None
    names = ["T", *_NAME.findall(header[0])]
    first = text.count("\n", 0, header.start()) + 1
    lines = text.split("\n")
    lines[first - 1] = "\t".join(f"{name} [{_UNITS[name]}]".removesuffix(" []") for name in names)
    transitions: dict[int, str] = {}
    fused: dict[str, list[int]] = {}
    for number, line in enumerate(lines[first:], first + 1):
        if not re.match(r'[ "]*\d', line):
            continue
        line = _INFINITE.sub("-", line.replace('"', ""))
        if words := _WORDS.search(line):
            transitions[number], line = words[0].strip("\t,; "), line[: words.start()]
        cells = (
            line.split() if header["sign"] == " " else line.rstrip("\t,; ").split(header["sign"])
        )
        if " " in cells[-1].strip():
            cells.pop()
            for name in names[len(cells) :]:
                fused.setdefault(name, []).append(number)
        cells += [""] * (len(names) - len(cells))
        lines[number - 1] = "" if words and not keep else "\t".join(cells)
    _note(transitions, keep, notes)
    for name, numbers in fused.items():
        remark = (
            f"{name} was read as empty: it has run into the next cells, and may have lost its sign."
        )
        notes.add(numbers, remark, about=name)
    return "\n".join(lines), first


def _note(transitions: dict[int, str], keep: bool, notes: Notes) -> None:
    words = ", ".join(map(quoted, dict.fromkeys(transitions.values())))
    what = "kept" if keep else Message("passed over. To keep them, set {}", KEEP_ROWS)
    notes.add(
        list(transitions),
        Message(
            "the rows that mark a transition ({}) were {}. "
            "The rows before and after them may be of different phases.",
            words,
            what,
        ),
    )
