"""A page of a PDF as a drawing."""

import unicodedata
from collections.abc import Callable, Iterator
from ctypes import byref, c_double, c_float, c_int, c_uint

import numpy as np
from pypdfium2 import PdfPage, PdfTextPage, raw

from thermorefit.data.digitize.drawing import (
    FARTHEST,
    MAX_VERTICES,
    Box,
    Drawing,
    Outline,
    Text,
    bezier,
    lines_of,
)
from thermorefit.errors import InputError
from thermorefit.uncertain import Array

_DEEPEST = 15  # forms within forms
_DIGIT_HEIGHT = 0.72  # of the size of a font
_BLACK = "#000000"


def drawing_of_page(page: PdfPage) -> Drawing:
    """Return the paths, the text and the pictures of a page, as it is displayed."""
    turn = np.radians(-page.get_rotation())
    cos, sin = np.round([np.cos(turn), np.sin(turn)])
    upright = np.array([[cos, sin, 0], [-sin, cos, 0], [0, 0, 1]])
    outlines, images, vertices = list[Outline](), [], 0
    count = raw.FPDFPage_CountObjects(page)
    for item, matrix, colours in _leaves(
        (raw.FPDFPage_GetObject(page, i) for i in range(count)), upright, (_BLACK, _BLACK), 0
    ):
        kind = raw.FPDFPageObj_GetType(item)
        if kind == raw.FPDF_PAGEOBJ_IMAGE:
            images.append(Box.around(_moved(np.array([[0, 0], [1, 1.0]]), matrix)))
        elif kind == raw.FPDF_PAGEOBJ_PATH:
            if (vertices := vertices + raw.FPDFPath_CountSegments(item)) > MAX_VERTICES:
                raise InputError(f"this page has over {MAX_VERTICES:,} vertices, the limit.")
            outlines += _outlines(item, matrix, colours)
    found = list(_glyphs(page.get_textpage(), upright))
    outlines += [each for each in found if isinstance(each, Outline)]
    glyphs = [each for each in found if isinstance(each, Text)]
    box = Box.around(_moved(np.reshape(page.get_bbox(), (2, 2)), upright))
    return Drawing(outlines, lines_of(glyphs), images, box)


def _leaves(
    items: Iterator[raw.FPDF_PAGEOBJECT], outer: Array, inherited: tuple[str, str], depth: int
) -> Iterator[tuple[raw.FPDF_PAGEOBJECT, Array, tuple[str, str]]]:
    """Yield each object with its matrix and its colours. A marker is often a form, drawn often."""
    for item in items:
        m = raw.FS_MATRIX()
        raw.FPDFPageObj_GetMatrix(item, m)
        matrix = np.array([[m.a, m.b, 0], [m.c, m.d, 0], [m.e, m.f, 1]]) @ outer
        own = (
            _colour(raw.FPDFPageObj_GetFillColor, item),
            _colour(raw.FPDFPageObj_GetStrokeColor, item),
        )
        # Within a form, pdfium gives black for a colour that is left to the form's user.
        fill, stroke = (b if a == _BLACK else a for a, b in zip(own, inherited, strict=True))
        if raw.FPDFPageObj_GetType(item) != raw.FPDF_PAGEOBJ_FORM:
            yield item, matrix, (fill, stroke)
        elif depth < _DEEPEST:
            count = raw.FPDFFormObj_CountObjects(item)
            inner = (raw.FPDFFormObj_GetObject(item, i) for i in range(count))
            yield from _leaves(inner, matrix, (fill, stroke), depth + 1)


def _colour(getter: Callable[..., int], *item: raw.FPDF_PAGEOBJECT | PdfTextPage | int) -> str:
    red, green, blue, alpha = parts = [c_uint() for _ in range(4)]
    if not getter(*item, *parts):
        return _BLACK
    return f"#{red.value:02x}{green.value:02x}{blue.value:02x}" if alpha.value else ""


def _outlines(
    path: raw.FPDF_PAGEOBJECT, matrix: Array, colours: tuple[str, str]
) -> Iterator[Outline]:
    filled, stroked = c_int(), c_int()
    raw.FPDFPath_GetDrawMode(path, filled, stroked)
    fill, stroke = colours[0] * bool(filled.value), colours[1] * bool(stroked.value)
    parts: list[list[tuple[float, float] | Array]] = []
    controls, x, y = [], c_float(), c_float()
    for i in range(raw.FPDFPath_CountSegments(path)):
        segment = raw.FPDFPath_GetPathSegment(path, i)
        raw.FPDFPathSegment_GetPoint(segment, x, y)
        kind = raw.FPDFPathSegment_GetType(segment)
        if kind == raw.FPDF_SEGMENT_MOVETO or not parts:
            parts.append([(x.value, y.value)])
        elif kind == raw.FPDF_SEGMENT_BEZIERTO:
            controls.append((x.value, y.value))
            if len(controls) == 3:
                parts[-1].extend(bezier(*np.array([parts[-1][-1], *controls])))
                controls = []
        else:
            parts[-1].append((x.value, y.value))
        if raw.FPDFPathSegment_GetClose(segment):
            parts[-1].append(parts[-1][0])
    for part in parts if fill or stroke else ():
        points = _moved(np.array(part), matrix)
        if len(points) > 1 and (np.abs(points) < FARTHEST).all():
            yield Outline(points, fill, stroke)


def _glyphs(text: PdfTextPage, upright: Array) -> Iterator[Text | Outline]:
    """Yield each letter as text, and each symbol that may be a marker as the box around it."""
    for i in range(text.count_chars()):
        code = raw.FPDFText_GetUnicode(text, i)
        sign = chr(code) if code < 0x110000 else "\0"
        if sign.isspace() or raw.FPDFText_IsGenerated(text, i):
            continue
        x, y, m = c_double(), c_double(), raw.FS_MATRIX()
        raw.FPDFText_GetCharOrigin(text, i, byref(x), byref(y))
        raw.FPDFText_GetMatrix(text, i, m)
        origin = _moved(np.array([[x.value, y.value]]), upright)[0].tolist()
        along = np.array([m.a, m.b]) @ upright[:2, :2]
        height = _DIGIT_HEIGHT * raw.FPDFText_GetFontSize(text, i) * float(np.hypot(m.c, m.d))
        ink, whole = (
            Box.around(_moved(np.reshape(text.get_charbox(i, loose=loose), (2, 2)), upright))
            for loose in (False, True)
        )
        level = abs(along[0]) >= abs(along[1])
        if "■" <= sign <= "➿":
            corners = [ink[:2], (ink.right, ink.bottom), ink[2:], (ink.left, ink.top), ink[:2]]
            colour = _colour(raw.FPDFText_GetFillColor, text, i)
            yield Outline(np.array(corners), colour, "", sign)
            continue
        if not 0.2 * ink.size < height < 50 * ink.size:  # a Type 3 font need not say its size
            height = ink.size
        if unicodedata.category(sign) in ("Cc", "Co", "Cn", "Cs") or sign == "\ufffd":
            length, thickness = (ink.width, ink.height) if level else (ink.height, ink.width)
            sign = "-" if length > 3 * thickness else "\ufffd"
        if level:
            yield Text(sign, Box(origin[0], origin[1], whole.right, origin[1] + height))
        else:
            yield Text(sign, Box(origin[0] - height, origin[1], origin[0], whole.top), False)


def _moved(points: Array, matrix: Array) -> Array:
    return np.asarray(points @ matrix[:2, :2] + matrix[2, :2])
