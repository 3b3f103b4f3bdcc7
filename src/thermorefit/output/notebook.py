"""A result as a notebook shows it: the table of coefficients, and any reason for care."""

from collections.abc import Iterable, Iterator, Sequence
from html import escape

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.assessment.published_table import CheckedGroups
from thermorefit.data.units import heading
from thermorefit.digits import two_digits
from thermorefit.messages import Text
from thermorefit.output.latex import estimates
from thermorefit.output.terminal.check import coefficient_rows, group_header, group_rows, tally
from thermorefit.output.terminal.fit import method_of, stated
from thermorefit.prose import printable
from thermorefit.uncertain import uncertainty

_U = "Uncertainty (k = 1)"
_AS_TEXT = "tex2jax_ignore mathjax_ignore"  # or two dollar signs in a user's text make a formula


def as_html(result: Assessment | Groups, report: str) -> str:
    """Return a fragment of HTML, with the whole `report` folded away beneath it."""
    if isinstance(result, CheckedGroups):
        parts = _verdicts(result)
    else:
        parts = _groups(result) if isinstance(result, Groups) else _one(result)
    folded = f"<details><summary>The whole report</summary><pre>{escape(report)}</pre></details>"
    return "\n".join([f'<div class="{_AS_TEXT}">', *parts, folded, "</div>"])


def _one(assessment: Assessment) -> Iterator[str]:
    problem, fit, review = assessment.problem, assessment.fit, assessment.review
    if review:
        yield _said(review.verdict.upper(), review.evidence)
        yield from (_said(found.kind, found.message) for found in review.diagnoses)
    yield _said(problem.model.name, problem.model.equation)
    if review:
        yield _table(("", "Published", "Refit", _U, "Unit", ""), coefficient_rows(assessment))
    else:
        yield _table(("", "Value", _U, "Unit", ""), _parameters(assessment))
    facts = method_of(problem) | {"rms deviation": f"{two_digits(fit.rms)} {problem.data.y.unit}"}
    yield _table((), ((label, fact) for label, fact in facts.items() if fact), "left")
    yield from (_said(*remark) for remark in _remarks(assessment))


def _parameters(assessment: Assessment) -> Iterator[tuple[str, ...]]:
    fit = assessment.fit
    for name, value in estimates(assessment).items():
        u, fixed = uncertainty(fit.parameters[name]), name in fit.problem.fixed
        yield name, value, two_digits(u) if u else "", fit.posed.unit(name), "fixed" * fixed


def _groups(groups: Groups) -> Iterator[str]:
    problem = next(iter(groups.fitted.values())).problem
    header = [heading(name, groups.units[name]) for name in (*problem.model.parameters, "rms")]
    rows = (
        (group, *_with_uncertainties(each), two_digits(each.fit.rms), str(len(each.problem.ys)))
        for group, each in groups.fitted.items()
    )
    yield _said(problem.model.name, f"{problem.model.equation} (± is the standard uncertainty)")
    yield _table((groups.by, *header, "Rows"), rows)
    if point := groups.crossing:
        ends = (point.x, problem.data.x), (point.y, problem.data.y)
        yield _said("Crossing", ", ".join(f"{c.name} = {stated(v, c.unit)}" for v, c in ends))
        yield from (_said("Warning", warning.whole) for warning in point.warnings)
    yield from (_said("Not fitted", f"{group}: {why}") for group, why in groups.failed.items())
    whose: dict[tuple[str, str], list[str]] = {}
    for group, each in groups.fitted.items():
        for remark in _remarks(each):
            whose.setdefault(remark, []).append(group)
    for (kind, text), names in whose.items():
        yield _said(kind + f" ({', '.join(names)})" * (len(names) < len(groups.fitted)), text)


def _verdicts(groups: CheckedGroups) -> Iterator[str]:
    yield _said(groups.verdict.upper(), tally(groups))
    yield _table(group_header(groups), group_rows(groups))
    yield from (_said("Not checked", f"{group}: {why}") for group, why in groups.failed.items())
    yield from (_said("Note", note) for note in groups.notes)


def _with_uncertainties(assessment: Assessment) -> Iterator[str]:
    for name, value in assessment.written.items():
        u = uncertainty(assessment.fit.parameters[name])
        yield f"{value} ± {two_digits(u)}" if u else value


def _remarks(assessment: Assessment) -> Iterator[tuple[str, str]]:
    yield from ((o.kind, o.message) for o in assessment.observations if o.kind != "influential")
    yield from (("Warning", str(warning)) for warning in assessment.warnings)
    yield from (("Note", str(note)) for note in assessment.notes)


def _said(lead: str, text: Text) -> str:
    return f"<p><b>{_text(lead)}:</b> {_text(str(text))}</p>"


def _table(header: Sequence[str], rows: Iterable[Sequence[str]], align: str = "right") -> str:
    def line(cells: Sequence[str], tag: str) -> str:
        first, *rest = map(_text, cells)
        style = f"text-align: {align}; padding-left: 1.5em"
        others = "".join(f'<{tag} style="{style}">{cell}</{tag}>' for cell in rest)
        return f'<tr><th style="text-align: left">{first}</th>{others}</tr>'

    head = f"<thead>{line(header, 'th')}</thead>" if header else ""
    return f"<table>{head}<tbody>{''.join(line(row, 'td') for row in rows)}</tbody></table>"


def _text(text: str) -> str:
    return escape(printable(text))
