"""A binary mixture's data set, as one curve against composition for each T and p."""

from collections.abc import Iterator
from dataclasses import replace
from typing import TypedDict

import numpy as np
from chemicals.elements import molecular_weight

from thermorefit.data.tables.table import Table
from thermorefit.data.thermoml.records import DataSet, SetColumn
from thermorefit.errors import InputError
from thermorefit.physics.formula import atoms
from thermorefit.prose import listed
from thermorefit.survey import properties
from thermorefit.survey.journal import SurveyRecord
from thermorefit.survey.measurements import Measurements, at_fixed_conditions
from thermorefit.survey.properties import Property

_FRACTIONS = ("Mole fraction", "Mass fraction", "Volume fraction")
_FLUID = {"Liquid", "Gas", "Air at 1 atmosphere"}
_LEAST_RANGE = 0.5
"""Of the fraction. A dilute solution says nothing of the other pure component."""

_BY_NAME = {
    "Mass density": properties.of_mixture("density of a mixture", 0.05),
    "Viscosity": properties.mixture_viscosity("viscosity of a mixture"),
    "Kinematic viscosity": properties.mixture_viscosity("kinematic viscosity of a mixture"),
    "Speed of sound": properties.of_mixture("speed of sound in a mixture", 0.2),
    "Refractive index (Na D-line)": properties.of_mixture("refractive index of a mixture", 0.05),
    "Molar heat capacity at constant pressure": properties.of_mixture(
        "heat capacity of a mixture", 1.0
    ),
    "Surface tension liquid-gas": properties.of_mixture("surface tension of a mixture", 1.0),
}


def surveyed_name(name: str) -> str:
    """Return our name of a mixture's property; "" if it is not surveyed."""
    return _BY_NAME[name].name if name in _BY_NAME else _excess_name(name)


def _excess_name(name: str) -> str:
    """Return our name of an excess property; "" for any other.

    >>> _excess_name("Excess molar enthalpy (molar enthalpy of mixing)")
    'excess molar enthalpy'
    """
    name = name.partition(" (")[0].lower().replace("gibbs", "Gibbs")
    return name if name.startswith("excess ") else ""


def isotherms(
    record: SurveyRecord, data: DataSet, table: Table
) -> Iterator[Measurements | SurveyRecord]:
    """Yield a curve for each setting of the conditions, and one record for the rows left over."""
    varied = [each for each in data.conditions if len(set(each.values)) > 1]
    x = next((each for each in varied if each.name in _FRACTIONS), None)
    if not (of := _property(data, x)):
        return
    record = replace(record, property=of.name)
    if x is None:
        reason = "it has no mole, mass or volume fraction that varies."
        yield replace(record, n_points=len(table), reason=reason)
        return
    others = [each.symbol for each in data.conditions if each is not x]
    left_over: list[int] = []
    for conditions, rows in at_fixed_conditions(table, others):
        fractions = rows.column(x.symbol).values
        fractions = np.unique(fractions[np.isfinite(fractions)])
        is_wide = _excess_name(of.name) or (len(fractions) and np.ptp(fractions) >= _LEAST_RANGE)
        if len(fractions) <= of.forms[0].distinct or not is_wide:
            left_over += rows.lines
            continue
        conditions = "; ".join(filter(None, [f"x = {_named(x)}", spelled_out(conditions, data)]))
        own = replace(record, conditions=conditions, n_points=len(rows), **_temperatures(rows))
        yield Measurements(own, of, rows, x.symbol, data.measured.symbol)
    if left_over:
        some = f", on {listed(left_over)}" * (len(left_over) < len(table))
        reason = f"too few compositions at one T and p, or too narrow a range of them{some}."
        yield replace(record, n_points=len(left_over), reason=reason)


def spelled_out(conditions: str, data: DataSet) -> str:
    """Say whose fraction or molality each one among the conditions is."""
    names = {each.symbol: _named(each) for each in data.conditions if each.symbol not in ("T", "p")}
    parts = (part.partition(" = ") for part in conditions.split("; "))
    return "; ".join(names.get(name, name) + sign + value for name, sign, value in parts)


def _named(condition: SetColumn) -> str:
    return condition.name.lower() + (f" of {condition.of.name}" if condition.of else "")


class _Temperatures(TypedDict, total=False):
    T_min: float
    T_max: float


def _temperatures(rows: Table) -> _Temperatures:
    T = rows.column("T").values if "T" in rows.names else np.array([np.nan])
    return {"T_min": float(T.min()), "T_max": float(T.max())} if np.isfinite(T).all() else {}


def _property(data: DataSet, x: SetColumn | None) -> Property | None:
    if name := _excess_name(data.measured.name):
        return properties.excess(name)
    if x is None or data.phase != "Liquid" or not set(data.phases) <= _FLUID:
        return None
    if data.measured.name == "Mass density" and (masses := _molar_masses(data, x)):
        return properties.mixture_density(*masses)
    return _BY_NAME.get(data.measured.name)


def _molar_masses(data: DataSet, x: SetColumn) -> list[float]:
    """Return that of the compound whose mole fraction is x, then the other's; or else nothing."""
    if x.name != "Mole fraction" or x.of not in data.components:
        return []
    compounds = sorted(data.components, key=lambda each: each != x.of)
    try:
        masses = [molecular_weight(atoms(each.formula)) for each in compounds]
    except (InputError, ValueError):
        return []
    return [round(mass, 4) for mass in masses]
