"""What a user can say about the figure of a fit. The command line imports this, so it is light."""

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias, get_args

from thermorefit.errors import InputError
from thermorefit.messages import Message, Option

Deviations: TypeAlias = Literal["percent", "absolute"]
Panels: TypeAlias = Literal["both", "curve", "deviations"]

_PER_INCH = {"mm": 25.4, "cm": 2.54, "in": 1.0}
_SIZE = re.compile(r"(\d+\.?\d*)\s*(mm|cm|in)?\s*[x×]\s*(\d+\.?\d*)\s*(mm|cm|in)")
_SMALLEST, _LARGEST = 4, 100  # cm


@dataclass(frozen=True)
class Look:
    """How to draw a fit. Each field is the flag of the same name.

    Attributes
    ----------
    journal
        Typeset the equation and the symbols, and leave out the title, notes and suspect rows.
    size
        Width and height with their unit, as ``85x70mm``.
    deviations
        By default they are in percent if the residuals are relative, or if y spans decades.
    """

    journal: bool = False
    size: str | None = None
    deviations: Deviations | None = None
    panels: Panels = "both"

    def __post_init__(self) -> None:
        for name, kind in (("deviations", Deviations), ("panels", Panels)):
            if (given := getattr(self, name)) not in (None, *get_args(kind)):
                raise InputError(
                    Message(
                        "{} is one of {}, not '{}'.", Option(name), ", ".join(get_args(kind)), given
                    )
                )
        _ = self.inches

    @property
    def inches(self) -> tuple[float, float] | None:
        """The size, if one was chosen.

        >>> Look(size="127x76.2mm").inches[0]
        5.0
        """
        if self.size is None:
            return None
        if not (match := _SIZE.fullmatch(str(self.size).strip().lower())):
            raise InputError(
                f"write WIDTHxHEIGHT and mm, cm or in, as in 85x70mm, not '{self.size}'.",
                subject=Option("size"),
            )
        width = float(match[1]) / _PER_INCH[match[2] or match[4]]
        height = float(match[3]) / _PER_INCH[match[4]]
        if not all(_SMALLEST <= round(side * 2.54, 6) <= _LARGEST for side in (width, height)):
            raise InputError(
                f"each side must be from {_SMALLEST} to {_LARGEST} cm.", subject=Option("size")
            )
        return width, height
