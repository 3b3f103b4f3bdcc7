"""The Clapeyron equation along a melting curve, and the freezing point of an impure sample.

See Harvey, J. Phys. Chem. Ref. Data 46, 043102 (2017), Secs. 2 and 3, and Grilly and Mills, Phys.
Rev. 105, 1140 (1957), Sec. IV C.
"""

from typing import Self

import numpy as np
from pydantic import model_validator

from thermorefit.analyses.context import Context, Reference, warn_outside
from thermorefit.analyses.results import Correlation, like
from thermorefit.data.units import conversion, grouped
from thermorefit.data.yaml import BaseSettings
from thermorefit.errors import InputError
from thermorefit.fitting.curve import Curve
from thermorefit.models import get_model
from thermorefit.physics.fixed_point import slope_from_head
from thermorefit.physics.melting import clapeyron_entropy, clapeyron_slope, impurity_fraction
from thermorefit.uncertain import as_array, measured, nominal, uncertainty_as_number


class ClapeyronSettings(BaseSettings):
    temperature: Reference
    """The temperature of the triple point."""
    pressure: Reference
    """The pressure of the triple point."""
    enthalpy: Reference
    """The molar enthalpy of melting."""
    liquid_volume: Reference
    """The molar volume of the liquid at the triple point."""
    solid_volume: Reference
    """The molar volume of the solid at the triple point."""


def run_clapeyron(settings: ClapeyronSettings, ctx: Context) -> None:
    """The slope of a melting curve at its triple point, from the enthalpy and volume of melting.

    Reports ``volume_change``, the ``slope`` dp/dT and its ``relative_U`` (k = 2), the
    ``pressure_coefficient`` dT/dp, and the tangent ``line``.
    """
    liquid = ctx.positive(settings.liquid_volume, "cm^3/mol")
    solid = ctx.positive(settings.solid_volume, "cm^3/mol")
    if nominal(liquid) == nominal(solid):
        raise InputError("the liquid and the solid have the same volume, so the slope is infinite.")
    ctx.report_value("volume_change", liquid - solid, "cm^3/mol")

    T, enthalpy = ctx.positive(settings.temperature, "K"), ctx.positive(settings.enthalpy, "J/mol")
    slope = clapeyron_slope(T, enthalpy, ctx.value(ctx.own("volume_change"), "m^3/mol")) / 1e6
    ctx.report_value("slope", slope, "MPa/K")
    ctx.report_value("relative_U", 200 * uncertainty_as_number(slope) / abs(nominal(slope)), "%")
    ctx.report_value("pressure_coefficient", 1e-6 / slope, "K/Pa")

    p = ctx.value(settings.pressure, "MPa")
    line = Curve(get_model("line"), {"a": p - slope * T, "b": slope})
    ctx.report("line", Correlation(line, "K", "MPa", (nominal(T), nominal(T))))


class MeltingSlopeSettings(BaseSettings):
    pressure_coefficient: Reference | None = None
    """dT/dp."""
    head_coefficient: Reference | None = None
    """dT/dz, with the height z in the liquid counted upward."""
    density: Reference | None = None
    """The density of the liquid."""

    @model_validator(mode="after")
    def _one_form(self) -> Self:
        given = bool(self.pressure_coefficient), bool(self.head_coefficient), bool(self.density)
        if given not in ((1, 0, 0), (0, 1, 1)):
            raise ValueError(
                "melting_slope needs 'pressure_coefficient', or 'head_coefficient' and 'density'."
            )
        return self


def run_melting_slope(settings: MeltingSlopeSettings, ctx: Context) -> None:
    """A melting curve's slope dp/dT, from a coefficient as thermometry states it.

    Reported under the step's name.
    """
    if settings.head_coefficient and settings.density:
        density = ctx.positive(settings.density, "kg/m^3")
        slope = slope_from_head(ctx.value(settings.head_coefficient, "K/m"), density)
    else:
        slope = 1 / ctx.value(settings.pressure_coefficient or "", "K/Pa")
    ctx.report_value("", slope / 1e6, "MPa/K")


