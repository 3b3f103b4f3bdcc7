"""How a review names the rows and the numbers of a fit."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from thermorefit.data.tables.table import Column
from thermorefit.data.units import conversion, quotient
from thermorefit.digits import amount
from thermorefit.fitting.block import Block
from thermorefit.fitting.problem import Problem
from thermorefit.prose import joined

_MOST_NAMED = 8


@dataclass(frozen=True)
class Labels:
    """The names and units of a problem's variables and rows, for messages."""

    problem: Problem = field(repr=False)

    @property
    def x(self) -> str:
        return self.problem.data.x.name

    @property
    def y(self) -> str:
        return self.problem.data.y.name

    @property
    def x_unit(self) -> str:
        return self.problem.data.x.unit

    @property
    def y_unit(self) -> str:
        return self.problem.data.y.unit

    @property
    def slope_unit(self) -> str:
        return quotient(self.y_unit, self.x_unit)

    def unit(self, parameter: str) -> str:
        return self.problem.unit(parameter)

    def at(self, x: float) -> str:
        """Write a value of x as the table would."""
        shown = self.problem.data.x.as_printed
        return f"{self.x} = {amount(conversion(self.x_unit, shown.unit)(x), shown.unit, 8)}"

    def table(self, block: Block) -> str:
        """Name one table of a joint fit, by what it holds."""
        data = block.dataset
        is_one_file = data.table is not None and len(set(data.stems)) == 1
        return f"{data.y.name} in {data.stems[0]}" if is_one_file else data.y.name

    def y_column(self, row: int) -> Column:
        """Return the column that has a row's y. Each block has its own."""
        return self.problem.locate(row)[0].dataset.y

    def row(self, row: int) -> str:
        """Name a row by its key or its line, and by where it lies."""
        block, place = self.problem.locate(row)
        data, line, name = block.dataset, self.problem.lines[row], self.problem.row_name(row)
        if len(data.rows.keys) and block is self.problem.direct:
            key = data.rows.keys[data.used[place]]
            return f"the row {key}" if line is None else f"the row {key} ({name})"
        where = [self.at(self.problem.xs[row])]
        for column in data.others if block is self.problem.direct else ():
            value = amount(column.values[data.used[place]], column.unit, 8)
            where.append(f"{column.name} = {value}")
        if line is None:
            return f"the row at {', '.join(where)}"
        name = f"the row {name}" if isinstance(line, str) else name
        return f"{name} ({', '.join(where)})"

    def rows(self, rows: Sequence[int]) -> str:
        names = [self.row(row) for row in rows[:_MOST_NAMED]]
        if len(rows) > _MOST_NAMED:
            names.append(f"{len(rows) - _MOST_NAMED} more rows")
        return joined(names)
