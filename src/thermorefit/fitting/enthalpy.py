"""The enthalpy of vaporization or sublimation that a fitted vapor-pressure curve implies."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from thermorefit.data.units import conversion, heading, measures
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.digits import amount, beside
from thermorefit.errors import InputError, ThermorefitError
from thermorefit.fitting import predictions, ranking
from thermorefit.fitting.curve import Curve
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.points import Points, values_of
from thermorefit.fitting.prepare.given import number
from thermorefit.fitting.prepare.roles import is_logarithm
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.spec import Given
from thermorefit.messages import Message, Option
from thermorefit.models import all_models, get_model
from thermorefit.physics.constants import GAS_CONSTANT
from thermorefit.uncertain import Array, Number, Numbers, OneOrMany, nominal, uncertainty

UNIT = "kJ/mol"

# An equation fits if its rms deviation is within so many times the user's, or within this share.
_TIMES_WORSE, _GOOD_ANYWAY = 2.0, 0.01
_DETERMINED = 0.05  # the relative uncertainty beyond which an equation has too many parameters


def enthalpy(curve: Curve, x: OneOrMany, x_unit: str) -> OneOrMany:
    """Return ΔH/ΔZ = R T² d ln p/dT in kJ/mol, at the temperature `x`. An ideal gas has ΔZ = 1."""
    kelvin = conversion(x_unit, "K")
    in_joules: OneOrMany = (
        GAS_CONSTANT * kelvin(x) ** 2 * curve.slope(x) / (kelvin.factor * curve(x))
    )
    return 1e-3 * in_joules


def is_vapor_pressure(problem: Problem) -> bool:
    """Tell whether a curve may be p(T) of a vapor. A formula may be, if the units are right."""
    model, x, y = problem.model, problem.data.x, problem.data.y
    if model.quantity:
        return model.quantity == "vapor pressure" and (not y.unit or measures(y.unit, "Pa"))
    pressure = measures(y.unit, "Pa") and not is_logarithm(y.name)
    return pressure and measures(x.unit, "K") and not model.others


def require_vapor_pressure(problem: Problem, option: Option) -> None:
    if not is_vapor_pressure(problem):
        x, y = (heading(column.name, column.unit) for column in (problem.data.x, problem.data.y))
        raise InputError(
            Message(
                "{} needs a curve of vapor pressure against temperature, and this is {model}, of "
                "{y} "
                "against {x}.",
                option,
                model=problem.model.name,
                x=x,
                y=y,
            )
        )


def at_points(
    fit: Fit, points: Points, delta_z: Given | None, curve: Curve | None = None
) -> tuple[Array, Number, Numbers]:
    """Return the temperatures that a user asks for, ΔZ, and the enthalpy at each.

    It is that of the fit, or of another `curve` in the same units.
    """
    problem, option = fit.posed, Option("enthalpy_at")
    require_vapor_pressure(problem, option)
    given = values_of(points, problem.data.x.unit, option)
    x = predictions.predict(fit, nominal(given), option).x.to_numpy()
    z = 1.0 if delta_z is None else number(delta_z, "", Option("delta_z"))
    if not 0 < nominal(z) <= 1.5:
        raise InputError(
            "Z of the gas less Z of the liquid lies between 0 and about 1.",
            subject=Option("delta_z"),
        )
    return x, z, z * enthalpy(curve or fit.curve, given, problem.data.x.unit)


def enthalpies(fit: Fit, points: Points, delta_z: Given | None = None) -> pd.DataFrame:
    """Return the enthalpy at each temperature.

    Beyond the rows, `equations` has what each equation that fits them gives, and `spread` is the
    highest of those less the lowest.
    """
    x, z, found = at_points(fit, points, delta_z)
    value, outside = nominal(found), predictions.beyond(fit.posed, x)
    by_model = {k: nominal(z) * v for k, v in _by_equation(fit, x).items()} if outside.any() else {}
    equations = [
        {name: float(h[i]) for name, h in by_model.items() if far and np.isfinite(h[i])}
        for i, far in enumerate(outside)
    ]
    return pd.DataFrame(
        {
            "x": x,
            "value": value,
            **predictions.interval(fit, value, uncertainty(found)),
            "delta_z": nominal(z),
            "extrapolated": outside,
            "spread": [np.ptp([*each.values()]) if len(each) > 1 else np.nan for each in equations],
            "equations": equations,
        }
    )


def disagreement(problem: Problem, frame: pd.DataFrame) -> Diagnosis | None:
    """Return a warning if the choice of equation matters more than the uncertainty says."""
    apart = frame[frame.spread > 2 * frame.stderr]
    if not len(apart):
        return None
    worst = apart.to_dict("records")[int(apart.spread.argmax())]
    ends = (beside(end(worst["equations"].values()), worst["spread"]) for end in (min, max))
    return Diagnosis(
        WarningKind.EQUATION_DEPENDENT,
        f"at {amount(worst['x'], problem.data.x.unit)}, equations that all "
        f"fit the rows give enthalpies from {' to '.join(ends)} {UNIT}. The uncertainty of any "
        "one of them leaves that out.",
    )


def _by_equation(fit: Fit, x: Array) -> dict[str, Array]:
    """Return the enthalpies by each equation that fits: NaN where the rows do not determine one."""
    problem = fit.posed
    names = [name for name, model in all_models().items() if model.quantity == "vapor pressure"]
    candidates = ranking.rank(problem, names, own=fit)
    straight = ranking.attempt(get_model("antoine"), problem, {"C": 0.0})
    if not any(ranking.same_curve(straight, candidate) for candidate in candidates):
        candidates.append(replace(straight, name="clausius-clapeyron"))
    limit, found = max(_TIMES_WORSE * _relative_rms(fit), _GOOD_ANYWAY), {}
    for candidate in candidates:
        if (other := candidate.fit) and _relative_rms(other) <= limit:
            unit = other.posed.data.x.unit
            with np.errstate(all="ignore"), suppress(ThermorefitError):
                values = enthalpy(other.curve, conversion(problem.data.x.unit, unit)(x), unit)
                determined = uncertainty(values) < _DETERMINED * nominal(values)
                found[candidate.name] = np.where(
                    determined | (other is fit), nominal(values), np.nan
                )
    return found


def _relative_rms(fit: Fit) -> float:
    with np.errstate(all="ignore"):
        return float(np.sqrt(np.mean((fit.residuals / fit.fitted) ** 2)))
