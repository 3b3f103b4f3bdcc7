"""The results of a fit by groups, as Python sees them."""

from os import PathLike

from thermorefit import files
from thermorefit.api.frames import Origin
from thermorefit.api.result import FitResult, ResultsByGroup
from thermorefit.assessment.groups import Groups
from thermorefit.messages import FrontEnd
from thermorefit.output import groups as output
from thermorefit.output.as_json import crossing_fields
from thermorefit.output.terminal.groups import groups_as_text


class GroupResults(ResultsByGroup[FitResult]):
    """A `FitResult` for each group, by the text of its cell. Print it for the report.

    Attributes
    ----------
    failed : dict of str to str
        Each group that could not be fitted, with the reason.
    crossing : dict or None
        ``x``, ``y`` and any ``enthalpy``, each with its ``…_stderr``, if that was asked for.
    """

    def __init__(self, groups: Groups, origin: Origin) -> None:
        super().__init__(groups, origin, FitResult)
        self.crossing = crossing_fields(groups.crossing) if groups.crossing else None

    def __repr__(self) -> str:
        return groups_as_text(self._groups, FrontEnd.PYTHON)

    def export(
        self, path: str | PathLike[str], *, force: bool = False, coverage: float = 1.0
    ) -> None:
        """Write all of the results as .json, or the table of coefficients as .csv or .tex."""
        vetted = self._vetted(path, files.GROUP_EXPORTS, force)
        files.check_export_options([vetted], None, coverage)
        output.export(self._groups, vetted, coverage=coverage)
