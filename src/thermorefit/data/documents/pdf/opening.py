"""Opening a PDF within the limits. Its scripts, forms and links are never started."""

import re
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c
from PIL.Image import Image, new

from thermorefit.data.documents.files import read_limited, too_large
from thermorefit.data.documents.grid import Region
from thermorefit.data.documents.limits import MAX_BYTES, MAX_PAGES, MAX_STREAM_BYTES
from thermorefit.errors import InputError, Place
from thermorefit.pdfium_lock import PDFIUM

_ENCRYPTED = (pdfium_c.FPDF_ERR_PASSWORD, pdfium_c.FPDF_ERR_SECURITY)
_PACKED = re.compile(rb"stream(?<!endstream)\r?\n")
_PACKING = 1040
"""No stream unpacks to more than this many times its size."""
_PIXELS = 1600
"""The most along one side of a picture."""


@contextmanager
def open_pdf(path: Path) -> Iterator[pdfium.PdfDocument]:
    """Yield the document. A fault that PDFium meets within the block becomes an `InputError`."""
    place = Place(str(path))
    data = read_limited(path, MAX_BYTES)
    _check_unpacked(data, place)
    try:
        with PDFIUM, closing(pdfium.PdfDocument(data)) as document:
            if len(document) > MAX_PAGES:
                problem = f"it has {len(document):,} pages, and the limit is {MAX_PAGES:,}."
                raise InputError(f"{problem} Save the pages that you need as a new PDF.", place)
            yield document
    except pdfium.PdfiumError as error:
        if error.err_code in _ENCRYPTED:
            problem = "this PDF is encrypted. Open it with its password, and save a copy with none."
        else:
            problem = "this PDF is damaged or incomplete. Download it again."
        raise InputError(problem, place) from None


def _check_unpacked(data: bytes, place: Place) -> None:
    """PDFium unpacks a stream whole, whatever its size. Pictures may be large, and are left out."""
    end = 0
    while start := _PACKED.search(data, end):
        end = data.find(b"endstream", start.end()) % (len(data) + 1)
        keys = data[max(start.start() - 1000, 0) : start.start()].rpartition(b" obj")[2]
        if end - start.end() < MAX_STREAM_BYTES / _PACKING or re.search(rb"/Subtype ?/Image", keys):
            continue
        with suppress(zlib.error):
            unpacked = zlib.decompressobj().decompress(
                data[start.end() : end], MAX_STREAM_BYTES + 1
            )
            if len(unpacked) > MAX_STREAM_BYTES:
                raise too_large(MAX_STREAM_BYTES, place, "a part of it, once unpacked,")


def rendered(page: pdfium.PdfPage, region: Region, scale: float) -> Image:
    """Return a picture of a part of a page, upright, with up to `scale` pixels to a point."""
    rotation = (90 * region.turns - page.get_rotation()) % 360
    width, height = page.get_size()[:: -1 if rotation % 180 else 1]
    crop = region.left, height - region.bottom, width - region.right, region.top
    longest = max(region.right - region.left, region.bottom - region.top, 1)
    try:
        bitmap = page.render(min(scale, _PIXELS / longest), rotation, crop, may_draw_forms=False)
    except ValueError:  # the region is less than a pixel wide
        return new("RGB", (1, 1), "white")
    image: Image = bitmap.to_pil().convert("RGB")
    return image
