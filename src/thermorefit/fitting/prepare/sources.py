"""What is said of single sources: which rows are theirs, and what brings those onto the curve."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from thermorefit.data.dataset import Dataset
from thermorefit.errors import InputError, suggest
from thermorefit.fitting.block import KINDS, Adjustment, Kind
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.spec import FIT, REST, BySource, Given, Spec
from thermorefit.messages import Message, Option
from thermorefit.uncertain import Mask, Number, nominal


def rows_of(source: str | None, data: Dataset) -> Mask:
    """Tell which rows, fitted or not, are a source's. A table's stem names all of its rows."""
    if source is None:
        return np.ones(len(data), dtype=bool)
    if data.sources is not None and (rows := data.sources == source).any():
        return np.asarray(rows)
    return np.asarray(data.tables == source)


def require_known(spec: Spec, datasets: Sequence[Dataset]) -> None:
    """Refuse a source that an option names, if none of the datasets has it."""
    for option in ("sigma", *KINDS):
        for source in named(getattr(spec, option)):
            if source is None or (option, source) == ("sigma", REST):
                continue
            if any(rows_of(source, data).any() for data in datasets):
                continue
            if len(datasets) == 1 and datasets[0].sources is None:
                form = {"sigma": "S", "shift": "DT"}.get(option, "VALUE")
                raise InputError(
                    Message(
                        "{} needs the column of sources, to find '{source}' in.",
                        Option(option, form, item="SOURCE"),
                        source=source,
                    ),
                    advice=Message("Name it with {}.", Option("source")),
                )
            known = [
                name for d in datasets for name in (d.tables if d.sources is None else d.sources)
            ]
            hint = suggest(str(source), dict.fromkeys(known))
            raise InputError(
                Message("there is no source '{source}'.", source=source),
                advice=hint,
                subject=Option(option),
            )


def named(given: BySource) -> dict[str | None, Given]:
    """Return an option's value for each source. None stands for all rows."""
    if isinstance(given, Mapping):
        return {**given}  # type: ignore[dict-item]
    return {} if given is None else {None: given}


def adjustments(
    data: Dataset, spec: Spec, degree: float
) -> Iterator[tuple[Adjustment, Number | None]]:
    """Yield the shifts, offsets and scales of these rows, each with its value unless it is fitted.

    A bare shift is in `degree`s of the unit of x.
    """
    for kind in KINDS:
        for source, given in named(getattr(spec, kind)).items():
            rows, option = rows_of(source, data), Option(kind, item=source)
            if not rows.any():
                continue
            each = Adjustment(kind, source, rows[data.used].astype(float))
            if given != FIT:
                yield each, _value(kind, given, data, option, degree)
            elif each.rows.any():
                yield each, None
            else:
                raise InputError(
                    "all its rows are left out, so it cannot be fitted.", subject=option
                )


def _value(kind: Kind, given: Given, data: Dataset, option: Option, degree: float) -> Number:
    if kind == "shift":
        return number(given, data.x.unit, option, difference=True, bare=degree)
    if kind == "offset":
        return number(given, data.y.unit, option, difference=True)
    if nominal(scale := number(given, "", option)) <= 0:
        raise InputError("a scale multiplies y, as 1.002 does. It must be above 0.", subject=option)
    return scale
