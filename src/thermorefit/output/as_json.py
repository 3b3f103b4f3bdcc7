"""An assessment as plain values, in full precision: what ``--json`` prints."""

import math
from typing import Any

import pandas as pd

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.fitting.block import KINDS
from thermorefit.fitting.crossing import Crossing
from thermorefit.fitting.integral import Integral
from thermorefit.fitting.points import other_keys
from thermorefit.fitting.predictions import spans
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.simulation import Simulation
from thermorefit.messages import FrontEnd, spell
from thermorefit.output.verdict import diagnosis, groups_fields, verdict_fields
from thermorefit.uncertain import Number, nominal, uncertainty


def parameters(assessment: Assessment) -> dict[str, dict[str, Any]]:
    """Return each parameter's value, standard uncertainty and unit, and whether it was fixed."""
    fit = assessment.fit
    return {
        name: _number(fit.parameters[name])
        | {"unit": assessment.problem.unit(name), "fixed": name in fit.problem.fixed}
        for name in fit.problem.model.parameters
    }


def as_dict(assessment: Assessment) -> dict[str, Any]:
    """Return the whole result, of plain values. What is not a finite number is None."""
    problem, fit = assessment.problem, assessment.fit
    data = problem.data
    content: dict[str, Any] = {
        "model": problem.model.name,
        "equation": problem.model.equation,
        "table": data.files[0],
        "tables": data.files,
        "x": {"name": data.x.name, "unit": data.x.unit},
        "y": {"name": data.y.name, "unit": data.y.unit},
        "variables": [
            {"name": column.name, "unit": column.unit, "range": list(span), "key": key}
            for column, span, key in zip(
                data.variables, spans(problem), ["x", *other_keys(data)], strict=True
            )
        ],
        "range": list(problem.span),
        "n_points": len(problem.ys),
        "left_out": _left_out(problem),
        "residuals": problem.residuals,
        "weighting": problem.weighting,
        **{
            f"{kind}s": [
                {"source": each.source, **_number(fit.parameters[name])}
                | ({} if name in problem.fixed else {"fitted": True})
                for name, each in problem.adjustments.items()
                if each.kind == kind
            ]
            for kind in KINDS
        },
        "constraints": [
            {"kind": c.kind, "x": nominal(c.x), **_number(c.value), "weighted": c.weighted}
            for c in problem.constraints
        ],
        "parameters": parameters(assessment),
        "covariance": fit.curve.covariance.tolist(),
        "covariance_scaled": fit.problem.sigma is None,
        "dof": fit.dof,
        "chi_square": fit.chi_square,
        "rms": fit.rms,
        "suspect_rows": assessment.suspect_lines,
        "warnings": [spell(each.whole, FrontEnd.COMMAND) for each in assessment.warnings],
        "notes": [spell(note, FrontEnd.COMMAND) for note in assessment.notes],
    }
    sections = {
        "sources": assessment.sources,
        "predictions": assessment.predicted,
        "solutions": assessment.solved,
        "ranking": assessment.ranking(FrontEnd.COMMAND),
        "enthalpies": assessment.enthalpies,
        "weights": assessment.weights,
    }
    for block in problem.blocks:
        if isinstance(block.model, Integral) and block.data:
            content["integral"] = {"table": block.data.file, "from": block.model.start}
    if data.citation:
        content["citation"] = data.citation
    content |= {s.method.replace("-", "_"): _simulation(s) for s in assessment.simulations}
    content["observations"] = [diagnosis(seen, problem) for seen in assessment.observations]
    if assessment.free_slope is not None:
        content["unconstrained_slope"] = _number(assessment.free_slope)
    content |= {k: frame.to_dict("records") for k, frame in sections.items() if frame is not None}
    for name, value in (assessment.case.printed.values if assessment.case else {}).items():
        if name in content["parameters"]:  # a derived number is no parameter
            content["parameters"][name]["published"] = float(value)
    return {key: _plain(value) for key, value in (verdict_fields(assessment) | content).items()}


def groups_as_dict(groups: Groups) -> dict[str, Any]:
    """Return each group's result, those that failed, and any crossing."""
    content: dict[str, Any] = groups_fields(groups) | {
        "by": groups.by,
        "groups": [{"group": name} | as_dict(each) for name, each in groups.fitted.items()],
        "failed": [
            {"group": name, "error": spell(error, FrontEnd.COMMAND)}
            for name, error in groups.failed.items()
        ],
    }
    return content | ({"crossing": crossing_fields(groups.crossing)} if groups.crossing else {})


def crossing_fields(crossing: Crossing) -> dict[str, Any]:
    """Return x, y and any enthalpy with their uncertainties, and the 95 % interval of x."""
    content: dict[str, Any] = {}
    for name in ("x", "y", "enthalpy"):
        if (value := getattr(crossing, name)) is not None:
            content[name], content[f"{name}_stderr"] = _number(value).values()
    reach = crossing.coverage_factor * content["x_stderr"]
    content |= {"x_low": content["x"] - reach, "x_high": content["x"] + reach}
    return content | {"warnings": list(map(str, crossing.warnings))}


def _left_out(problem: Problem) -> dict[str, list[int | str]]:
    found: dict[str, list[int | str]] = {}
    for data in problem.datasets:
        for reason, rows in data.left_out.items():
            found.setdefault(reason, []).extend(data.all_lines[rows].tolist())
    return found


def _simulation(simulation: Simulation) -> dict[str, Any]:
    spreads = {
        name: {"mean": s.mean, "stderr": s.u, "low": s.low, "high": s.high}
        | {"linear_low": s.linear_low, "linear_high": s.linear_high}
        for name, s in simulation.parameters.items()
    }
    counts = "replicates", "seed", "failed", "incomplete"
    return {name: getattr(simulation, name) for name in counts} | {"parameters": spreads}


def _number(x: Number) -> dict[str, Any]:
    return {"value": float(nominal(x)), "stderr": float(uncertainty(x))}


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, float):
        return float(value) if math.isfinite(value) else None
    return None if value is pd.NA else value
