"""Each row's standard uncertainty, and how to say where it comes from."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np

from thermorefit.data.dataset import Dataset
from thermorefit.data.numbers import is_literal
from thermorefit.data.tables.table import Column
from thermorefit.data.units import conversion
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.errors import InputError, concerning
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.prepare.sources import rows_of
from thermorefit.fitting.spec import REST, BlankSigma, Given, Spec
from thermorefit.messages import Message, Option, Text
from thermorefit.uncertain import Array, nominal

_UNWEIGHTED = {
    "absolute": "absolute residuals, all rows alike",
    "relative": "relative residuals, all rows alike",
    "log": "residuals of the logarithm, all rows alike",
}


def weighting(residuals: str, origins: Sequence[tuple[str, str]] = ()) -> str:
    """Say how the rows are weighted. `origins` says where σ comes from, for y and then for x."""
    stated = " and ".join(f"σ({name}): {origin}" for name, origin in origins if origin)
    if not stated:
        return _UNWEIGHTED[residuals]
    if origins[-1][1]:
        return f"orthogonal distances, by {stated}"
    return f"1/σ²{' on the logarithm' * (residuals == 'log')}, by {stated}"


def names_column(given: object) -> bool:
    """Tell the name of a column of σ from a value, a percentage or ``none``."""
    return isinstance(given, str) and given != "none" and not is_literal(given)


def without_partial_margins(data: Dataset, spec: Spec) -> tuple[Spec, list[Diagnosis]]:
    """Do without unusable ± values in the cells, if the spec allows, and say so."""
    warnings: list[Diagnosis] = []
    if spec.blank_sigma is BlankSigma.REFUSE:
        return spec, warnings

    def is_unusable(of: Column, *, in_logs: bool = False) -> bool:
        stated = of.spreads[data.used] > 0
        if not stated.any() or (stated.all() and not in_logs):
            return False
        why = "the residuals are logarithms" if in_logs else "only some of its cells have one"
        summary = f"the ± values of {of.name} are not used as weights, as {why}."
        warnings.append(Diagnosis(WarningKind.UNCERTAINTIES_UNUSED, summary))
        return True

    if not data.sigma and spec.sigma is None and is_unusable(data.y):
        spec = replace(spec, sigma="none")
    in_logs = spec.residuals == "log"
    if not data.sigma_x and spec.sigma_x is None and is_unusable(data.x, in_logs=in_logs):
        spec = replace(spec, sigma_x="none")
    return spec, warnings


def with_sigmas(data: Dataset, spec: Spec, degree: float) -> Dataset:
    """Return the rows with σ of y and of x, each in its variable's unit, or None."""

    def stated(
        of: Column, column: Column | None, given: Given | None, option: Option, bare: float = 1.0
    ) -> Column | None:
        sigma = sigma_of(of, column, given, option, bare)
        in_cells = sigma is not None and column is None and (given is None or names_column(given))
        return None if in_cells and not of.spreads[data.used].any() else sigma

    if isinstance(spec.sigma, Mapping):
        sigma = _of_sources(data, spec.sigma)
    else:
        sigma = stated(data.y, data.sigma, spec.sigma, Option("sigma"))
    sigma_x = stated(data.x, data.sigma_x, spec.sigma_x, Option("sigma_x"), degree)
    return replace(data, sigma=sigma, sigma_x=sigma_x)


def _of_sources(data: Dataset, given: Mapping[str, Given]) -> Column | None:
    """Return each source's own σ. Where that is a column, `data.sigma` holds it already."""
    y, own = data.y, {k: v for k, v in given.items() if k != REST and rows_of(k, data).any()}
    found = {}
    for source, value in {REST: given.get(REST), **own}.items():
        option, column = Option("sigma", item=None if source == REST else source), None
        if names_column(value) and data.sigma:
            column = replace(data.sigma, name=str(value))
        elif names_column(value) and source != REST:
            raise InputError(f"its table has no column '{value}'.", subject=option)
        if sigma := sigma_of(y, column, value, option):
            found[source] = sigma
    if not (merged := _merged(data, found)):
        return None
    for source in dict.fromkeys((data.tables if data.sources is None else data.sources)[data.used]):
        if np.isnan(merged.values[rows_of(source, data)]).all() or own.get(source) == "none":
            raise InputError(
                Message("the source '{source}' has no σ, though others have.", source=source),
                advice=Message(
                    "Give it one with {}, or give all the rest one with {}.",
                    Option("sigma", "S", item=source),
                    Option("sigma", "S"),
                ),
                subject=Option("sigma"),
            )
    origins = [f"{found[source].name} for {source}" for source in own if source in found]
    rest = [f"{found[REST].name}{' for the rest' * bool(origins)}"] if REST in found else []
    return replace(merged, name=", ".join([*origins, *rest]))


