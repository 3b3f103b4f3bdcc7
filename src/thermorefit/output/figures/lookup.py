"""Finding what a figure names among a study's saved results."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from thermorefit.assessment.record import SavedCurve
from thermorefit.data.units import conversion
from thermorefit.errors import InputError, suggest
from thermorefit.study.saved import SavedStudy
from thermorefit.uncertain import Array


class NotComputedError(Exception):
    """What is named rests on a table that is empty. The figure goes on without it."""


@dataclass(frozen=True)
class Numbers:
    """One number or a series. `u` is the standard uncertainty, or the ± of a printed value."""

    values: Array
    u: Array
    keys: list[str] = field(default_factory=lambda: [""])
    excluded: list[str] = field(default_factory=lambda: [""])
    synthetic: Sequence[str] = field(default_factory=list)

    def on(self, keys: list[str]) -> "Numbers":
        """Return the values for other rows, matched by key."""
        if keys == self.keys:
            return self
        index = {key: i for i, key in enumerate(self.keys)}
        rows = [index.get(key, index.get("", -1)) for key in keys]
        values, u = (np.append(array, np.nan)[rows] for array in (self.values, self.u))
        return Numbers(values, u, keys, [[*self.excluded, ""][i] for i in rows], self.synthetic)


def numbers(saved: SavedStudy, name: str, unit: str, *, printed: bool = False) -> Numbers:
    """Return a value or a series in `unit`. With `printed`, the paper's value where it has one."""
    stated = [*saved.claims, *saved.set_aside] if printed else []
    claims = [claim for claim in stated if claim.of == name and "@" not in claim.claim]
    if claims:
        convert = conversion(claims[0].unit, unit)
        value = np.array([float(claims[0].published)])
        return Numbers(convert(value), np.array([claims[0].margin * convert.factor]))
    if one := saved.values.get(name):
        convert = conversion(one.unit, unit)
        u = np.array([one.u * convert.factor])
        return Numbers(convert(np.array([one.value])), u, synthetic=one.synthetic)
    if many := saved.series.get(name):
        convert = conversion(many.unit, unit)
        values, u = np.array(many.values, dtype=float), np.array(many.u, dtype=float)
        return Numbers(
            convert(values), u * convert.factor, many.keys, many.excluded, many.synthetic
        )
    raise absent(saved, name, "value or column", [*saved.values, *saved.series])


def curve(saved: SavedStudy, name: str) -> SavedCurve:
    """Return a curve by name."""
    if name not in saved.curves:
        raise absent(saved, name, "curve", list(saved.curves))
    return saved.curves[name]


def is_real(saved: SavedStudy, names: list[str]) -> bool:
    """Tell whether these results rest on real data, and on all the tables that they ask for."""
    results = {**saved.values, **saved.series, **saved.curves}
    return not any(results[name].marks for name in names if name in results)


def absent(saved: SavedStudy, name: str, what: str, known: list[str]) -> Exception:
    """Return the exception for a name that has no result: for lack of data, or by mistake."""
    owners = name.split(".")
    empty = any(owner in saved.tables and not saved.tables[owner].n_rows for owner in owners)
    if empty or owners[0] in saved.skipped:
        return NotComputedError(name)
    return InputError(f"there is no {what} '{name}' to draw. {suggest(name, known)}")
