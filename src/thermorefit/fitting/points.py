"""The points at which a user asks for a curve: values, grids, and several variables at once."""

import math
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from thermorefit.data.dataset import Dataset
from thermorefit.data.tables.header import parse_header
from thermorefit.data.tables.table import Column
from thermorefit.data.units import conversion
from thermorefit.errors import InputError, concerning, suggest
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.spec import Given
from thermorefit.messages import Option
from thermorefit.uncertain import Array, Number, Numbers, is_uncertain, nominal

Points: TypeAlias = Given | Iterable[Any]
"""Values, each of which may also be a grid, as ``90:150:10``.

In several variables a point is ``"T=300,p=10"`` or ``(300, 10)``. Columns by name serve too.
"""

_MOST = 1_000_000  # points of a grid
_TAKEN = {"x", "y", "stderr", "low", "high", "slope", "slope_stderr", "extrapolated", "line"}
_TAKEN |= {"source", "sigma", "curve", "deviation", "percent", "suspect", "left_out"}


def other_keys(data: Dataset) -> list[str]:
    """Name the further variables in a table of results: as their columns, or else x2, x3."""
    return [f"x{i}" if c.name in _TAKEN else c.name for i, c in enumerate(data.others, 2)]


def values_of(points: Points, unit: str, option: Option) -> Numbers:
    """Return the values of one variable, in `unit`."""
    values = np.atleast_1d(np.asarray(points))
    if values.dtype.kind in "iuf" and values.ndim == 1 and np.isfinite(values).all():
        return values.astype(float)
    found: list[Number] = []
    for point in values.tolist():
        is_grid = isinstance(point, str) and ":" in point
        found += _grid(point, unit, option) if is_grid else [number(point, unit, option)]
    return np.array(found)


def points_of(
    points: Points, columns: Sequence[Column], option: Option
) -> tuple[Numbers, list[Array]]:
    """Return the first column's value at each point, and the plain values of the others."""
    if len(columns) == 1:
        return values_of(points, columns[0].unit, option), []
    if isinstance(points, Mapping | pd.DataFrame):
        first, *others = _by_name(points, columns, option)
    else:
        is_one = isinstance(points, str) or not isinstance(points, Iterable)
        each: list[Any] = [points] if is_one else list(points)  # type: ignore[arg-type]
        if not any(np.ndim(item) or "," in str(item) for item in each):
            each = [each]
        found = [point for item in each for point in _crossed(item, columns, option)]
        first, *others = map(np.array, zip(*found, strict=True))
    if any(map(is_uncertain, others)):
        raise InputError(f"only {columns[0].name} may have an uncertainty.", subject=option)
    return first, others


def _by_name(
    frame: Mapping[str, Points] | pd.DataFrame, columns: Sequence[Column], option: Option
) -> Sequence[Numbers]:
    """Take columns whose labels may give units, as those of a table do."""
    given = {parse_header(str(label)).name: label for label in frame}
    found = []
    for column in columns:
        if column.name not in given:
            raise InputError(
                f"{column.name} is lacking. {suggest(column.name, given)}", subject=option
            )
        header = parse_header(str(given[column.name]))
        unit = header.unit or column.unit
        values = values_of(frame[given[column.name]], unit, option)
        with concerning(option):
            found.append(conversion(unit, column.unit)(values * 10.0**header.exponent))
    if len({len(values) for values in found} - {1}) > 1:
        raise InputError("the variables must have one length, or a single value.", subject=option)
    return np.broadcast_arrays(*found)


def _crossed(
    point: ArrayLike, columns: Sequence[Column], option: Option
) -> Iterable[tuple[Number, ...]]:
    """Return one point, or every combination of the values of its grids."""
    parts = point.split(",") if isinstance(point, str) else list(np.atleast_1d(point).tolist())
    names, given = [column.name for column in columns], dict[str, Given]()
    for name, part in zip(names, parts, strict=False):
        key, equals, value = str(part).partition("=")
        given |= {key.strip(): value} if equals and "(" not in key else {name: part}
    if len(parts) != len(names) or given.keys() != {*names}:
        form = ",".join(f"{name}=..." for name in names)
        raise InputError(f"give each variable a value, as in {form}.", subject=option)
    axes = [values_of(given[column.name], column.unit, option) for column in columns]
    if math.prod(map(len, axes)) > _MOST:
        raise InputError(f"the grids must give fewer than {_MOST} points together.", subject=option)
    return product(*axes)


def _grid(text: str, unit: str, option: Option) -> list[float]:
    if text.count(":") != 2:
        raise InputError(f"write a grid as FIRST:LAST:STEP, not '{text}'.", subject=option)
    *ends, stride = text.split(":")
    first, last = (nominal(number(end, unit, option)) for end in ends)
    step = nominal(number(stride, unit, option, difference=True))
    if not step or not 0 <= (last - first) / step < _MOST:
        raise InputError(
            f"the step of '{text}' must lead from the first value to the last, "
            f"in fewer than {_MOST} points.",
            subject=option,
        )
    return [first + i * step for i in range(math.floor((last - first) / step + 1e-9) + 1)]
