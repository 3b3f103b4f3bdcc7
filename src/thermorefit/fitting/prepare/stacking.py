"""Several tables as one dataset, in the units of the first."""

from collections.abc import Sequence
from dataclasses import replace

from thermorefit.data.dataset import Dataset, Rows, end_to_end
from thermorefit.data.stack import Stack
from thermorefit.data.tables.table import Column
from thermorefit.data.units import heading, measures
from thermorefit.errors import InputError, Place
from thermorefit.fitting.prepare import weights
from thermorefit.messages import Message, Option


def stacked(parts: Sequence[Dataset], stems: Sequence[str]) -> Dataset:
    """Put the tables end to end. Each is a source, by its stem."""
    first = parts[0]
    for part in parts[1:]:
        _require_same_functions(part, first)
    xs = [converted(part.x, first.x, part) for part in parts]
    ys = [converted(part.y, first.y, part) for part in parts]
    others = [
        end_to_end([converted(part.others[i], wanted, part) for part in parts])
        for i, wanted in enumerate(first.others)
    ]
    pairs = list(zip(parts, stems, strict=True))
    by_row = [stem for part, stem in pairs for _ in range(len(part))]
    rows = Rows.joined([part.rows for part in parts])
    named = [source for part in parts for source in part.rows.sources or [""] * len(part)]
    tables = [part.table for part in parts if part.table is not None]
    citations = [part.citation or part.file for part in parts]
    return Dataset(
        end_to_end(xs),
        end_to_end(ys),
        replace(
            rows,
            keys=[f"{stem}:{key}" for part, stem in pairs for key in part.rows.keys],
            sources=[source or stem for source, stem in zip(named, by_row, strict=True)],
        ),
        tuple(others),
        _stacked_sigma(ys, [part.sigma for part in parts]),
        _stacked_sigma(xs, [part.sigma_x for part in parts]),
        Stack.of(tables, stems) if len(tables) == len(parts) else None,
        stems=by_row,
        citation="; ".join(citations) if any(part.citation for part in parts) else "",
    )


def _require_same_functions(part: Dataset, first: Dataset) -> None:
    """Refuse ln(p/Pa) under ln(p/bar), or 1/T under 1000/T, which their units do not tell apart."""
    for own, wanted in zip((part.y, *part.variables), (first.y, *first.variables), strict=True):
        headers = [
            data.table.header(column.name)
            for data, column in ((part, own), (first, wanted))
            if data.table is not None and column.name in data.table
        ]
        functions = {
            (inverse.base, inverse.power, inverse.factor, inverse.unit)
            for header in headers
            if (inverse := header.inverse)
        }
        if len(functions) > 1:
            raise InputError(
                f"its column '{headers[0].text}' is not on the scale of '{headers[1].text}' in the "
                "first table.",
                Place(part.file),
                advice=Message(
                    "Name the quantity itself with {} or {}, as T for 1000/T.",
                    Option("x"),
                    Option("y"),
                ),
            )


def _stacked_sigma(variables: list[Column], sigmas: list[Column | None]) -> Column | None:
    """Join columns of σ in the unit of their variable. A table that has none gets NaN."""
    if not (names := [sigma.name for sigma in sigmas if sigma]):
        return None
    return end_to_end(
        [
            weights.in_unit_of(of, sigma) if sigma else weights.lacking(names[0], of)
            for of, sigma in zip(variables, sigmas, strict=True)
        ]
    )


def converted(column: Column, wanted: Column, data: Dataset) -> Column:
    """Return a later table's column in the unit of the first table's."""
    if bool(column.unit) != bool(wanted.unit) or not measures(column.unit, wanted.unit):
        raise InputError(
            f"its column {heading(column.name, column.unit)} cannot be converted to "
            f"{heading(wanted.name, wanted.unit)} of the first table. Tables that are fitted "
            "together must hold the same quantities.",
            Place(data.file, data.table.header_line or None if data.table else None),
            advice=Message("If a unit is missing, give it with {}.", Option("units")),
        )
    return column.in_unit(wanted.unit)
