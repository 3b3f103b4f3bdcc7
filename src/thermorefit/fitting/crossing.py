"""Where two fitted curves meet. For a solid's and a liquid's vapor, that is the triple point."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from thermorefit.data.units import conversion
from thermorefit.diagnosis import Diagnosis, WarningKind
from thermorefit.digits import amount
from thermorefit.errors import Failure, FitError, InputError
from thermorefit.fitting.enthalpy import enthalpy, is_vapor_pressure
from thermorefit.fitting.fit import Fit
from thermorefit.messages import Message, Option
from thermorefit.uncertain import Number, budget, nominal, uncertainty

_REACH = 0.5  # of the range of both groups' rows: how far beyond them a crossing is sought
_POINTS = 2001
_HIGHEST = 15.0  # MPa, for a triple point with a vapor. Graphite's is near 10 MPa.


@dataclass(frozen=True)
class Crossing:
    """The point that two curves share.

    Attributes
    ----------
    enthalpy
        For vapor pressures, that of sublimation less that of vaporization, in kJ/mol.
    coverage_factor
        From the standard uncertainty of `x` to its 95 % interval.
    """

    x: Number
    y: Number
    enthalpy: Number | None
    coverage_factor: float
    warnings: tuple[Diagnosis, ...]


def crossing(one: Fit, other: Fit) -> Crossing:
    """Return the crossing: of several, the nearest to where the two groups' rows meet."""
    if one.problem.model.others:
        raise InputError(Message("{} needs an equation in one variable.", Option("crossing")))
    first, second = one.posed.span, other.posed.span
    junction = (max(first[0], second[0]) + min(first[1], second[1])) / 2
    low, high = min(*first, *second), max(*first, *second)
    roots = _roots(one, other, low - _REACH * (high - low), high + _REACH * (high - low))
    root = min(roots, key=lambda x: abs(x - junction))
    gap, angle = (
        one.curve(root) - other.curve(root),
        one.curve.slope(root) - other.curve.slope(root),
    )
    x = root - (gap - nominal(gap)) / nominal(angle)

    name, unit = one.posed.data.x.name, one.posed.data.x.unit
    warnings = []
    if not low <= root <= high:
        warnings.append(
            Diagnosis(
                WarningKind.EXTRAPOLATION,
                f"the curves cross at {name} = {amount(root, unit, 6)}, beyond the rows "
                "of both groups. The uncertainty does not allow for the equations ceasing to hold.",
            )
        )
    if abs(nominal(angle)) < 3 * uncertainty(angle):
        warnings.append(
            Diagnosis(
                WarningKind.ILL_DETERMINED,
                "the slopes of the curves differ by less than three times their "
                "uncertainty, so the crossing may be much further off than its uncertainty says.",
            )
        )
    if rest := [f"{each:.6g}" for each in roots if each != root and low <= each <= high]:
        warnings.append(
            Diagnosis(
                WarningKind.SEVERAL_CROSSINGS,
                f"the curves also cross at {name} = {', '.join(rest[:3])}.",
            )
        )
    fusion = None
    if all(_may_be_triple_point(fit, nominal(one.curve(root))) for fit in (one, other)):
        fusion = enthalpy(one.curve, x, unit) - enthalpy(other.curve, x, unit)
        fusion = fusion if nominal(fusion) > 0 else -fusion
        if (nominal(angle) > 0) != (sum(first) < sum(second)):
            warnings.append(
                Diagnosis(
                    WarningKind.UNPHYSICAL,
                    "the group at the lower temperatures has the less steep curve, but "
                    "a solid's is steeper than its liquid's. This is no triple point.",
                )
            )
    return Crossing(x, one.curve(x), fusion, _coverage_factor(x, one, other), tuple(warnings))


def _may_be_triple_point(fit: Fit, y: float) -> bool:
    """A formula for p(T) may as well be a melting curve, which its pressure shows."""
    problem = fit.posed
    if not is_vapor_pressure(problem):
        return False
    return bool(problem.model.quantity) or 0 < conversion(problem.data.y.unit, "MPa")(y) < _HIGHEST


def _roots(one: Fit, other: Fit, low: float, high: float) -> list[float]:
    def curves(x: object) -> list[np.ndarray]:
        return [fit.problem.model.value(x, fit.values) for fit in (one, other)]

    def gap(x: object) -> np.ndarray:
        return np.asarray(np.subtract(*curves(x)))

    x = np.linspace(low, high, _POINTS)
    with np.errstate(all="ignore"):
        gaps, sizes = gap(x), np.abs(curves(x)).sum(axis=0)
        apart = np.flatnonzero(np.abs(gaps) > 1e-11 * sizes)
        turns = np.flatnonzero(np.diff(np.sign(gaps[apart])))
        brackets = [(apart[i], apart[i + 1]) for i in turns]
        found = [
            (optimize.brentq(gap, x[i], x[j], xtol=1e-15 * (high - low)), i) for i, j in brackets
        ]
        roots = [root for root, i in found if abs(gap(root)) < 1e-3 * abs(gaps[i])]  # not a pole
    if not roots:
        column = one.posed.data.x
        raise FitError(
            Failure.NO_CROSSING,
            f"the two curves do not cross between {column.name} = {low:.6g} and "
            f"{amount(high, column.unit, 6)}.",
            advice="Check the groups, and that the model suits both.",
        )
    return roots


def _coverage_factor(x: Number, *fits: Fit) -> float:
    """Return Student's t, by the Welch–Satterthwaite formula (JCGM 100:2008, G.4.1)."""
    parts, u = budget(x), uncertainty(x) or 1.0
    estimated = [fit for fit in fits if fit.problem.sigma is None]
    inverse = sum((parts.get(fit.label, 0.0) / u) ** 4 / fit.dof for fit in estimated)
    return float(special.stdtrit(1 / max(inverse, 1e-9), 0.975))
