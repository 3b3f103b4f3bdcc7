"""The table of a curve's integral, as the second block of a problem."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from thermorefit.data.dataset import Dataset
from thermorefit.data.tables.table import Table
from thermorefit.data.units import conversion, grouped, heading, measures
from thermorefit.errors import InputError, Place
from thermorefit.fitting.integral import Integral
from thermorefit.fitting.prepare.columns import counterpart, dataset_of
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.prepare.roles import is_column
from thermorefit.fitting.prepare.stacking import converted
from thermorefit.fitting.spec import REST, Given, Spec
from thermorefit.messages import Message, Option
from thermorefit.models import Model, get_model
from thermorefit.uncertain import nominal, uncertainty


def dataset_beside(first: Dataset, spec: Spec) -> Dataset | None:
    """Return the integral's rows, if the spec has any, with x in the unit of the `first` table."""
    source = spec.integral
    if (source is None) != (spec.integral_from is None):
        raise InputError(
            Message(
                "{} and {} go together: the table of integrals, and the x at which each of them "
                "starts.",
                Option("integral", "FILE"),
                Option("integral_from", "X0"),
            )
        )
    if source is None:
        return None
    if first.others:
        raise InputError(Message("{} needs an equation in one variable.", Option("integral")))
    if isinstance(source, Table):
        stem = Path(source.file).stem
        own = Spec("line", counterpart(first.x, source), sigma=sigma_for(source, stem, spec))
        source = replace(dataset_of(source, get_model("line"), own), stems=[stem] * len(source))
    assert isinstance(source, Dataset)
    if source.stems[0] in first.tables:
        raise InputError(
            f"the table needs a name other than '{source.stems[0]}'.", subject=Option("integral")
        )
    return replace(source, x=converted(source.x, first.x, source))


def sigma_for(table: Table | None, stem: str, spec: Spec) -> Given | None:
    """Return what ``--sigma`` says of the integral. A bare value is for the first table alone."""
    given = spec.sigma
    if isinstance(given, Mapping):
        if stem in given:
            return given[stem]
        given = given.get(REST)
    if isinstance(given, str) and (given == "none" or given.endswith("%")):
        return given
    return given if table is not None and is_column(table, given) else None


def integral_of(model: Model, first: Dataset, second: Dataset, spec: Spec) -> Integral:
    """Return the model of the `second` table, in that table's unit."""
    assert spec.integral_from is not None
    start = number(spec.integral_from, first.x.unit, Option("integral_from"))
    if uncertainty(start):
        raise InputError(
            Message("{} is taken as exact.", Option("integral_from")),
            advice="Drop its uncertainty.",
        )
    x = second.x.values[second.used]
    if (x == nominal(start)).all():
        raise InputError("every integral ends where it starts.", Place(second.file))
    return Integral(model, nominal(start), (x.min(), x.max()), _factor(first, second))


def _factor(first: Dataset, second: Dataset) -> float:
    """Return the product of the units of x and y, in the unit of the integral."""
    x, y, own = first.x.unit, first.y.unit, second.y
    if not (x and y) and not own.unit:
        return 1.0
    product = "*".join(grouped(unit) for unit in (y, x) if unit)
    if not own.unit or not measures(product, own.unit):
        raise InputError(
            f"its column {heading(own.name, own.unit)} cannot be the integral of "
            f"{heading(first.y.name, y)} over {heading(first.x.name, x)}, as their dimensions "
            "differ.",
            Place(second.file),
            advice=Message("If a unit is lacking, give it with {}.", Option("units")),
        )
    return conversion(product, own.unit).factor
