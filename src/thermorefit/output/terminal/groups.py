"""The report that ``thermorefit fit --by`` prints."""

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.data.units import heading
from thermorefit.diagnosis import Diagnosis, ObservationKind
from thermorefit.digits import two_digits
from thermorefit.fitting import enthalpy
from thermorefit.messages import FrontEnd, Text, join
from thermorefit.output.terminal.fit import (
    asked_for,
    diagnoses,
    method_of,
    remarks,
    stated,
    warning_lines,
)
from thermorefit.output.terminal.layout import grid, labelled, paragraphs
from thermorefit.prose import printable
from thermorefit.uncertain import uncertainty


def groups_as_text(groups: Groups, front_end: FrontEnd) -> str:
    """Return one table of coefficients and any crossing, then whatever concerns a single group."""
    assessments = list(groups.fitted.values())
    model = assessments[0].problem.model
    methods = [method_of(each.problem) for each in assessments]
    facts = {k: v for k, v in methods[0].items() if all(other.get(k) == v for other in methods)}
    facts.pop("Rows", None)
    notes = [note for note in assessments[0].notes if all(note in a.notes for a in assessments)]
    common = [w for w in assessments[0].warnings if all(w in a.warnings for a in assessments)]
    failures = (join([_name(group), why], ": ") for group, why in groups.failed.items())
    blocks = [
        [printable(f"{model.name}: {model.equation}")],
        labelled(facts),
        _coefficients(groups),
        _uncertainties(groups),
        _crossing(groups, front_end),
        remarks("Not fitted: ", failures, front_end),
    ]
    for (name, each), method in zip(groups.fitted.items(), methods, strict=True):
        own = {k: v for k, v in method.items() if k not in (*facts, "Rows")}
        if lines := labelled(own) + _remarks(each, [*notes, *common], front_end):
            blocks.append([printable(f"{groups.by} = {_name(name)}"), *lines])
    blocks += [warning_lines(common, front_end), remarks("Note: ", notes, front_end)]
    return paragraphs(blocks)


def _name(group: str) -> str:
    return group or "(empty)"


def _headings(groups: Groups, names: list[str]) -> list[str]:
    return [heading(name, groups.units[name]) for name in names]


def _coefficients(groups: Groups) -> list[str]:
    problem = next(iter(groups.fitted.values())).problem
    names, x = list(problem.model.parameters), problem.data.x
    rows = [
        (
            _name(name),
            *each.written.values(),
            str(len(each.problem.ys)),
            *(f"{end:.6g}" for end in each.problem.span),
            two_digits(each.fit.rms),
        )
        for name, each in groups.fitted.items()
    ]
    extent = "Rows", f"{heading(x.name, x.unit)} from", "to", *_headings(groups, ["rms"])
    return grid((groups.by, *_headings(groups, names), *extent), rows, f"<{'.' * len(names)}>...")


def _uncertainties(groups: Groups) -> list[str]:
    names = list(next(iter(groups.fitted.values())).problem.model.parameters)
    rows = [
        (
            _name(name),
            *(
                two_digits(u) if u else ""
                for u in map(uncertainty, each.fit.curve.parameters.values())
            ),
        )
        for name, each in groups.fitted.items()
    ]
    table = grid((groups.by, *_headings(groups, names)), rows, "<" + "." * len(names))
    return ["Standard uncertainties (k = 1)", *table]


def _crossing(groups: Groups, front_end: FrontEnd) -> list[str]:
    if not (point := groups.crossing):
        return []
    data = next(iter(groups.fitted.values())).problem.data
    facts = {data.x.name: stated(point.x, data.x.unit), data.y.name: stated(point.y, data.y.unit)}
    title = "The curves cross at"
    if point.enthalpy is not None:
        title = "Triple point, where the curves cross"
        facts["Enthalpy of fusion"] = f"{stated(point.enthalpy, enthalpy.UNIT)}, for an ideal gas"
    return [title, *labelled(facts), *warning_lines(point.warnings, front_end)]


def _remarks(
    assessment: Assessment, common: list[Text | Diagnosis], front_end: FrontEnd
) -> list[str]:
    """Return what was asked of one group, and any reason for care that is its own."""
    lines = [line for part in asked_for(assessment, front_end) for line in part]
    seen = [each for each in assessment.observations if each.kind != ObservationKind.INFLUENTIAL]
    lines += diagnoses("Observations", seen, front_end)
    lines += warning_lines((each for each in assessment.warnings if each not in common), front_end)
    lines += remarks("Note: ", (each for each in assessment.notes if each not in common), front_end)
    return [f"  {line}" for line in lines]
