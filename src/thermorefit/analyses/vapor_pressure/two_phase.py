"""The simultaneous fit to vapor pressures and two-phase heat capacities (NIPER-659, Eqs. 8–10)."""

from dataclasses import replace
from typing import Literal

import numpy as np

from thermorefit.analyses.context import ColumnReference, Context, Reference, warn_outside
from thermorefit.analyses.fits import dataset_of_series, report_fit
from thermorefit.analyses.inputs import (
    ENTROPY,
    common_error,
    fraction,
    positive_series,
    require,
    temperatures,
)
from thermorefit.analyses.results import Correlation, Series
from thermorefit.assessment.fitting import Assessment, assess
from thermorefit.data.units import conversion
from thermorefit.data.yaml import BaseSettings
from thermorefit.fitting.spec import REST, BlockSpec
from thermorefit.models import get_model
from thermorefit.models.derived.two_phase import CURVATURE, STEP, TwoPhaseHeatCapacity
from thermorefit.physics.constants import REFERENCE_TEMPERATURE
from thermorefit.physics.heat_capacity import expansion_heat_capacity, two_phase_heat_capacity
from thermorefit.properties import PropertyKind
from thermorefit.uncertain import Array, nominal

_FILLING = 1e3, 2.5e7  # g/m³


class TwoPhase(BaseSettings):
    """Heat capacities of liquid and vapor in sealed cells."""

    table: str
    """With the columns ``T``, ``C`` (per mole), ``m`` (the filling's mass) and ``V`` (the cell's
    volume at 298.15 K)."""
    molar_mass: Reference
    precision: Reference
    """The relative standard uncertainty of each heat capacity, which weights it."""
    accuracy: Reference | None = None
    """The relative standard uncertainty that is common to all of them."""
    expansion: Reference | None = None
    """The cell's coefficient of cubic expansion. Without it the cell is rigid."""
    model: Literal["tau-quadratic", "tau-cubic"] = "tau-quadratic"
    """The form of μ″."""


def fit_together(settings: TwoPhase, pressures: Correlation, ctx: Context) -> Correlation:
    """Refit the Wagner curve along with the heat capacities. Report μ″, and return the former."""
    assert pressures.assessment
    assert pressures.assessment.request
    alone, request = pressures.assessment.fit, pressures.assessment.request
    T = positive_series(ctx, f"{settings.table}.T", "K")
    C = positive_series(ctx, f"{settings.table}.C", ENTROPY)
    C = replace(C, values=C.values * common_error(ctx, settings.accuracy, "two-phase accuracy"))
    sigma = fraction(ctx, settings.precision) * nominal(C.values)
    cells, kelvin = _cells(settings, T, pressures, ctx), nominal(T.values)
    further = [Series(values, "", T.rows) for values in cells.values()]
    model = TwoPhaseHeatCapacity(pressures.curve.model, get_model(settings.model))
    table = dataset_of_series(
        model, [T, *further], replace(C, symbol="C"), Series(sigma, ENTROPY, T.rows)
    )
    block = BlockSpec(
        PropertyKind.TWO_PHASE,
        replace(table, stems=[settings.table] * len(table)),
        equation=settings.model,
    )
    # Quantities so unlike can be fitted together only by their σ, so no other method is assumed.
    spec = replace(request.spec, blocks=[block], assumed=False)
    if alone.problem.sigma is None:  # the pressures then count by their own scatter
        spec = replace(spec, sigma={REST: f"{100 * alone.scale!r}%", settings.table: "σ"})
    together = assess(request.source, spec, label=f"scatter of {ctx.name}")
    joint = together.fit

    implied = (model.of_vapor(kelvin, joint.values | cells) - C.values) / kelvin
    mu, u_mu = Series(implied, CURVATURE, T.rows, "μ″"), Series(sigma / kelvin, CURVATURE, T.rows)
    fixed = {"Tc": alone.problem.fixed["Tc"]}
    separate = report_fit(ctx, "mu", settings.model, T, mu, u_mu, fixed=fixed)
    assert separate.assessment
    ctx.report("mu", Correlation.of(_as_part_of(together, separate.assessment)))
    _report_fillings(settings, mu, ctx)
    return Correlation.of(_as_part_of(together, pressures.assessment))


def _as_part_of(together: Assessment, alone: Assessment) -> Assessment:
    """Return one equation beside its own table, with the solution of the joint fit."""
    return Assessment(alone.fit.within(together.fit), request=alone.request, joint=together.request)


def _cells(settings: TwoPhase, T: Series, pressures: Correlation, ctx: Context) -> dict[str, Array]:
    kelvin, Tc = nominal(T.values), pressures.curve.values["Tc"]
    require(T, kelvin < Tc - STEP, f"T is not below Tc = {Tc:g} K, so there are not two phases.")
    mass = nominal(positive_series(ctx, f"{settings.table}.m", "g").values)
    volume = nominal(positive_series(ctx, f"{settings.table}.V", "m^3").values)
    filled = (mass / volume > _FILLING[0]) & (mass / volume < _FILLING[1])
    require(T, filled, "m/V is not that of a cell with liquid in it. Check their units.")
    moles = mass / nominal(ctx.positive(settings.molar_mass, "g/mol"))
    V = volume / moles * conversion(pressures.y_unit, "Pa").factor
    dV = V * (nominal(ctx.value(settings.expansion, "1/K")) if settings.expansion else 0.0)
    return {"V": V + dV * (kelvin - REFERENCE_TEMPERATURE), "dV": dV}


def _report_fillings(settings: TwoPhase, observed: Series, ctx: Context) -> None:
    masses = ctx.table(settings.table).text("m")
    for number, mass in enumerate(dict.fromkeys(masses), start=1):
        rows = [row for row, cell in enumerate(masses) if cell == mass]
        part = replace(observed, values=observed.values[rows], rows=observed.rows.take(rows))
        ctx.report(f"filling{number}.mu", part)


class SaturationHeatCapacitySettings(BaseSettings):
    temperatures: ColumnReference
    vapor_pressure: Reference
    chemical_potential: Reference
    """The curve of μ″, from a ``vapor_pressure`` step with two-phase heat capacities."""
    liquid_density: Reference
    molar_mass: Reference
    extrapolate: bool = False
    """Say that leaving the range of μ″ is intended. Otherwise it gets a warning."""


def run_saturation_heat_capacity(settings: SaturationHeatCapacitySettings, ctx: Context) -> None:
    """The saturated liquid's heat capacity, C_sat = T (V p″ − μ″) + T V′ p′, from three curves.

    Reports ``T`` and ``C``.
    """
    pressure, potential = ctx.curve(settings.vapor_pressure), ctx.curve(settings.chemical_potential)
    density = ctx.curve(settings.liquid_density)
    grid = temperatures(ctx, settings.temperatures, pressure.curve.values.get("Tc", np.inf) - STEP)
    T = grid.values
    if not settings.extrapolate:
        warn_outside(ctx, settings.chemical_potential, potential, T)

    rho = density.at(T, "K", "kg/m^3")
    V = ctx.positive(settings.molar_mass, "kg/mol") / rho
    dV = -V * density.slope(T, "K", "kg/m^3") / rho
    above, below = (pressure.slope(T + h, "K", "Pa") for h in (STEP, -STEP))
    dp, d2p = (above + below) / 2, (above - below) / (2 * STEP)
    C_V = two_phase_heat_capacity(T, V, d2p, potential.at(T, "K", CURVATURE))
    ctx.report("T", grid)
    ctx.report("C", Series(C_V + expansion_heat_capacity(T, dV, dp), ENTROPY, grid.rows, "C_sat"))
