"""Parsing XML and HTML from strangers: no entity is expanded, and nothing is fetched."""

import codecs
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import TypeAlias

from lxml import etree

from thermorefit.data.documents.limits import MAX_CELLS, MAX_DEPTH, MAX_ELEMENTS, check_count
from thermorefit.errors import InputError, Place

Element: TypeAlias = etree._Element
"""Of lxml, which has no type annotations."""

_CELL = re.compile(rb"<(?:t[dh]|entry|w:tc)[ >]")
_CHARSET = re.compile(rb"""(?i)<(?:meta[^>]+charset|\?xml[^>]+encoding)\s*=\s*["']?([\w-]+)""")


def parse_xml(data: bytes, file: str) -> Element:
    _check_count(data)
    parser = etree.XMLParser(
        resolve_entities=False, no_network=True, load_dtd=False, remove_comments=True
    )
    try:
        return _shallow(etree.fromstring(data, parser))
    except etree.XMLSyntaxError as error:
        if "depth" in error.msg:
            raise _too_deep() from None
        cause = re.sub(r",? (?:line \d+|see |use |try ).*", "", error.msg, flags=re.DOTALL).strip()
        problem = f"this XML is damaged or incomplete ({cause[:100]})."
        if "amplification" in cause or "entity reference loop" in cause:
            problem = "this XML defines entities within entities, and none is ever expanded."
        raise InputError(problem, Place(file, error.lineno or None)) from None


def parse_html(data: bytes) -> Element:
    _check_count(data)
    parser = etree.HTMLParser(no_network=True, remove_comments=True, encoding="utf-8")
    root = etree.fromstring(_decoded(data).encode(errors="replace"), parser)
    for error in parser.error_log.filter_from_fatals():  # the parser stops there, and says nothing
        if "depth" in error.message:
            raise _too_deep()
        raise InputError(f"this HTML cannot be read to its end ({error.message.strip()[:100]}).")
    return _shallow(etree.Element("html") if root is None else root)


def tag_of(element: Element) -> str:
    """Return the tag without its namespace, or nothing for an entity or an instruction."""
    tag = element.tag
    return tag.rpartition("}")[2].rpartition(":")[2] if isinstance(tag, str) else ""


def children(element: Element, *tags: str) -> list[Element]:
    return [child for child in element if tag_of(child) in tags]


def descendants(element: Element, *tags: str) -> Iterator[Element]:
    return (each for each in element.iterdescendants() if tag_of(each) in tags)


def attribute(element: Element, name: str) -> str:
    """Return an attribute in any namespace, or nothing."""
    return next((value for key, value in element.items() if key.rpartition("}")[2] == name), "")


def whole_number(text: str, default: int) -> int:
    return int(text) if re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else default


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16", "replace")
    with suppress(UnicodeError):
        return data.decode("utf-8-sig")
    declared = _CHARSET.search(data[:5000])
    name = declared[1].decode().lower() if declared else ""
    with suppress(LookupError, ValueError):
        if not name.startswith(("iso-8859-1", "latin")):  # browsers read these as cp1252
            return data.decode(name, "replace")
    return data.decode("cp1252", "replace")


def _check_count(data: bytes) -> None:
    check_count(data.count(b"<") - data.count(b"</"), MAX_ELEMENTS, "elements")
    check_count(len(_CELL.findall(data)), MAX_CELLS, "cells")


def _shallow(root: Element) -> Element:
    depth = 0
    for event, _ in etree.iterwalk(root, events=("start", "end")):
        depth += 1 if event == "start" else -1
        if depth > MAX_DEPTH:
            raise _too_deep()
    return root


def _too_deep() -> InputError:
    return InputError(f"its elements are nested deeper than the limit of {MAX_DEPTH}.")
