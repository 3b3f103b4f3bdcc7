"""The blocks of a joint fit: each property's rows, its options, and its model."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from thermorefit.data.dataset import Dataset
from thermorefit.data.selection import lines_of
from thermorefit.data.tables.table import Table
from thermorefit.data.units import conversion, grouped, heading, measures
from thermorefit.errors import InputError, Place
from thermorefit.fitting.prepare.columns import counterpart, dataset_of
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.prepare.roles import is_column
from thermorefit.fitting.prepare.sources import named
from thermorefit.fitting.prepare.stacking import converted
from thermorefit.fitting.spec import REST, BlockSpec, Given, Spec
from thermorefit.messages import Message, Option
from thermorefit.models import Model, get_model
from thermorefit.models.derived.integral import Integral
from thermorefit.models.derived.two_phase import TwoPhaseHeatCapacity
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import nominal, uncertainty


def datasets_of(spec: Spec, values: Dataset) -> list[Dataset]:
    """Return the rows of each of the spec's blocks, with x in the unit of the curve's `values`."""
    found, stems = [], set(values.tables) if spec.blocks else set()
    for request in spec.blocks:
        option, data = Option(request.kind), request.table
        if values.others:
            raise InputError(Message("{} needs an equation in one variable.", option))
        if isinstance(data, Table):
            stem, x = Path(data.file).stem, counterpart(values.x, data)
            own = Spec("line", x, sigma=sigma_for(data, stem, spec), blank_sigma=spec.blank_sigma)
            data = replace(dataset_of(data, get_model("line"), own), stems=[stem] * len(data))
        assert isinstance(data, Dataset)
        if data.stems[0] in stems:
            raise InputError(
                f"the table needs a name other than '{data.stems[0]}'.", subject=option
            )
        stems.add(data.stems[0])
        found.append(replace(data, x=converted(data.x, values.x, data)))
    return found


def spec_for(request: BlockSpec, data: Dataset, spec: Spec, datasets: Sequence[Dataset]) -> Spec:
    """Return the options that apply to one block.

    Those that name no table are for the curve's own values, but for a σ in percent or by column.
    """
    if not spec.blocks:
        return spec
    lines = lines_of(spec.exclude)
    if request.kind is PropertyKind.VALUE:
        others = {each.stems[0] for each in datasets if each is not data}
        return replace(spec, exclude=[line for line in lines if _stem_of(line) not in others])
    stem = data.stems[0]
    if stem in named(spec.shift):
        cause = "{} is for the curve's own table. The {}'s takes an offset or scale."
        raise InputError(Message(cause, Option("shift"), request.kind))
    return Spec(
        spec.model,
        residuals=spec.residuals,
        sigma=sigma_for(data.table, stem, spec),
        sigma_x="none",
        offset=spec.offset if isinstance(spec.offset, Mapping) else None,
        scale=spec.scale if isinstance(spec.scale, Mapping) else None,
        exclude=[line for line in lines if _stem_of(line) == stem],
        blank_sigma=spec.blank_sigma,
    )


def _stem_of(line: int | str) -> str:
    return str(line).rpartition(":")[0]


def sigma_for(table: Table | None, stem: str, spec: Spec) -> Given | None:
    """Return what ``--sigma`` says of a property's table. A bare value is not for it."""
    given = spec.sigma
    if isinstance(given, Mapping):
        if stem in given:
            return given[stem]
        given = given.get(REST)
    if isinstance(given, str) and (given == "none" or given.endswith("%")):
        return given
    return given if table is not None and is_column(table, given) else None


def model_for(request: BlockSpec, curve: Model, values: Dataset, data: Dataset) -> Model:
    """Return what gives a block's y from the curve. `values` has the curve's own units."""
    match request.kind:
        case PropertyKind.VALUE:
            return curve
        case PropertyKind.INTEGRAL:
            return _integral(request, curve, values, data)
        case PropertyKind.TWO_PHASE:
            return TwoPhaseHeatCapacity(curve, get_model(request.equation))


def _integral(request: BlockSpec, model: Model, values: Dataset, data: Dataset) -> Integral:
    assert request.start is not None
    start = number(request.start, values.x.unit, Option("integral_from"))
    if uncertainty(start):
        raise InputError(
            Message("{} is taken as exact.", Option("integral_from")),
            advice="Drop its uncertainty.",
        )
    x = data.x.values[data.used]
    if (x == nominal(start)).all():
        raise InputError("every integral ends where it starts.", Place(data.file))
    return Integral(model, nominal(start), (x.min(), x.max()), _factor(values, data))


def _factor(values: Dataset, data: Dataset) -> float:
    """Return the product of the units of x and y, in the unit of the integral."""
    x, y, own = values.x.unit, values.y.unit, data.y
    if not (x and y) and not own.unit:
        return 1.0
    product = "*".join(grouped(unit) for unit in (y, x) if unit)
    if not own.unit or not measures(product, own.unit):
        raise InputError(
            f"its column {heading(own.name, own.unit)} cannot be the integral of "
            f"{heading(values.y.name, y)} over {heading(values.x.name, x)}, as their dimensions "
            "differ.",
            Place(data.file),
            advice=Message("If a unit is lacking, give it with {}.", Option("units")),
        )
    return conversion(product, own.unit).factor
