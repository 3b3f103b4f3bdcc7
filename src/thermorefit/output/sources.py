"""What a fit says of its sources, in the cells and words that the terminal and the page share."""

from collections.abc import Iterable
from dataclasses import dataclass

from thermorefit.assessment.record import SavedAdjustment, SavedFit, SavedSource
from thermorefit.digits import concise, two_digits

_HEADER = ("to", "Bias", "AAD", "rms", "Largest", "Bias/%", "AAD/%", "rms/%", "")


@dataclass(frozen=True)
class SourceTable:
    """Each source's deviations. Between its name and a last remark, every cell is a number."""

    title: str
    header: tuple[str, ...]
    rows: list[tuple[str, ...]]

    @property
    def align(self) -> str:
        """How the terminal's `grid` sets each column."""
        return "<>" + "." * (len(self.header) - 3) + "<"


def source_table(sources: Iterable[SavedSource], x_heading: str, y_unit: str) -> SourceTable:
    """Tabulate the bias, AAD and rms of each source, in the unit of y and in percent."""
    rows = [
        (
            s.source or "(none)",
            str(s.n_points),
            f"{s.x_min:.6g}",
            f"{s.x_max:.6g}",
            *map(_size, (s.mean, s.aad, s.rms, s.largest)),
            *map(_size, (s.mean_percent, s.aad_percent, s.rms_percent)),
            "" if s.fitted else "not fitted",
        )
        for s in sources
    ]
    title = f"Deviations by source (data − fit{f', in {y_unit}' * bool(y_unit)})"
    return SourceTable(title, ("Source", "Rows", f"{x_heading} from", *_HEADER), rows)


def _size(deviation: float | None) -> str:
    return "–" if deviation is None else two_digits(deviation)


def adjustment_text(each: SavedAdjustment, fit: SavedFit) -> str:
    """Say how a source was brought onto the curve."""
    name = fit.x_name if each.kind == "shift" else fit.y_name
    verb = "multiplies" if each.kind == "scale" else "is added to"
    amount = f"{concise(each.value, each.u)} {each.unit}".strip()
    subject = f"A {'fitted' if each.fitted else 'given'} {each.kind} of {amount}"
    return f"{subject} {verb} the {name} of {each.source or 'every row'}."
