"""One assessed fit for each group of a table's rows, and where two of them cross."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import pandas as pd

from thermorefit.assessment.fitting import Assessment, Extras, assess
from thermorefit.data.dataset import Dataset
from thermorefit.data.tables.table import Table
from thermorefit.errors import FitError, InputError, ThermorefitError
from thermorefit.fitting.crossing import Crossing, crossing
from thermorefit.fitting.fit import SCATTER
from thermorefit.fitting.groups import Group, split
from thermorefit.fitting.spec import Spec
from thermorefit.messages import Message, Option, Text, join
from thermorefit.prose import count, joined
from thermorefit.uncertain import nominal, uncertainty


@dataclass(frozen=True)
class Grouping:
    """How to divide a table. Each field is the flag of the same name."""

    by: str | Sequence[str] = ()
    crossing: bool = False

    def __post_init__(self) -> None:
        names = self.by if isinstance(self.by, list | tuple) else [self.by]
        if not all(isinstance(name, str) for name in names):
            raise InputError("by must be the name of a column, or a list of such names.")
        if self.crossing and not self.by:
            raise InputError(
                Message("{} needs two groups.", Option("crossing")),
                advice=Message("Name their column with {}.", Option("by", "COL")),
            )

    def __str__(self) -> str:
        return self.by if isinstance(self.by, str) else " ".join(self.by)


@dataclass(frozen=True)
class Groups:
    """The groups that could be fitted, and why the others could not. `by` names their column."""

    by: str
    fitted: Mapping[str, Assessment]
    failed: Mapping[str, Text]
    crossing: Crossing | None = None

    def overall(self) -> dict[str, object]:
        """Return what is said of all the groups together. A fit has nothing."""
        return {}

    @cached_property
    def units(self) -> dict[str, str]:
        """The unit of each column of `coefficients` that has one."""
        problems = [each.problem for each in self.fitted.values()]
        x, y = problems[0].data.x.unit, problems[0].data.y.unit
        units = {name: p.unit(name) for p in problems for name in p.model.parameters}
        return (
            units
            | {f"u_{k}": unit for k, unit in units.items()}
            | {"x_min": x, "x_max": x, "rms": y}
        )

    @cached_property
    def coefficients(self) -> pd.DataFrame:
        """A row for each group: the parameters, their standard uncertainties, and its rows."""
        records = []
        for each in self.fitted.values():
            parameters, (low, high) = each.fit.curve.parameters, each.problem.span
            records.append(
                {name: nominal(value) for name, value in parameters.items()}
                | {f"u_{name}": uncertainty(value) for name, value in parameters.items()}
                | {"n_points": len(each.problem.ys), "x_min": low, "x_max": high}
                | {"rms": each.fit.rms}
            )
        return pd.DataFrame(records, index=pd.Index(list(self.fitted), name=self.by))


def assess_groups(
    source: Table | Dataset,
    spec: Spec,
    grouping: Grouping,
    assess_one: Callable[[Group], Assessment],
) -> Groups:
    """Fit each group. One that fails stops no other, unless none is left or a crossing needs it."""
    if spec.model == "auto":
        raise InputError(
            Message(
                "{} gives one table of coefficients, so it needs a model by name.", Option("by")
            )
        )
    groups = split(source, spec, grouping.by)
    if grouping.crossing and len(groups) != 2:
        names = [f"'{group.name}'" for group in groups[:5]] + (["more"] if groups[5:] else [])
        raise InputError(
            Message(
                "{} needs two groups, and {} gives {}: {}.",
                Option("crossing"),
                str(grouping),
                count(len(groups), "group"),
                joined(names),
            ),
            advice=Message("Choose two with {}.", Option("where")),
        )
    fitted, errors = assess_each(groups, assess_one)
    if errors and (grouping.crossing or not fitted):
        raise first_failure(errors, others_fitted=bool(fitted))
    point = crossing(*(each.fit for each in fitted.values())) if grouping.crossing else None
    return Groups(str(grouping), fitted, {k: error.whole for k, error in errors.items()}, point)


def fit_group(
    group: Group,
    extras: Extras,
    label: str = SCATTER,
    fit: Callable[[Dataset, Spec, Extras, str], Assessment] = assess,
) -> Assessment:
    found = fit(group.data, group.spec, extras, f"{label}, {group.name}")
    _ = found.fit.parameters  # which may fail too
    return found


def assess_each(
    groups: Iterable[Group], assess_one: Callable[[Group], Assessment]
) -> tuple[dict[str, Assessment], dict[str, ThermorefitError]]:
    """Return the result of each group that has one, and the error of each other."""
    results, errors = {}, {}
    for group in groups:
        try:
            results[group.name] = assess_one(group)
        except ThermorefitError as error:
            errors[group.name] = error
    return results, errors


def first_failure(
    errors: Mapping[str, ThermorefitError], *, others_fitted: bool
) -> ThermorefitError:
    """Return the first error, with its group named unless the fault is in an option."""
    name, first = next(iter(errors.items()))
    all_fail = not others_fitted and len(errors) > 1
    all_alike = all_fail and len({error.text for error in errors.values()}) == 1
    if isinstance(first, FitError) or not all_alike:
        whose = f"That is in the group '{name}'{'; all fail' if all_fail else ''}."
        first.advice = join([first.advice, whose])
    return first
