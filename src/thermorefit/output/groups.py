"""The files that ``--export`` and ``--rows`` write for a fit by groups."""

from pathlib import Path

from thermorefit.assessment.groups import Groups
from thermorefit.data.units import heading
from thermorefit.errors import InputError
from thermorefit.files import write_csv, write_json, write_text
from thermorefit.messages import Message, Option
from thermorefit.output.as_json import groups_as_dict
from thermorefit.output.exports import row_table
from thermorefit.output.latex import as_latex


def export(groups: Groups, path: Path, target: str | None = None, coverage: float = 1.0) -> None:
    """Write all of the results as .json, or one table of coefficients as .csv or .tex."""
    if target:
        raise InputError(
            Message("{} takes one curve.", Option("target")),
            advice=Message(
                "Choose a group with {}, in place of {}.", Option("where"), Option("by")
            ),
        )
    if path.suffix.lower() == ".json":
        write_json(path, groups_as_dict(groups))
    elif path.suffix.lower() == ".tex":
        write_text(path, as_latex(groups, coverage))
    else:
        table = groups.coefficients
        header = [groups.by, *(heading(name, groups.units.get(name, "")) for name in table)]
        columns = [map(repr, table[name].tolist()) for name in table]
        write_csv(path, header, zip(table.index, *columns, strict=True))


def export_rows(groups: Groups, path: Path) -> None:
    """Write every row with its deviation from the curve of its own group."""
    tables = {name: row_table(each) for name, each in groups.fitted.items()}
    rows = ([name, *row] for name, (_, rows) in tables.items() for row in rows)
    write_csv(path, [groups.by, *next(iter(tables.values()))[0]], rows)
