"""From results to their saved form, with the record of what they were made from."""

import hashlib
import math
import platform
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any

import numpy as np

from thermorefit import uncertain
from thermorefit.analyses.kinds import ANALYSES
from thermorefit.analyses.results import Correlation, Series
from thermorefit.analyses.workspace import Basis
from thermorefit.assessment.fitting import Assessment
from thermorefit.data.dataset import Scalar
from thermorefit.diagnosis import Diagnosis
from thermorefit.digits import concise
from thermorefit.fitting.integral import Integral
from thermorefit.fitting.predictions import spans
from thermorefit.fitting.prepare import with_all_rows
from thermorefit.fitting.problem import Constraint
from thermorefit.messages import FrontEnd, spell
from thermorefit.models import Values
from thermorefit.study import saved
from thermorefit.study.loading import Study
from thermorefit.study.saved import SavedRecord, SavedStep
from thermorefit.uncertain import Numbers, nominal, uncertainty

# Those whose version can change a number.
_PACKAGES = (
    "thermorefit",
    "numpy",
    "scipy",
    "lmfit",
    "odrpack",
    "uncertainties",
    "pint",
    "chemicals",
)


def saved_value(scalar: Scalar, basis: Basis) -> saved.SavedValue:
    x = scalar.values
    return saved.SavedValue(
        value=nominal(x),
        u=uncertainty(x),
        unit=scalar.unit,
        budget=uncertain.budget(x),
        **_basis(basis),
    )


def saved_series(series: Series, basis: Basis) -> saved.SavedSeries:
    return saved.SavedSeries(
        keys=list(series.rows.keys),
        values=_floats(series.values),
        u=_floats(uncertainty(series.values)),
        unit=series.unit,
        excluded=list(series.rows.excluded),
        **_basis(basis),
    )


def saved_curve(ours: Correlation, printed: Values | None, basis: Basis) -> saved.SavedCurve:
    """`printed` holds a whole set of the paper's parameters, in the curve's units."""
    curve = ours.curve
    theirs = {name: (printed or {}).get(name, value) for name, value in curve.values.items()}
    return saved.SavedCurve(
        model=curve.model.name,
        equation=curve.model.equation,
        x_unit=ours.x_unit,
        y_unit=ours.y_unit,
        span=ours.span,
        parameters=curve.values,
        covariance=curve.covariance.tolist(),
        printed=theirs if printed else None,
        variables=[curve.model.symbols[0], *curve.model.others] if curve.model.others else ["x"],
        **_basis(basis),
    )


def saved_fit(
    assessment: Assessment, basis: Basis | None = None, diagnoses: Sequence[Diagnosis] = ()
) -> saved.SavedCurve:
    """Return a fitted curve with its rows, and with what was found on it."""
    basis = basis or Basis()
    curve = saved_curve(Correlation.of(assessment), assessment.printed, basis)
    # Rows that were made from a curve have nothing to tell.
    observations = [] if basis.synthetic else assessment.observations
    problem = assessment.problem
    others = [
        saved.SavedVariable(name=c.name, unit=c.unit, span=span, values=_floats(c.values))
        for c, span in zip(problem.data.others, spans(problem)[1:], strict=True)
    ]
    fit = _fit(assessment, diagnoses, observations)
    return curve.model_copy(update={"fit": fit, "others": others})


