"""A result as DataFrames. That of the rows lines up with the caller's own."""

from collections.abc import Iterator, Mapping, Sequence, Sized
from dataclasses import dataclass, field, replace
from os import PathLike

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike, NDArray

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.data.stack import Stack
from thermorefit.data.tables.header import parse_header
from thermorefit.data.tables.table import Column, Table
from thermorefit.data.units import conversion, heading
from thermorefit.fitting.deviations import by_row
from thermorefit.fitting.points import other_keys
from thermorefit.output.as_json import parameters

_FOR_ABSENT_ROWS = {"suspect": False, "left_out": "in no fit"}


@dataclass(frozen=True)
class Origin:
    """What a table forgets of the data that it was made from.

    Attributes
    ----------
    indexes
        That of each table in memory, and None for a file. One table alone has the name "".
    labels
        Those of the first table's columns.
    """

    indexes: Mapping[str, pd.Index | None] = field(default_factory=lambda: {"": None})
    labels: Sequence[str] = ()

    @classmethod
    def of(cls, table: Table, data: object, options: Mapping[str, object]) -> "Origin":
        """Take them from the arguments that `table` was read from."""
        arrays = [options.get(role) for role in "xy"]
        if isinstance(data, list | tuple | Mapping):
            parts = list(data.values() if isinstance(data, Mapping) else data)
            if all(isinstance(part, str | PathLike | pd.DataFrame) for part in parts) and parts:
                stems = table.stems if isinstance(table, Stack) else [""]
                indexes = (part.index if isinstance(part, pd.DataFrame) else None for part in parts)
                return cls(dict(zip(stems, indexes, strict=True)), _labels(parts[0]))
        names = [array.name for array in arrays if isinstance(array, pd.Series)]
        return cls({"": _index(table, data, arrays)}, [*_labels(data), *map(str, names)])

    def label(self, column: Column) -> str:
        """Return the caller's label, unless it has a factor that the numbers no longer have."""
        for label in self.labels:
            header = parse_header(label)
            if header.name == column.name and header.unit in ("", column.unit):
                return heading(column.name, column.unit) if header.exponent else label
        return heading(column.name, column.unit)

    def aligned(self, frame: pd.DataFrame, *, whole: bool) -> pd.DataFrame:
        """Replace an index of tables and lines by the caller's. `whole` adds the absent rows."""
        parts = {}
        for stem, index in self.indexes.items():
            part = frame[frame.index.get_level_values(0) == stem].droplevel(0)
            if index is None:
                parts[stem] = part.sort_index(kind="stable")
            elif whole:
                part = part.reindex(range(1, len(index) + 1)).fillna(_FOR_ABSENT_ROWS)
                parts[stem] = part.astype({"suspect": bool}).set_axis(index)
            else:
                parts[stem] = part.set_axis(index[part.index - 1])
        return parts[""] if "" in parts else pd.concat(parts)


A_FILE = Origin()


def _index(table: Table, data: object, arrays: list[object]) -> pd.Index | None:
    if isinstance(data, str | PathLike):
        return None
    columns = list(data.values()) if isinstance(data, Mapping) else [data] * (data is not None)
    given = [*columns, *arrays]
    labelled = [each for each in given if isinstance(each, pd.DataFrame | pd.Series)]
    if labelled:
        return labelled[0].index
    return pd.RangeIndex(len(given[0]) if isinstance(given[0], Sized) else table.lines[-1])


def _labels(data: object) -> list[str]:
    labels = data if isinstance(data, Mapping | pd.DataFrame) else ()
    return [label for label in labels if isinstance(label, str)]


def deviations(assessment: Assessment, origin: Origin) -> pd.DataFrame:
    """Return every row with the curve and its deviation, in the units of the table."""
    data = assessment.problem.data
    stems = data.stems if len(data.stems) else [""] * len(data)
    index = pd.MultiIndex.from_arrays([stems, data.rows.lines], names=[None, "line"])
    columns: dict[str, NDArray[np.generic]] = {}
    for label, values in _columns(assessment, origin):
        while label in columns:  # the caller's y may be called curve
            label += "_"
        columns[label] = np.asarray(values)
    return pd.DataFrame(columns, index=index)


def _columns(assessment: Assessment, origin: Origin) -> Iterator[tuple[str, ArrayLike]]:
    problem, rows = assessment.problem, assessment.rows
    data, y = problem.data, problem.data.y.as_printed
    kinds = {each.kind for each in problem.adjustments.values()}
    adjusted = {"x": "shift" in kinds, "y": bool(kinds - {"shift"})}
    for key, column in zip(["x", *other_keys(data), "y"], (*data.variables, data.y), strict=True):
        own = column.as_printed
        yield origin.label(own), own.values
        if adjusted.get(key):
            back = conversion(column.unit, own.unit)
            yield heading(f"adjusted_{own.name}", own.unit), back(rows[key].to_numpy())
    back = conversion(data.y.unit, y.unit)
    if rows.sigma.notna().any():
        yield heading(f"u_{y.name}", y.unit), rows.sigma * back.factor
    curves = {"": rows}
    if printed := assessment.printed:
        fit = assessment.fit
        curves["published_"] = by_row(
            replace(fit, values=fit.values | dict(printed)), (), problem.direct
        )
    for whose, each in curves.items():
        yield heading(f"{whose}curve", y.unit), back(each.curve.to_numpy())
        yield heading(f"{whose}deviation", y.unit), each.deviation * back.factor
        yield f"{whose}relative_deviation/%", each.percent
    if data.sources is not None:
        yield "source", rows.source
    yield from (("suspect", rows.suspect), ("left_out", rows.left_out))


def coefficients(result: Assessment | Groups) -> pd.DataFrame:
    """Return a row for each parameter, with any published value in the same unit.

    Groups have a row each, with any verdict.
    """
    if isinstance(result, Groups):
        verdicts = {
            k: each.review.verdict.value for k, each in result.fitted.items() if each.review
        }
        return result.coefficients.assign(**{"verdict": pd.Series(verdicts)} if verdicts else {})
    frame = pd.DataFrame.from_dict(parameters(result), orient="index").rename_axis("parameter")
    if result.case:
        printed = result.case.printed.values
        frame.insert(0, "published", [printed.get(name, np.nan) for name in frame.index])
    return frame
