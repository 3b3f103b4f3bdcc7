"""The uncertainty budget of a fixed point that was measured with a platinum thermometer.

Its lines are those of Rourke, Metrologia 53, L1 (2016), Sec. 4.
"""

from collections.abc import Iterator

import numpy as np

from thermorefit import uncertain
from thermorefit.analyses.context import Context, Reference
from thermorefit.analyses.fixed_point.pulsed.inputs import SubrangeName
from thermorefit.analyses.results import Series
from thermorefit.data.yaml import BaseSettings
from thermorefit.errors import InputError
from thermorefit.physics import fixed_point, its90
from thermorefit.physics.its90 import SUBRANGES
from thermorefit.physics.melting import cryoscopic_constant
from thermorefit.uncertain import Number, nominal

_OF_THE_SCALE = ("calibration", "non_uniqueness")
_TOTALS = ("combined", "as_defining_point", "temperature", "cryoscopic_constant", "depression", "W")
_NEAR = 0.15  # K: the scale lets its two gas-thermometer points lie 0.1 K from 17.0 and 20.3 K


class Impurities(BaseSettings):
    fraction: Reference
    """The mole fraction of all impurities."""
    enthalpy: Reference
    """The molar enthalpy of melting."""


class Hydrostatic(BaseSettings):
    height: Reference
    """The height of the liquid in the cell."""
    density: Reference
    """The density of the liquid."""
    pressure_coefficient: Reference
    """dT/dp along the melting curve."""


class NonUniqueness(BaseSettings):
    coefficient: Reference
    """The coefficient, with a unit of temperature."""
    lower: Reference
    """The temperature of the fixed point below."""
    upper: Reference
    """The temperature of the fixed point above."""
    exponent: float
    """The exponent of T − lower and of upper − T."""


class Static(BaseSettings):
    resistance: Reference
    """The thermal resistance R_cs between the cell and the solid."""
    isolation: Reference
    """The thermal resistance R_e between the cell and its surroundings."""
    offset: Reference
    """The temperature offset ΔT_e of the surroundings."""


class StandardResistor(BaseSettings):
    coefficient: Reference
    """The relative change of its resistance per kelvin."""
    stability: Reference
    """The stability of the temperature of its bath."""


class Isotopes(BaseSettings):
    molar_mass: Reference
    """The molar mass of the substance."""
    lowest: Reference
    """The least that the varying element adds to the molar mass."""
    highest: Reference
    """The most that it adds."""


class FixedPointBudgetSettings(BaseSettings):
    temperature: Reference
    """The temperature of the fixed point. The lines below replace its own uncertainty."""
    impurities: Impurities | None = None
    """The overall maximum estimate, c/(√3 A)."""
    calibration: Reference | None = None
    """The propagated uncertainty of the calibration, as its90_propagation gives it."""
    water: Reference | None = None
    """The uncertainty of the triple point of water, which is multiplied by W."""
    hydrostatic: Hydrostatic | None = None
    """The head at half the liquid's depth, (h/2) ρ g dT/dp."""
    non_uniqueness: NonUniqueness | None = None
    """Type 3 non-uniqueness: coefficient × ((T − lower)(upper − T)/K²)^exponent."""
    static: Static | None = None
    """The error from an uncorrected heat leak, R_cs ΔT_e / R_e."""
    bridge: Reference | None = None
    """The uncertainty of the bridge's ratio, taken as that of W."""
    standard_resistor: StandardResistor | None = None
    """The drift of the standard resistor with its bath, W α δT / (dW/dT)."""
    isotopes: Isotopes | None = None
    """A crude estimate, T ΔM/M³ with masses in g/mol."""
    others: dict[str, Reference] = {}
    """More lines, by name, each a standard uncertainty."""


def run_fixed_point_budget(settings: FixedPointBudgetSettings, ctx: Context) -> None:
    """The uncertainty budget of a fixed point that was measured with a platinum thermometer.

    Each line is optional, and is reported under its key as a standard uncertainty. Reports their
    root sum of squares as ``combined``, the same without calibration and non-uniqueness as
    ``as_defining_point``, and the ``temperature`` with these lines as its only uncertainties.
    It also reports ``cryoscopic_constant``, ``depression`` (for 1 ppm of impurity) and ``W``.
    """
    T = ctx.positive(settings.temperature, "K")
    names, basis = [], ctx.basis
    for part in (_of_the_sample, _of_the_thermometer, _as_given):
        for name, line in part(settings, ctx, T):
            ctx.report_value(
                name, line * (1e6 if nominal(line) >= 0 else -1e6), "uK", difference=True
            )
            names.append(name)
            ctx.basis = basis  # each line rests on its own inputs alone
    lines = {name: ctx.value(ctx.own(name), "uK") for name in names}
    if not any(map(nominal, lines.values())):
        raise InputError("a budget needs a line that is not 0.")
    own = [line for name, line in lines.items() if name not in _OF_THE_SCALE]
    ctx.report_value("combined", _root_sum_of_squares(list(lines.values())), "uK", difference=True)
    ctx.report_value("as_defining_point", _root_sum_of_squares(own), "uK", difference=True)
    errors = [uncertain.measured(0.0, 1e-6 * nominal(u), ctx.own(n)) for n, u in lines.items()]
    # The lines take the place of whatever uncertainty the temperature came with.
    ctx.report_value("temperature", T - uncertain.restated(T, 0.0) + sum(errors), "K")


