"""From a file's bytes to text."""

import codecs
import re
import sys
from pathlib import Path

from thermorefit.data.limits import MAX_BYTES
from thermorefit.errors import InputError, Place
from thermorefit.messages import Message, Option, Text, join

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16, whose mark begins it
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "gbk", "cp932", "cp949", "mac-roman", "cp850")
_STRAY_BYTES = {0xDC00 + b: bytes([b]).decode("cp1252", "replace") for b in range(128, 256)}


def read_bytes(path: Path) -> bytes:
    """Read a file, unless it is past the limit of size."""
    place = Place(str(path))
    try:
        _check_size(path.stat().st_size, place)
        with path.open("rb") as stream:
            data = stream.read(MAX_BYTES + 1) if not path.is_file() else stream.read()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}.", place) from None
    _check_size(len(data), place)
    return data


def read_standard_input(place: Place) -> bytes:
    """Read what is piped in, unless it is past the limit of size."""
    if sys.stdin is None:
        raise InputError("it is closed. Pipe a table in, or name a file.", place)
    data = sys.stdin.buffer.read(MAX_BYTES + 1)
    _check_size(len(data), place)
    return data


def read_text(path: Path) -> str:
    """Read UTF-8, UTF-16 or UTF-32."""
    data = read_bytes(path)
    return _decoded(data, _unicode_form(data), str(path), "Save the file as UTF-8.")


def decode(data: bytes, encoding: str | None, file: str) -> tuple[str, list[Text]]:
    """Return a table's text, and a note if its encoding had to be guessed.

    A guess is safe, because digits are the same in every code page: at worst a label is garbled,
    or a unit is not known.
    """
    advice = Message("Give its encoding with {}.", Option("encoding", "NAME"))
    form = encoding or _unicode_form(data)
    try:
        return _decoded(data, form, file, advice), []
    except InputError as error:
        if encoding or form != "utf-8":
            raise
        place = error.place
    # A degree sign that comes out right tells the code page.
    fitting = (page for page in _CODE_PAGES if _shows_degrees(data[:10_000], page))
    page = next(fitting, "cp1252")
    if page == "cp1252":  # byte by byte, since a file may have been edited in both encodings
        text = data.decode("utf-8-sig", "surrogateescape").translate(_STRAY_BYTES)
    else:
        text = data.decode(page, "replace")
    return text, [
        join([f"{place}: this is not UTF-8, and was read as {page}. If that is wrong:", advice])
    ]


def _check_size(size: int, place: Place) -> None:
    if size > MAX_BYTES:
        raise InputError(
            f"it is larger than the limit of {MAX_BYTES // 2**20} MiB. Split it, or thin it out.",
            place,
        )


def _unicode_form(data: bytes) -> str:
    for mark, form in _MARKS.items():
        if data.startswith(mark):
            return form
    even, odd = data[0:200:2], data[1:200:2]
    for high, low, form in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 and 0 not in low:
            return form
    return "utf-8"


def _decoded(data: bytes, encoding: str, file: str, advice: Text) -> str:
    try:
        text = data.decode(encoding)
        if encoding not in ("utf-8", "utf-16", "utf-32"):
            text.encode()  # a few codecs can give half of a character
    except UnicodeDecodeError as error:
        before = data[: error.start].decode(encoding, "replace")
        line = before.count("\n") + before.count("\r") - before.count("\r\n") + 1
        problem = join([f"this is not {encoding.upper()} text.", advice])
        raise InputError(problem, Place(file, line)) from None
    except (LookupError, ValueError):
        problem = f"'{encoding}' is not a known encoding. Try utf-8, cp1252 or utf-16."
        raise InputError(problem, Place(file)) from None
    return text.removeprefix("\ufeff")


def _shows_degrees(data: bytes, page: str) -> bool:
    return bool(re.search("° ?[CFK]|℃", data.decode(page, "replace")))
