"""Checking a table of published coefficients, which has a row for each group of the data."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from thermorefit.assessment.checking import assess_published
from thermorefit.assessment.groups import Grouping, Groups, assess_each, first_failure
from thermorefit.data.dataset import Dataset
from thermorefit.data.numbers import Printed, parse_number
from thermorefit.data.tables.table import Table
from thermorefit.errors import InputError, Place
from thermorefit.fitting.groups import split
from thermorefit.fitting.prepare import choose_model
from thermorefit.fitting.prepare.columns import columns_named
from thermorefit.fitting.prepare.datasets import joined_text
from thermorefit.fitting.spec import Spec
from thermorefit.messages import Message, Option
from thermorefit.prose import joined
from thermorefit.review.building import Published, require_named_model
from thermorefit.review.verdicts import Verdict, worst


@dataclass(frozen=True)
class CheckedGroups(Groups):
    """The groups that were checked.

    Attributes
    ----------
    without_rows, without_coefficients
        The groups that only the published table has, and those that only the data have.
    unused
        The columns of the published table that name no parameter.
    """

    without_rows: Sequence[str] = ()
    without_coefficients: Sequence[str] = ()
    unused: Sequence[str] = ()

    @property
    def verdict(self) -> Verdict:
        """The worst. A published set that could not be checked needs data."""
        verdicts = [each.review.verdict for each in self.fitted.values() if each.review]
        return worst(
            [*verdicts, Verdict.NEEDS_DATA] if self.without_rows or self.failed else verdicts
        )

    def overall(self) -> dict[str, object]:
        return {
            "verdict": self.verdict.value,
            "without_rows": list(self.without_rows),
            "without_coefficients": list(self.without_coefficients),
            "notes": self.notes,
        }

    @property
    def notes(self) -> list[str]:
        """Say what was not checked."""
        lacks = {
            "The data have no rows for {}.": self.without_rows,
            "The published table has no coefficients for {}.": self.without_coefficients,
            "These columns of the published table were not used: {}.": self.unused,
        }
        return [
            text.format(joined(f"'{k}'" for k in names)) for text, names in lacks.items() if names
        ]


def assess_published_table(
    source: Table | Dataset,
    spec: Spec,
    by: str | Sequence[str],
    table: Table | None,
    common: Published,
) -> CheckedGroups:
    """Check each group against its row of `table`. The `common` numbers hold for every group."""
    if not by or table is None:
        raise InputError(
            Message(
                "{} and {} go together: the column that names each group, and a table with that "
                "column and one for each coefficient.",
                Option("by", "COL"),
                Option("published_table", "FILE"),
            )
        )
    require_named_model(spec)
    groups = {group.name: group for group in split(source, spec, by)}
    keys, model_spec = _key_columns(table, by), next(iter(groups.values())).spec
    columns = _number_columns(table, [*choose_model(model_spec).parameters], keys)
    rows = _rows_by_group(table, keys, [*groups])
    cells = {name: _printed(table, name, of_u) for name, of_u in columns.items()}
    printed = {name: {k: c[row] for k, c in cells.items() if c[row]} for name, row in rows.items()}
    checked, errors = assess_each(
        (group for name, group in groups.items() if printed.get(name)),
        lambda group: assess_published(group.data, group.spec, {**common, **printed[group.name]}),
    )
    if errors and not checked:
        raise first_failure(errors, others_fitted=False)
    if not checked:
        cause = f"no row has coefficients for a group of the data, such as '{next(iter(groups))}'."
        raise InputError(cause, Place(table.file))
    used = {*keys, *columns, *columns.values()}
    return CheckedGroups(
        str(Grouping(by)),
        checked,
        {name: error.whole for name, error in errors.items()},
        without_rows=[k for k in rows if k not in groups and not spec.where],
        without_coefficients=[k for k in groups if k not in checked and k not in errors],
        unused=[header.name for header in table.headers if header.name not in used],
    )


def _key_columns(table: Table, by: str | Sequence[str]) -> list[str]:
    """Return the columns that name the groups: as in the data, or else the first ones."""
    names = [by] if isinstance(by, str) else list(by)
    if all(name in table and not name.isdigit() for name in names):
        return list(columns_named(table, names))
    return [header.name for header in table.headers[: len(names)]]


def _number_columns(
    table: Table, parameters: Sequence[str], keys: Sequence[str]
) -> dict[str, str | None]:
    """Return the columns of printed numbers, each with any column of its uncertainty."""
    names = [header.name for header in table.headers if header.name not in keys]
    found = {
        name: next((u for u in (f"u_{name}", f"u({name})") if u in names), None)
        for name in names
        if name in parameters or "@" in name
    }
    if not found:
        raise InputError(
            f"no column is named for a parameter of the equation: {joined(parameters, 'or')}.",
            Place(table.file),
        )
    return found


def _rows_by_group(table: Table, keys: Sequence[str], groups: Sequence[str]) -> dict[str, int]:
    """Return each group's row. A name may differ from the data's in case, or as 0.50 from 0.5."""

    def plain(text: str) -> str | float:
        return number.value if (number := parse_number(text)) else text.casefold()

    known = {plain(name): name for name in groups}
    rows: dict[str, int] = {}
    for row, text in enumerate(joined_text(table, keys)):
        if (name := text if text in groups else known.get(plain(text), text)) in rows:
            raise InputError(
                f"'{name}' has a second row of coefficients. Keep one for each group.",
                Place(table.file, table.lines[row]),
            )
        rows[name] = row
    return rows


def _printed(table: Table, column: str, of_u: str | None) -> list[str]:
    """Return each cell as --published takes it, with its printed digits; "" if it is empty."""
    margins = table.printed(of_u) if of_u else [None] * len(table)
    unit = table.header(column).unit

    def text(number: Printed, u: Printed | None) -> str:
        margin = f"{Decimal(str(u)).scaleb(-number.exponent):f}" if u and u.value else number.margin
        return f"{number.digits}{f'±{margin}' if margin else ''}e{number.exponent} {unit}".strip()

    cells = zip(table.printed(column), margins, strict=True)
    return [text(number, u) if number else "" for number, u in cells]
