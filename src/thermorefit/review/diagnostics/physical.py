"""Unphysical behavior of a curve, over the range that its equation claims.

A model says what its own property cannot do. Any other curve is judged by its rows and its unit.
"""

from collections.abc import Iterator, Mapping
from itertools import chain

import numpy as np

from thermorefit.data.units import measures
from thermorefit.diagnosis import Diagnosis, ObservationKind
from thermorefit.fitting.block import Block
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.problem import Problem
from thermorefit.models.base import Faults, Values
from thermorefit.prose import joined
from thermorefit.review.labels import Labels
from thermorefit.uncertain import Array, Mask

_POINTS = 4001
_SHALLOW = 1e-3  # of the range of y: a smaller turn may be a true extremum beside the last row
_STEADY = {"N/m": "surface tension", "kg/m^3": "density", "mol/m^3": "density", "Pa": "pressure"}
"""Properties that keep their direction along the saturation curve, up to Tc."""


def unphysical(fit: Fit, curves: Mapping[str, Values], labels: Labels) -> Iterator[Diagnosis]:
    """Yield each fault once, with the names of the `curves` that show it."""
    problem, found = fit.problem, dict[str, dict[str, Array]]()
    block, curves = problem.direct, {k: {**problem.fixed_values, **p} for k, p in curves.items()}
    with np.errstate(all="ignore"):
        deviations = [np.median(np.abs(block.ys - block.value(p))) for p in curves.values()]
        for name, p in curves.items():
            x, others = _points(block, p, labels.x_unit)
            faults = chain(
                _faults(block, x, p | others, np.fmin.reduce(deviations), labels.y_unit),
                _significant(fit, x, p | others, labels.y_unit),
            )
            for fault, where in faults:
                if np.any(where):
                    found.setdefault(fault, {})[name] = x[where]
                    break  # the later faults follow from the first, or mean nothing beside it
    for fault, places in found.items():
        whose, x = joined(f"the {name}" for name in places), np.concatenate([*places.values()])
        yield Diagnosis(
            ObservationKind.UNPHYSICAL, f"In {whose}, {_where(x, problem, labels)}, {fault}."
        )


def _points(block: Block, p: Values, x_unit: str) -> tuple[Array, dict[str, Array]]:
    """Return a rising x to look at, and any further variables there."""
    x, model = block.shifted(p), block.model
    if block.others:  # the rows alone, since a corner of their ranges may be another phase
        order = np.argsort(x)
        return x[order], {name: values[order] for name, values in block.others.items()}
    span = float(x.min()), float(x.max())
    of_temperature = model.absolute_temperature or model.critical or measures(x_unit, "K")
    domain = model.domain(p, *span) if of_temperature else span
    return np.unique([np.linspace(low, high, _POINTS) for low, high in (span, domain)]), {}


def _faults(block: Block, x: Array, p: Values, scatter: float, y_unit: str) -> Faults:
    model, rows = block.model, block.shifted(p)
    y, slope = model.value(x, p), model.slope(x, p)
    within = (x >= rows.min()) & (x <= rows.max())
    yield "the equation is undefined", within & ~np.isfinite(y)
    yield from model.unphysical(x, p)
    if not block.others:
        yield "the equation has a pole or a jump", _jumps(y, slope, np.ptp(block.ys))
    if (block.ys > 0).all():
        # A dip no deeper than the deviations of the best curve is scatter, and no fault.
        yield "the curve is negative, though no row is", (y < 0) & np.any(y < -3 * scatter)
    if model.quantity or block.others:
        return
    steps = np.diff(block.ys[np.argsort(rows)])
    if len(steps) and ((steps > 0).all() or (steps < 0).all()):
        turns = within & (slope * steps[0] < 0)
        deep = _travel(y, turns) > _SHALLOW * np.ptp(block.ys)
        yield "the curve turns back, though the rows do not", turns & deep
    trend = np.sign(np.dot(rows - rows.mean(), block.ys))
    for quantity in (name for unit, name in _STEADY.items() if y_unit and measures(y_unit, unit)):
        turns = (x > rows.max()) & (slope * trend < 0)
        yield f"the {quantity} turns back before Tc", turns & (_travel(y, turns) > 3 * scatter)


def _significant(fit: Fit, x: Array, p: Values, y_unit: str) -> Faults:
    """Yield what is implausible in a curve, and stays so within the uncertainty of the fit."""
    model = fit.problem.model
    for fault, where in model.implausible(x, p, y_unit):
        if np.any(where):
            nearby = (dict(model.implausible(x, q, y_unit))[fault] for q in _limits(fit, p))
            yield fault, where & all(map(np.any, nearby))


def _limits(fit: Fit, p: Values) -> Iterator[Values]:
    """Move each parameter to both ends of its 95 % interval, and the others along with it."""
    names, covariance = list(fit.problem.model.parameters), fit.curve.covariance
    for i in np.flatnonzero(np.diag(covariance) > 0):
        step = fit.coverage_factor * covariance[i] / np.sqrt(covariance[i, i])
        for moves in (step, -step):
            yield {**p, **{name: p[name] + move for name, move in zip(names, moves, strict=True)}}


def _jumps(y: Array, slope: Array, size: float) -> Mask:
    """Mark where y steps against its slope on both sides, by more than rounding error."""
    step = np.diff(y)
    against = (step * slope[:-1] < 0) & (step * slope[1:] < 0) & (np.abs(step) > 1e-6 * size)
    return np.append(against, False)


def _travel(y: Array, where: Mask) -> float:
    """Return how far y moves over the marked points."""
    return float(np.nansum(np.abs(np.diff(y))[where[:-1] & where[1:]]))


def _where(x: Array, problem: Problem, labels: Labels) -> str:
    (low, high), margin = problem.span, 1e-3 * np.ptp(problem.span)
    first, last = (labels.at(float(f"{end:.4g}")) for end in (x.min(), x.max()))
    if low - margin <= x.min() and x.max() <= high + margin:
        return f"first near {first}"
    beyond = " (beyond the rows)" if x.min() > high or x.max() < low else ""
    return (f"near {first}" if first == last else f"from {first} to {last}") + beyond