class MeltingThermodynamicsSettings(BaseSettings):
    pressure: Reference
    """One pressure, or a column."""
    melting_curve: Reference
    """A curve or a fit of the melting pressure p(T)."""
    volume_change: Reference
    """A curve or a fit of ΔV(p), per mole or per mass."""
    accuracy: Reference = "0 %"
    """A relative standard uncertainty common to all ΔV, which the scatter cannot show."""
    unit: str = "J/mol"
    """The unit of the enthalpy."""
    extrapolate: bool = False
    """Say that leaving the range of ΔV is intended. Otherwise it gets a warning."""


def run_melting_thermodynamics(settings: MeltingThermodynamicsSettings, ctx: Context) -> None:
    """The enthalpy and entropy of melting, by Clapeyron, from a melting curve and a ΔV curve.

    Reports ``T``, ``entropy``, ``enthalpy``, and ``relative_u``, their relative standard
    uncertainty, at one pressure or at a column of them.
    """
    melting, volumes = ctx.curve(settings.melting_curve), ctx.curve(settings.volume_change)
    p = ctx.numbers(settings.pressure, volumes.x_unit)
    if not settings.extrapolate:
        warn_outside(ctx, settings.volume_change, volumes, p.values)
    T = melting.solve(as_array(p.values), "K", p.unit)
    scale = measured(1.0, nominal(ctx.value(settings.accuracy, "")), "accuracy of ΔV")
    entropy = clapeyron_entropy(
        melting.slope(T, "K", p.unit), scale * volumes.curve(as_array(p.values))
    )
    entropy = conversion(f"{grouped(p.unit)}*{grouped(volumes.y_unit)}", settings.unit)(entropy)
    ctx.report("T", like(p, T, "K"))
    ctx.report("entropy", like(p, entropy, f"{settings.unit}/K"))
    ctx.report("enthalpy", like(p, T * entropy, settings.unit))
    u = np.array([uncertainty_as_number(each) for each in entropy])
    ctx.report("relative_u", like(p, 100 * u / abs(nominal(entropy)), "%"))


class MeltingVolumeSettings(BaseSettings):
    pressure: Reference
    """One pressure on the melting curve."""
    melting_curve: Reference
    """A curve or a fit of the melting pressure p(T)."""
    enthalpy: Reference
    """The enthalpy of melting at that pressure, per mole or per mass."""
    unit: str = "cm^3/mol"
    """The unit of the volume change."""


def run_melting_volume(settings: MeltingVolumeSettings, ctx: Context) -> None:
    """The volume change on melting, by Clapeyron, from a melting curve and a measured enthalpy.

    Reports ΔV = ΔH / (T dp/dT) under the step's name.
    """
    melting = ctx.curve(settings.melting_curve)
    T = melting.solve(ctx.value(settings.pressure, "Pa"), "K", "Pa")
    enthalpy = ctx.positive(settings.enthalpy, f"Pa*{grouped(settings.unit)}")
    ctx.report_value("", enthalpy / (T * melting.slope(T, "K", "Pa")), settings.unit)


class ImpuritySettings(BaseSettings):
    triple_point: Reference
    """The triple-point temperature of the pure substance."""
    enthalpy: Reference
    """The molar enthalpy of melting."""
    reported: Reference | None = None
    """The sample's own triple point."""
    shift: Reference | None = None
    """The shift that is applied to the sample's temperatures, if not the depression itself."""

    @model_validator(mode="after")
    def _either(self) -> Self:
        if not (self.reported or self.shift):
            raise ValueError("impurity needs 'reported', 'shift' or both.")
        return self


def run_impurity(settings: ImpuritySettings, ctx: Context) -> None:
    """What a low freezing point says about a sample's purity.

    Reports ``depression``, if the sample's own triple point is given, and the mole ``fraction`` of
    impurity that the shift implies.
    """
    T = ctx.positive(settings.triple_point, "K")
    if settings.reported:
        depression = T - ctx.positive(settings.reported, "K")
        ctx.report_value("depression", depression, "K", difference=True)
    shift = ctx.value(settings.shift or ctx.own("depression"), "K", difference=True)
    fraction = impurity_fraction(shift, T, ctx.positive(settings.enthalpy, "J/mol"))
    ctx.report_value("fraction", fraction)