def _fit(
    assessment: Assessment, diagnoses: Sequence[Diagnosis], observations: Sequence[Diagnosis]
) -> saved.SavedFit:
    fit, problem, data = assessment.fit, assessment.problem, assessment.problem.data
    rows, used, block = data.rows, data.used.tolist(), with_all_rows(problem)
    offset, scale = block.offset_and_scale(fit.values)
    names = rows.keys if len(rows.keys) else data.all_lines
    keys = [str(names[row]) for row in used] if diagnoses or observations else []
    keys += [line for each in problem.datasets[1:] for line in each.lines]
    suspects = [row for seen in observations if seen.kind == "suspect" for row in seen.rows]
    sources = (
        []
        if assessment.sources is None
        else assessment.sources.replace(np.nan, None).to_dict("records")
    )
    return saved.SavedFit(
        method=problem.method,
        weighting=problem.weighting,
        written=assessment.written,
        notes=[spell(note, FrontEnd.STUDY) for note in problem.notes],
        free=problem.free,
        constraints=[_describe(constraint) for constraint in problem.constraints],
        n_points=len(problem.xs),
        dof=fit.dof,
        chi_square=fit.chi_square,
        rms=fit.rms,
        scale=fit.scale,
        coverage_factor=fit.coverage_factor,
        residuals=problem.residuals,
        warnings=[str(warning) for warning in fit.warnings],
        cautions=[_finding(warning, keys) for warning in fit.warnings],
        x_name=data.x.name,
        y_name=data.y.name,
        sources=list(rows.sources) or [""] * len(rows),
        lines=np.asarray(rows.lines).tolist(),
        x=_floats(block.shifted(fit.values)),
        y=_floats(block.ys * scale + offset),
        sigma=_floats(data.sigma.values) if data.sigma and problem.sigma is not None else None,
        excluded=list(rows.excluded),
        diagnoses=[_finding(diagnosis, keys) for diagnosis in diagnoses],
        observations=[_finding(observation, keys) for observation in observations],
        suspect_rows=[used[row] for row in suspects if row < len(used)],
        deviations=[saved.SavedSource(**source) for source in sources],
        adjustments=[
            saved.SavedAdjustment(
                kind=each.kind,
                source=each.source,
                value=nominal(fit.parameters[name]),
                u=uncertainty(fit.parameters[name]),
                unit=problem.unit(name),
                fitted=name not in problem.fixed,
            )
            for name, each in problem.adjustments.items()
        ],
        integral=_integral(assessment),
    )


def _integral(assessment: Assessment) -> saved.SavedIntegral | None:
    block, rows, weights = (
        assessment.problem.blocks[-1],
        assessment.integral_rows,
        assessment.weights,
    )
    if not isinstance(block.model, Integral) or not block.data or rows is None or weights is None:
        return None
    return saved.SavedIntegral(
        y_name=block.data.y.name,
        y_unit=block.data.y.unit,
        start=block.model.start,
        lines=np.asarray(block.data.rows.lines).tolist(),
        excluded=list(block.data.rows.excluded),
        weight=weights.weight.iloc[-1],
        **{name: _floats(rows[name].to_numpy()) for name in ("x", "y", "curve", "sigma")},
    )


def _finding(found: Diagnosis, keys: Sequence[str]) -> saved.SavedDiagnosis:
    return saved.SavedDiagnosis(
        kind=found.kind,
        message=spell(found.finding, FrontEnd.STUDY),
        summary=spell(found.summary, FrontEnd.STUDY),
        parameter=found.parameter,
        suggested=found.suggested,
        rows=[keys[row] for row in found.rows],
    )


def _describe(constraint: Constraint) -> str:
    value = concise(nominal(constraint.value), uncertainty(constraint.value))
    how = "weighted" if constraint.weighted else "exact"
    return f"{constraint.kind} {value} at {nominal(constraint.x):.10g}, {how}"


def _basis(basis: Basis) -> dict[str, Any]:
    return {"synthetic": sorted(basis.synthetic), "missing": sorted(basis.missing)}


def _floats(values: Numbers) -> saved.Floats:
    return [value if math.isfinite(value) else None for value in nominal(values).tolist()]


def record_of(study: Study) -> SavedRecord:
    """Return the record of a study whose steps have run."""
    spec, node = study.spec, study.node
    # A part that is inherited stands in the file of the study that this one extends.
    files = {Path(node.place.file), *(Path(scalar.place.file) for scalar in node.scalars())}
    files |= {
        Path(node["tables"][name]["file"].place.file).parent / table.file
        for name, table in spec.tables.items()
    }
    sources = {name: constant.source for name, constant in spec.constants.items()}
    return SavedRecord(
        versions=versions(),
        checksums=checksums(files),
        sources=sources | {name: curve.source for name, curve in spec.curves.items()},
        steps={name: _step(step.analysis) for name, step in spec.steps.items()},
    )


@cache
def versions() -> dict[str, str]:
    """Return the versions of Python and of the numerical libraries."""
    found = {}
    for package in _PACKAGES:
        with suppress(metadata.PackageNotFoundError):  # run from a source tree
            found[package] = metadata.version(package)
    return found | {"Python": platform.python_version()}


def checksums(files: Iterable[Path]) -> dict[str, str]:
    """Return the SHA-256 of each file, under a name that is the same on every machine."""
    named = {f"{path.parent.resolve().name}/{path.name}": path for path in files}
    return {name: hashlib.sha256(named[name].read_bytes()).hexdigest() for name in sorted(named)}


def _step(analysis: str) -> SavedStep:
    opening = ANALYSES[analysis].description.partition("\n\n")[0]
    return SavedStep(analysis=analysis, summary=" ".join(opening.replace("``", "").split()))
