"""The results of a study that extends another: what moved, and which verdicts still apply."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from thermorefit.assessment.record import SavedCurve
from thermorefit.data.units import conversion
from thermorefit.errors import InputError
from thermorefit.study.ingest import ingest
from thermorefit.study.inheritance import changed
from thermorefit.study.loading import Study
from thermorefit.study.refit import refit
from thermorefit.study.saved import SavedChange, SavedSeries, SavedStudy, SavedValue


def against_original(study: Study, saved: SavedStudy) -> SavedStudy:
    """Set a study's results beside those of the study that it extends, if it extends one."""
    if (base := study.original) is None:
        return saved
    original = refit(base, ingest(base))
    # A paper's numbers rest on its own inputs. To judge them on others would accuse it falsely.
    other = _not_the_papers(study)
    own = {name for name, claim in study.node["claims"].items().items() if study.owns(claim)}
    own_subjects = {study.spec.claims[name].of or name for name in own}
    applies = [
        claim.of in own_subjects or claim.of.partition(".")[0] not in other
        for claim in saved.claims
    ]
    judged = list(zip(saved.claims, applies, strict=True))
    unjudged = {"verdict": "", "note": ""}
    checked = {claim.of.rpartition(".")[0] for claim, kept in judged if kept}
    return saved.model_copy(
        update={
            "extends": base.name,
            "changes": sorted(_changes(original, saved), key=lambda c: -abs(c.moved or 0)),
            "claims": [claim for claim, kept in judged if kept],
            "set_aside": [claim.model_copy(update=unjudged) for claim, kept in judged if not kept],
            "curves": {
                name: curve if name in checked else _unjudged(curve, original.curves.get(name))
                for name, curve in saved.curves.items()
            },
            "warnings": [*_inherited_corrections(study), *saved.warnings],
        }
    )


def _not_the_papers(study: Study) -> frozenset[str]:
    if study.original is None:
        return frozenset()
    return changed(study.original.node, study.node) | _not_the_papers(study.original)


def _unjudged(curve: SavedCurve, original: SavedCurve | None) -> SavedCurve:
    """Drop the diagnoses, and keep the printed curve as the paper has it, fixed values and all."""

    def form(c: SavedCurve) -> tuple[object, ...]:
        return c.equation, c.x_unit, c.y_unit, c.fit and c.fit.x_name

    printed = original.printed if original and form(original) == form(curve) else None
    fit = curve.fit and replace(curve.fit, diagnoses=())
    return replace(curve, fit=fit, printed=printed)


def _inherited_corrections(study: Study) -> Iterator[str]:
    for name, node in study.node["corrections"].items().items():
        table = str(node["table"].content)
        mine = study.owns(study.node["tables"][table]["file"])
        if mine and not study.owns(node) and study.spec.tables[table].provenance == "measured":
            yield (
                f"{name}: inherited-correction: it also applies to your table {table}. "
                f"To leave it out, add 'without: corrections.{name}'."
            )


def _changes(original: SavedStudy, saved: SavedStudy) -> Iterator[SavedChange]:
    for name in {**original.values, **saved.values}:
        for change in _change(name, original.values.get(name), saved.values.get(name)):
            # A fit makes its rms least, so to first order nothing moves it, and it has no real u.
            yield change.model_copy(update={"moved": None}) if name.endswith(".rms") else change
    for name, series in saved.series.items():
        if before := original.series.get(name):
            cells = (c for pair in _cells(name, before, series) for c in _change(*pair))
            yield from sorted(cells, key=_size)[-1:]  # the row that moved most stands for the rest


def _size(change: SavedChange) -> tuple[float, float]:
    return abs(change.moved or 0), abs((change.value or 0) - (change.original or 0))


def _cells(
    name: str, before: SavedSeries, after: SavedSeries
) -> Iterator[tuple[str, SavedValue, SavedValue]]:
    def cells(series: SavedSeries) -> dict[str, SavedValue]:
        rows = zip(series.keys, series.values, series.u, strict=True)
        return {
            key: SavedValue(value=value, u=u or 0, unit=series.unit, synthetic=series.synthetic)
            for key, value, u in rows
            if value is not None
        }

    old = cells(before)
    return ((f"{name}@{key}", old[key], new) for key, new in cells(after).items() if key in old)


def _change(name: str, old: SavedValue | None, new: SavedValue | None) -> Iterator[SavedChange]:
    moved = None
    if old and new:
        try:
            convert = conversion(old.unit, new.unit)
        except InputError:  # the name now stands for something else
            old = None
        else:
            old = replace(old, value=convert(old.value), u=old.u * convert.factor)
            if np.allclose([old.value, old.u], [new.value, new.u], rtol=1e-9, atol=0):
                return
            moved = (new.value - old.value) / u if (u := old.u or new.u) else None
    if either := new or old:
        yield SavedChange(
            name=name,
            original=old.value if old else None,
            original_u=old.u if old else None,
            value=new.value if new else None,
            u=new.u if new else None,
            unit=either.unit,
            moved=moved,
            synthetic=new.synthetic if new else [],
            original_synthetic=old.synthetic if old else [],
        )
