"""The one builder of a dataset, whether its columns come from files, frames or a study's steps."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from thermorefit.data.dataset import Dataset, Rows
from thermorefit.data.selection import EMPTY
from thermorefit.data.tables.table import Column, Table
from thermorefit.fitting.prepare import weights
from thermorefit.fitting.prepare.stacking import stacked
from thermorefit.fitting.spec import BlankSigma, Given, Spec


@dataclass(frozen=True)
class Part:
    """One table's share of a dataset, once a front end has found its columns.

    Attributes
    ----------
    variables
        x, and then any further ones.
    sigma_named
        Returns the column of σ that an option names, or None if this table has none by that name.
    source_columns
        The columns of `table` whose cells name each row's source.
    """

    variables: Sequence[Column]
    y: Column
    rows: Rows
    sigma_named: Callable[[Given | None], Column | None]
    stem: str = ""
    table: Table | None = None
    source_columns: Sequence[str] = ()


def build_dataset(parts: Sequence[Part], spec: Spec) -> Dataset:
    """Give each table its σ and its sources, and put them end to end in the units of the first."""
    datasets = [_dataset(part, spec) for part in parts]
    return datasets[0] if len(parts) == 1 else stacked(datasets, [part.stem for part in parts])


def joined_text(table: Table, names: Sequence[str]) -> Sequence[str]:
    """Return each row's cells in these columns as one text, such as ``Crawford 1968``."""
    if len(names) == 1:
        return table.text(names[0])
    return [" ".join(filter(None, cells)) for cells in zip(*map(table.text, names), strict=True)]


def _dataset(part: Part, spec: Spec) -> Dataset:
    (x, *others), table, rows = part.variables, part.table, part.rows
    if table is not None and part.source_columns:
        present = [name for name in part.source_columns if name in table]
        rows = replace(rows, sources=joined_text(table, present))
    citation = "" if table is None else table.citation
    data = Dataset(x, part.y, rows, tuple(others), table=table, citation=citation)
    sigma_x = part.sigma_named(spec.sigma_x)
    if isinstance(spec.sigma, Mapping):
        by_source = {source: part.sigma_named(given) for source, given in spec.sigma.items()}
        sigma, whole_columns = weights.by_source(data, by_source, part.stem), [sigma_x]
    else:
        sigma = part.sigma_named(spec.sigma)
        whole_columns = [sigma, sigma_x]
    if spec.blank_sigma is BlankSigma.OMIT:
        for column in filter(None, whole_columns):
            blank = np.flatnonzero(np.isnan(column.values)).tolist()
            rows = rows.excluding(dict.fromkeys(blank, EMPTY))
    return replace(data, rows=rows, sigma=sigma, sigma_x=sigma_x)
