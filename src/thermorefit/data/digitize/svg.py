"""An SVG file as a drawing. Nothing that it links to is opened, and no entity is expanded."""

import io
from collections.abc import Iterator
from functools import cache
from xml.etree.ElementTree import Element, ParseError, tostring

import numpy as np
import svgelements as svg
from defusedxml import DefusedXmlException, ElementTree

from thermorefit.data.digitize.drawing import (
    FARTHEST,
    Box,
    Drawing,
    Outline,
    Text,
    bezier,
    lines_of,
)
from thermorefit.errors import InputError, Place
from thermorefit.uncertain import Array

MAX_ELEMENTS = 200_000
"""With each ``use`` counted as what it draws."""

_DOWN = np.array([1.0, -1.0])  # SVG's y runs down the page
_WIDTH, _HEIGHT = 0.58, 0.72  # of a digit, in the size of its font. The file does not say.


def drawing_of_svg(content: bytes, file: str) -> Drawing:
    """Return the paths, the text and the pictures of an SVG file."""
    try:
        root = ElementTree.fromstring(content)
        if _drawn_elements(root) > MAX_ELEMENTS:
            raise InputError(f"it draws over {MAX_ELEMENTS:,} elements, the limit.", Place(file))
        _simplify(root)
        parsed = svg.SVG.parse(io.BytesIO(tostring(root)), reify=False, ppi=72)
        shown = [each for each in parsed.elements() if _is_visible(each)]
        outlines = [o for each in shown if isinstance(each, svg.Shape) for o in _outlines(each)]
        texts = lines_of(_text(each) for each in shown if _is_text(each))
    except DefusedXmlException:
        raise InputError("it declares entities, which are not expanded.", Place(file)) from None
    except ParseError as error:
        raise InputError("this is damaged XML.", Place(file, error.position[0])) from None
    except RecursionError:
        raise InputError(
            "its elements are nested too deeply, or use each other.", Place(file)
        ) from None
    except (ValueError, TypeError, IndexError, KeyError, AttributeError, ArithmeticError):
        raise InputError("it has a path or a length that cannot be read.", Place(file)) from None
    boxes = [each.box for each in (*outlines, *texts)]  # type: ignore[attr-defined]
    box = Box.joining(boxes or [Box(0, 0, 1, 1)])
    return Drawing(outlines, texts, [box] * any(isinstance(each, svg.Image) for each in shown), box)


def _drawn_elements(root: Element) -> int:
    by_id = {f"#{element.get('id')}": element for element in root.iter()}

    @cache
    def count(element: Element) -> int:
        links = (by_id.get(value) for key, value in element.items() if key.endswith("href"))
        used = [link for link in links if link is not None and element.tag.endswith("use")]
        return 1 + sum(map(count, [*element, *used]))

    return count(root)


def _simplify(root: Element) -> None:
    """Give each piece of text one x and y, in the order of reading, and each path its data."""
    for element in root.iter():
        if element.tag.endswith("path"):
            element.attrib.setdefault("d", "")
        elif element.tag.endswith("text"):
            spans = [piece for span in element for piece in _placed(span, element)]
            for key in "xy":
                element.set(key, _coordinates(element, key)[0])
            if len({span.get("x") for span in spans}) == len(spans):  # one line, set by style
                spans.sort(key=lambda span: svg.Length(span.get("x")).amount)
            element[:] = spans


def _placed(span: Element, text: Element) -> Iterator[Element]:
    """Yield a span, or each of its glyphs if it lists a place for each."""
    xs, ys = (_coordinates(span if key in span.attrib else text, key) for key in "xy")
    pieces = list(span.text or "") if len(xs) > 1 else [span.text or ""]
    for i, (piece, x) in enumerate(zip(pieces, xs, strict=False)):
        one = Element(span.tag, span.attrib, x=x, y=ys[min(i, len(ys) - 1)])
        one.text = piece
        yield one


def _coordinates(element: Element, key: str) -> list[str]:
    return element.get(key, "").replace(",", " ").split() or ["0"]


def _is_visible(element: svg.SVGElement) -> bool:
    return bool(
        element.values.get("visibility") != "hidden" and element.values.get("opacity") != "0"
    )


def _is_text(element: svg.SVGElement) -> bool:
    return isinstance(element, svg.Text) and bool((element.text or "").strip())


def _outlines(shape: svg.Shape) -> Iterator[Outline]:
    fill, stroke = (
        colour.hexrgb if colour is not None and colour.value is not None and colour.alpha else ""
        for colour in (shape.fill, shape.stroke)
    )
    parts: list[list[tuple[float, ...] | Array]] = []
    for segment in shape.segments(transformed=True):
        if isinstance(segment, svg.Move) or not parts:
            parts.append([tuple(segment.end)])
        elif isinstance(segment, svg.CubicBezier):
            parts[-1].extend(bezier(*np.array([tuple(point) for point in segment])))
        elif isinstance(segment, svg.Curve):
            parts[-1].extend(segment.npoint(np.linspace(0, 1, 9)[1:]))
        else:
            parts[-1].append(tuple(segment.end))
    for part in parts if fill or stroke else ():
        points = np.array(part, dtype=float) * _DOWN
        if len(points) > 1 and (np.abs(points) < FARTHEST).all():
            yield Outline(points, fill * (len(points) > 2), stroke)


def _text(element: svg.Text) -> Text:
    content, size = element.text.strip(), float(element.font_size)
    width = _WIDTH * size * len(content)
    start = element.x - width * {"middle": 0.5, "end": 1.0}.get(element.anchor, 0.0)
    middle = element.values.get("dominant-baseline") in ("middle", "central")
    baseline = element.y + middle * _HEIGHT * size / 2
    corners = [(start, baseline), (start + width, baseline - _HEIGHT * size)]
    points = np.array([tuple(element.transform.point_in_matrix_space(c)) for c in corners])
    return Text(
        content, Box.around(points * _DOWN), abs(element.transform.a) >= abs(element.transform.b)
    )
