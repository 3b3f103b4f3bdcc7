"""The curves that a file holds, be it ThermoML or a table."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np

from thermorefit.data.tables.read import read_table
from thermorefit.data.tables.table import READING, Table
from thermorefit.data.thermoml.export import as_table
from thermorefit.data.thermoml.read import read_thermoml
from thermorefit.data.thermoml.records import DataSet, Skipped
from thermorefit.data.units import is_difference, measures
from thermorefit.messages import FrontEnd, spell
from thermorefit.prose import listed
from thermorefit.survey import mixtures
from thermorefit.survey.journal import SurveyRecord
from thermorefit.survey.measurements import Measurements, at_fixed_conditions, levels
from thermorefit.survey.properties import (
    MELTING_PRESSURE,
    SURFACE_TENSION,
    VAPOR_PRESSURE,
    Property,
    compressed_density,
)
from thermorefit.uncertain import Array

_BY_NAME = {
    "vapor or sublimation pressure": VAPOR_PRESSURE,
    "boiling temperature at pressure p": VAPOR_PRESSURE,
    "boiling temperature": VAPOR_PRESSURE,
    "phase boundary pressure": MELTING_PRESSURE,
    "solid-liquid equilibrium temperature": MELTING_PRESSURE,
    "melting temperature": MELTING_PRESSURE,
    "surface tension liquid-gas": SURFACE_TENSION,
    **{each.name: each for each in (VAPOR_PRESSURE, MELTING_PRESSURE, SURFACE_TENSION)},
}
_DENSITIES = ("mass density", "amount density", "density")
_HIGHEST_VAPOR_PRESSURE = 25.0  # MPa: above the critical pressure of any common fluid
_COMPRESSED = 1.0  # MPa: the least range of pressure that makes a set one of ρ(T, p)
_ONE_ISOTHERM, _ISOTHERMS_APART = 0.2, 2.0  # K


def sources(folder: Path, name: str) -> Iterator[Measurements | SurveyRecord]:
    """Yield each curve in a file, or a record that says why it cannot be fitted."""
    path = folder / name
    return _in_thermoml(path, name) if path.suffix.lower() == ".xml" else _in_table(path, name)


def _in_thermoml(path: Path, name: str) -> Iterator[Measurements | SurveyRecord]:
    report = read_thermoml(path, most_components=2)
    base = SurveyRecord(name, citation=report.citation.reference, doi=report.citation.doi)
    critical = {
        data.components: float(data.measured.values[0])
        for data in report.sets
        if data.measured.name == "Critical temperature" and "presentation" not in data.remarks
    }
    for data in report.sets:
        notes = [f"{label}: {text}." for label, text in data.remarks.items()]
        if data.valueless:
            notes.append(f"Left out, with only a limit or no value: {listed(data.valueless)}.")
        record = replace(
            base, line=data.line, compound=data.compound, phase=data.phase, notes=tuple(notes)
        )
        found = _in_set(record, data, as_table(name, data), critical.get(data.components))
        yield from _if_direct(found, data.remarks.get("presentation"))
    for each in report.skipped:
        if each.kind == "unusable" and (known := _surveyed_name(each)):
            record = replace(base, line=each.line, compound=each.compound, property=known)
            yield replace(record, reason=f"{each.reason}.")


def _surveyed_name(skipped: Skipped) -> str:
    if " + " in skipped.compound:
        return mixtures.surveyed_name(skipped.property)
    known = _BY_NAME.get(skipped.property.lower())
    return known.name if known else ""


def _in_set(
    record: SurveyRecord, data: DataSet, table: Table, Tc: float | None
) -> Iterator[Measurements | SurveyRecord]:
    name = data.measured.name.lower()
    if name in _DENSITIES and _is_compressed(table):
        others = [each.symbol for each in data.conditions if each.symbol not in ("T", "p")]
        for conditions, rows in at_fixed_conditions(table, others):
            own = replace(record, conditions=mixtures.spelled_out(conditions, data))
            yield _density(own, rows, data.measured.symbol)
    elif len(data.components) > 1:
        yield from mixtures.isotherms(record, data, table)
    elif declared := _declared(name, data.phases):
        yield _curve(record, declared, table, Tc, x_is_measured="temperature" in name)


def _in_table(path: Path, name: str) -> Iterator[Measurements | SurveyRecord]:
    table = read_table(path)
    keys = "compound", "phase", "citation", "doi"
    said: dict[str, Any] = {key: table.remarks.get(key, "") for key in keys}
    record = SurveyRecord(name, line=table.header_line or None, **said)
    found = _in_columns(record, table, path.stem)
    return _if_direct(found, table.remarks.get("presentation"))


def _in_columns(
    record: SurveyRecord, table: Table, stem: str
) -> Iterator[Measurements | SurveyRecord]:
    name = table.remarks.get("property", "").lower()
    phases = table.remarks.get("phases in equilibrium", "").split(" + ")
    rho = _first_in(table, "kg/m^3") or _first_in(table, "mol/m^3")
    if declared := _declared(name, phases):
        yield _curve(record, declared, table, x_is_measured="temperature" in name)
    elif rho and name in ("", *_DENSITIES) and _is_compressed(table):
        yield _density(record, table, rho)
    elif name and "from" in table.remarks:
        return  # `import` wrote it, for another property: ThermoML itself would give no record
    elif apparent := _apparent(table, stem):
        note = f"Taken as {apparent.name}. To say otherwise, start the file with '# property: ...'."
        # A table that begins with its pressures is one of boiling or melting temperatures.
        p_first = _first_in(table, "K", "Pa") != _first_in(table, "K")
        p_first &= apparent is not SURFACE_TENSION
        record = replace(record, notes=(*record.notes, note))
        yield _curve(record, apparent, table, x_is_measured=p_first)
    else:
        units = ", ".join(header.unit or "none" for header in table.headers[:10])
        reason = (
            "no pressure or surface tension that varies with T, and no density that varies with "
            f"T and p. The units are: {units}."
        )
        yield replace(
            record,
            n_points=len(table),
            reason=reason,
            notes=tuple(spell(note, FrontEnd.COMMAND) for note in table.notes),
        )


def _if_direct(
    found: Iterator[Measurements | SurveyRecord], presentation: str | None
) -> Iterator[Measurements | SurveyRecord]:
    """Fit no ratio or difference as the property itself. An excess is a difference by nature."""
    for each in found:
        record = each if isinstance(each, SurveyRecord) else each.record
        is_excess = record.property.startswith("excess")
        if presentation and not (is_excess and presentation.startswith("Difference with")):
            yield replace(record, reason="the values are not direct ones.")
        else:
            yield each


def _curve(
    record: SurveyRecord,
    of: Property,
    table: Table,
    Tc: float | None = None,
    *,
    x_is_measured: bool,
) -> Measurements | SurveyRecord:
    record = replace(record, property=of.name, n_points=len(table))
    x, y = _first_in(table, "K"), _first_in(table, "N/m" if of is SURFACE_TENSION else "Pa")
    if not x or not y:
        return replace(record, reason=f"it gives no {of.name if x else 'temperature'}.")
    return Measurements(record, of, table, x, y, Tc=Tc, x_is_measured=x_is_measured)


def _density(record: SurveyRecord, table: Table, y: str) -> Measurements | SurveyRecord:
    x, p, rho = _first_in(table, "K"), _first_in(table, "Pa"), table.column(y).values
    assert x
    of = compressed_density(len(set(levels(_values(table, "K"), _ISOTHERMS_APART))))
    record = replace(record, property=of.name, n_points=len(table))
    # Where the phase is not named, its compressibility tells.
    low, high = np.nanquantile(rho, [0.1, 0.9])
    if not ("liquid" in record.phase.lower() if record.phase else high < 2 * low):
        return replace(record, reason="it is not a liquid, as Tait's equation needs.")
    if not _is_compressed(table):
        return replace(record, reason="too few pressures at this composition.")
    return Measurements(record, of, table, x, y, p)


def _is_compressed(table: Table) -> bool:
    """Tell isotherms or isobars from rows at one pressure, and from a line of two phases."""
    if not (_first_in(table, "K") and _first_in(table, "Pa")):
        return False
    T, p = _values(table, "K"), _values(table, "MPa")
    T, p = T[np.isfinite(T + p)], p[np.isfinite(T + p)]
    if len(np.unique(p)) < 3 or np.ptp(p) < _COMPRESSED:
        return False
    # Along a line of saturation or of melting, p only rises with T, or only falls.
    along = (each[np.lexsort((-each, levels(T, _ONE_ISOTHERM)))] for each in (p, -p))
    return all(np.max(np.maximum.accumulate(each) - each) > np.ptp(p) / 4 for each in along)


def _declared(name: str, phases: Sequence[str]) -> Property | None:
    found = _BY_NAME.get(name)
    if found is MELTING_PRESSURE and any(phases) and "Liquid" not in phases:
        return None  # a boundary between two solids
    return found


def _apparent(table: Table, stem: str) -> Property | None:
    """Tell the property from the units; and which pressure it is, from the file's name or shape."""
    x, y = _first_in(table, "K"), _first_in(table, "Pa")
    if x and _first_in(table, "N/m"):
        return SURFACE_TENSION
    if not x or not y:
        return None
    if re.search("vapou?r|sublim|boil|psat", stem, re.IGNORECASE):
        return VAPOR_PRESSURE
    if re.search("melt|freez", stem, re.IGNORECASE):
        return MELTING_PRESSURE
    T, p = _values(table, "K"), _values(table, "MPa")
    T, p = T[(T > 0) & (p > 0)], p[(T > 0) & (p > 0)]
    if len(T) < 3:
        return VAPOR_PRESSURE
    if 2 * len(np.unique(p)) <= len(p) and len(np.unique(p)) < len(np.unique(T)) / 2:
        return None  # isobars of some other property
    linear, logarithmic = abs(np.corrcoef(T, p)[0, 1]), abs(np.corrcoef(1 / T, np.log(p))[0, 1])
    if len(table.headers) > 2 and not max(linear, logarithmic) > 0.5:
        return None
    melting = np.median(p) > _HIGHEST_VAPOR_PRESSURE or (p.max() > 1 and linear > logarithmic)
    return MELTING_PRESSURE if melting else VAPOR_PRESSURE


def _first_in(table: Table, *units: str) -> str | None:
    """Return the first quantity that one of these units measures, but for any difference."""
    for header in (*table.headers, *table.implied):
        is_tension = header.unit and measures(header.unit, "N/m")  # this sigma is no uncertainty
        is_value = (is_tension or not is_difference(header.name)) and READING not in header.name
        if is_value and header.unit and any(measures(header.unit, unit) for unit in units):
            return header.name
    return None


def _values(table: Table, unit: str) -> Array:
    """Return the first column that measures what `unit` does, in that unit."""
    return table.column(str(_first_in(table, unit))).in_unit(unit).values