def _of_the_sample(
    settings: FixedPointBudgetSettings, ctx: Context, T: Number
) -> Iterator[tuple[str, Number]]:
    if impurities := settings.impurities:
        A = cryoscopic_constant(T, ctx.positive(impurities.enthalpy, "J/mol"))
        ctx.report_value("cryoscopic_constant", A, "1/K")
        A = ctx.value(ctx.own("cryoscopic_constant"), "1/K")
        ctx.report_value("depression", 1 / A, "uK", difference=True)
        fraction = ctx.value(impurities.fraction, "")
        yield "impurities", fixed_point.overall_maximum_estimate(fraction, A)
    if head := settings.hydrostatic:
        h, rho = ctx.positive(head.height, "m"), ctx.positive(head.density, "kg/m^3")
        by_pressure = ctx.value(head.pressure_coefficient, "K/Pa")
        yield "hydrostatic", fixed_point.hydrostatic_error(h, rho, by_pressure)
    if static := settings.static:
        leak = ctx.value(static.offset, "K", difference=True) / ctx.positive(
            static.isolation, "K/W"
        )
        yield "static", fixed_point.static_error(ctx.positive(static.resistance, "K/W"), leak)
    if isotopes := settings.isotopes:
        spread = ctx.value(isotopes.highest, "g/mol") - ctx.value(isotopes.lowest, "g/mol")
        M = ctx.positive(isotopes.molar_mass, "g/mol")
        yield "isotopes", fixed_point.isotope_effect(T, M, spread)


def _of_the_thermometer(
    settings: FixedPointBudgetSettings, ctx: Context, T: Number
) -> Iterator[tuple[str, Number]]:
    if settings.calibration:
        yield "calibration", ctx.value(settings.calibration, "K", difference=True)
    if scale := settings.non_uniqueness:
        lower, upper = ctx.value(scale.lower, "K"), ctx.value(scale.upper, "K")
        if not nominal(lower) < nominal(T) < nominal(upper):
            problem = f"{nominal(T):g} K is not between 'lower' and 'upper'."
            raise InputError(problem, ctx.node["non_uniqueness"].place)
        shape = fixed_point.non_uniqueness(T, lower, upper, scale.exponent)
        yield "non_uniqueness", ctx.value(scale.coefficient, "K", difference=True) * shape
    if not (settings.water or settings.bridge or settings.standard_resistor):
        return
    if not its90.LIMITS[0] <= nominal(T) <= its90.LIMITS[1]:
        raise InputError(f"{nominal(T):g} K is outside the range of platinum thermometers.")
    W, slope = float(its90.reference_ratio(nominal(T))), float(its90.reference_slope(nominal(T)))
    ctx.report_value("W", W)
    if settings.water:
        yield "water", W * ctx.value(settings.water, "K", difference=True)
    if settings.bridge:
        yield "bridge", ctx.value(settings.bridge, "") / slope
    if resistor := settings.standard_resistor:
        change = ctx.value(resistor.coefficient, "1/K") * ctx.value(
            resistor.stability, "K", difference=True
        )
        yield "standard_resistor", W * change / slope


def _as_given(
    settings: FixedPointBudgetSettings, ctx: Context, T: Number
) -> Iterator[tuple[str, Number]]:
    for name, reference in settings.others.items():
        if name in _TOTALS or ctx.own(name) in ctx.reported:
            problem = f"'{name}' is already a name in this budget."
            raise InputError(problem, ctx.node["others"][name].place)
        yield name, ctx.value(reference, "K", difference=True)


def _root_sum_of_squares(lines: list[Number]) -> Number:
    total = sum(line**2 for line in lines)
    return total**0.5 if nominal(total) else 0.0


class Its90PropagationSettings(BaseSettings):
    table: str
    """The table of calibration points."""
    subrange: SubrangeName
    """e-H2-TPW, Ne-TPW, O2-TPW, Ar-TPW, Hg-Ga, TPW-Ga, TPW-In, TPW-Sn, TPW-Zn or TPW-Al."""
    temperature: Reference
    """The temperature to which the uncertainties are propagated."""


def run_its90_propagation(settings: Its90PropagationSettings, ctx: Context) -> None:
    """The uncertainties of a platinum thermometer's ITS-90 calibration, carried to one temperature.

    The table has a row for each calibration point, with its temperature ``T`` and standard
    uncertainty ``u``. Reports what each point of the subrange gives as ``propagated``, and their
    root sum of squares as ``combined``. The triple point of water is not among them: see
    fixed_point_budget.
    """
    subrange = SUBRANGES[settings.subrange]
    points = ctx.series(f"{settings.table}.T", "K")
    u = ctx.series(f"{settings.table}.u", "uK", difference=True)
    T, (low, high) = nominal(ctx.value(settings.temperature, "K")), subrange.limits
    if not low - _NEAR <= T <= high + _NEAR:
        raise InputError(f"{T:g} K is outside {settings.subrange}, which spans {low} to {high} K.")
    rows = [_row(point, points, u, settings.subrange) for point in subrange.points]
    sensitivities = subrange.sensitivities(T, nominal(points.values)[rows].tolist())
    each = np.abs(sensitivities) * u.values[rows]
    ctx.report("propagated", Series(each, "uK", u.rows.take(rows)), difference=True)
    lines = list(ctx.series(ctx.own("propagated")).values)
    ctx.report_value("combined", _root_sum_of_squares(lines), "uK", difference=True)


def _row(point: float, points: Series, u: Series, subrange: str) -> int:
    near = np.flatnonzero(np.abs(nominal(points.values) - point) < _NEAR)
    if len(near) != 1:
        raise InputError(
            f"the subrange {subrange} needs one row at {point} K, and the table has {len(near)}.",
            points.rows.place(int(near[-1]) if len(near) else 0),
        )
    if not nominal(u.values[near[0]]) >= 0:
        raise InputError("u should be 0 or more.", u.rows.place(int(near[0])))
    return int(near[0])
