"""The files that ``--export`` and ``--rows`` write."""

from pathlib import Path

import numpy as np

from thermorefit.assessment.fitting import Assessment
from thermorefit.data.units import heading
from thermorefit.files import write_csv, write_json, write_text
from thermorefit.fitting.points import other_keys
from thermorefit.output.as_json import as_dict, parameters
from thermorefit.output.latex import as_latex
from thermorefit.output.targets.coolprop import for_coolprop
from thermorefit.output.targets.python import as_python
from thermorefit.output.targets.thermo import for_thermo

_TARGETS = {"thermo": for_thermo, "coolprop": for_coolprop}


def export(
    assessment: Assessment, path: Path, target: str | None = None, coverage: float = 1.0
) -> None:
    """Write the result as .json, its parameters as .csv or .tex, or its curve as .py.

    With a `target`, the .json is what that library takes.
    """
    suffix = path.suffix.lower()
    if suffix == ".json" and target:
        write_json(path, _TARGETS[target.lower()](assessment.fit))
    elif suffix == ".json":
        write_json(path, as_dict(assessment))
    elif suffix == ".py":
        write_text(path, as_python(assessment.fit))
    elif suffix == ".tex":
        write_text(path, as_latex(assessment, coverage))
    else:
        rows = [
            (name, repr(p["value"]), p["stderr"], p["unit"], "yes" if p["fixed"] else "no")
            for name, p in parameters(assessment).items()
        ]
        write_csv(path, ("parameter", "value", "stderr", "unit", "fixed"), rows)


def export_rows(assessment: Assessment, path: Path) -> None:
    """Write every row with its deviation, under headers that `fit` can read back."""
    write_csv(path, *row_table(assessment))


def row_table(assessment: Assessment) -> tuple[list[str], list[tuple[object, ...]]]:
    """Return the header and the rows of that file."""
    x, y, rows = assessment.problem.data.x, assessment.problem.data.y, assessment.rows
    headers = {name: heading(name, y.unit) for name in ("sigma", "curve", "deviation")}
    headers |= {"x": heading(x.name, x.unit), "y": heading(y.name, y.unit)}
    headers |= {"sigma": heading(f"u_{y.name}", y.unit), "percent": "relative_deviation/%"}
    data = assessment.problem.data
    headers |= {
        k: heading(c.name, c.unit) for k, c in zip(other_keys(data), data.others, strict=True)
    }
    rows = rows.assign(suspect=np.where(rows.suspect, "yes", ""))
    columns = [rows[name].tolist() for name in rows]
    return [headers.get(name, name) for name in rows], list(zip(*columns, strict=True))
