"""Linear least squares for starting values, and the values to scan for a nonlinear parameter."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from thermorefit.models.base import Values
from thermorefit.uncertain import Array


def solve_linear(
    terms: Mapping[str, float | Array], target: Array, fixed: Values
) -> dict[str, Any]:
    """Solve Σ coefficient × term = target for the coefficients that are not fixed.

    If the terms have a row for each of several trials, each coefficient is a column.
    """
    known = {name: fixed[name] for name in terms if name in fixed}
    free = [name for name in terms if name not in fixed]
    rest = target - sum(value * terms[name] for name, value in known.items())
    table = np.stack(np.broadcast_arrays(*(terms[name] for name in free), rest), axis=-1)
    # A row with no logarithm says nothing about a start. The fit itself still takes it.
    table = np.where(np.isfinite(table).all(axis=-1, keepdims=True), table, 0.0)
    scale = np.abs(table[..., :-1]).max(axis=-2, keepdims=True, initial=1e-300)
    matrix, rest = table[..., :-1] / scale, table[..., -1:]
    if table.ndim == 2:
        solution = (np.linalg.lstsq(matrix, rest)[0].T / scale)[0].tolist()
    else:
        solution = (np.linalg.pinv(matrix) @ rest / scale.mT).swapaxes(0, 1)
    return known | dict(zip(free, solution, strict=True))


def offsets(x: Array) -> Array:
    """Return values of c for which x + c is positive, from barely so to far beyond the data."""
    return np.asarray((np.ptp(x) or 1.0) * np.geomspace(1e-3, 1e3, 31) - x.min())