def by_source(data: Dataset, columns: Mapping[str, Column | None], stem: str = "") -> Column | None:
    """Join the columns that sources take their σ from. The source `stem` is this whole table."""
    found = {source: in_unit_of(data.y, column) for source, column in columns.items() if column}
    return _merged(data, found | ({REST: found[stem]} if stem in found else {}))


def lacking(name: str, of: Column) -> Column:
    """Return a column of σ in which no row has one."""
    n = len(of.values)
    return Column(name, of.unit, np.full(n, np.nan), np.zeros(n), np.zeros(n))


def _merged(data: Dataset, sigmas: Mapping[str, Column]) -> Column | None:
    merged = lacking("σ", data.y)
    for source in sorted(sigmas, key=lambda source: source != REST):
        rows = rows_of(None if source == REST else source, data)
        merged.values[rows] = sigmas[source].values[rows]
        merged.half_digits[rows] = sigmas[source].half_digits[rows]
    return merged if sigmas else None


def in_unit_of(variable: Column, column: Column) -> Column:
    """Return a column of σ in the unit of its variable."""
    sigma = sigma_of(variable, column, None, Option("sigma"))
    assert sigma
    return replace(sigma, name=column.name)


def sigma_of(
    of: Column, column: Column | None, given: Given | None, option: Option, bare: float = 1.0
) -> Column | None:
    """Return σ of a variable in its unit, NaN where a row has none. Its name says its origin.

    It comes from a `column`, from a value or percentage that is `given`, or else from the ± in
    the variable's own cells.
    """

    def sigma(origin: str, values: float | Array, half_digits: float | Array = 0.0) -> Column:
        zeros = np.zeros(len(of.values))
        return Column(origin, of.unit, values + zeros, half_digits + zeros, zeros)

    if column is not None:
        factor: float | Array
        if column.unit in ("%", "percent") and of.unit != column.unit:
            origin, factor = f"column {column.name}, in %", np.abs(of.values) / 100
        else:
            with concerning(replace(option, value=column.name)):
                factor = conversion(column.unit or of.as_printed.unit, of.unit).factor
            origin = f"column {column.name}"
        return sigma(origin, column.values * factor, _if_varied(column.values, column) * factor)
    if given is None or names_column(given):  # which is then in another block's table alone
        if not of.spreads.any():
            return None
        spreads = np.where(of.spreads > 0, of.spreads, np.nan)
        return sigma(f"the ± values in column {of.name}", spreads, _if_varied(spreads, of))
    if given == "none":
        return None
    if isinstance(given, str) and given.endswith("%"):
        share = _positive(nominal(number(given[:-1], "", option)) / 100, option)
        return sigma(f"{given[:-1].strip()} %", share * np.abs(of.values))
    value = nominal(number(given, of.unit, option, difference=True, bare=bare))
    return sigma(f"{value:g} {of.unit}".strip(), _positive(value, option))


def of_used_rows(
    sigma: Column, of: Column, data: Dataset, option: Option, *, may_be_zero: bool = False
) -> Array:
    """Return σ of the rows that are fitted, and refuse one that has none."""
    values = sigma.values[data.used]
    usable = values >= 0 if may_be_zero else values > 0
    if not usable.all():
        row = int(usable.argmin())
        value, place = values[row], data.rows.place(int(data.used[row]))
        fault = "has no uncertainty" if np.isnan(value) else f"has σ = {value:g}"
        whole: Text = ""
        if option.name == "sigma" and len(data.stems):
            of_table = Option("sigma", "S", item=data.stems[data.used[row]])
            whole = Message(" ({} is for its whole table)", of_table)
        advice = Message(
            "Give it a positive one{}, leave the row out with {}, or do without σ: {}.",
            whole,
            Option("exclude", str(data.lines[row])),
            replace(option, value="none"),
        )
        raise InputError(f"{of.name} {fault} here (σ is from {sigma.name}).", place, advice=advice)
    return values


def _if_varied(sigma: Array, printed: Column) -> float | Array:
    """Return the half digits of σ, unless all rows have one σ, whose rounding moves no fit."""
    stated = sigma[np.isfinite(sigma)]
    return printed.half_digits if len(stated) and np.ptp(stated) else 0.0


def _positive(value: float, option: Option) -> float:
    if value <= 0:
        raise InputError("an uncertainty must be above 0.", subject=option)
    return value
