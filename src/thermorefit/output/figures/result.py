"""The figure of a result that is in memory, for the command line and for Python."""

from collections.abc import Sequence
from pathlib import Path

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from thermorefit.assessment.fitting import Assessment
from thermorefit.assessment.groups import Groups
from thermorefit.assessment.recording import record_of_fit
from thermorefit.messages import FrontEnd
from thermorefit.output.figures.fit import Curves, draw_on, save_fit
from thermorefit.output.figures.look import Look
from thermorefit.uncertain import nominal


def plot_result(
    result: Assessment | Groups,
    *paths: Path,
    look: Look,
    ax: Axes | Sequence[Axes] | None = None,
) -> Figure:
    """Draw on a new figure, or on the user's own axes, and save the figure to each path."""
    curves: Curves
    if isinstance(result, Groups):
        curves = {
            name: record_of_fit(each, FrontEnd.PYTHON) for name, each in result.fitted.items()
        }
        met = result.crossing
        point = (nominal(met.x), nominal(met.y)) if met else None
        model = next(iter(curves.values())).model
    else:
        curves, point, model = (
            record_of_fit(result, FrontEnd.PYTHON),
            None,
            result.problem.model.name,
        )
    if ax is None:
        return save_fit(model, curves, *paths, look=look, crossing=point)
    return draw_on(ax, curves, *paths, look=look, crossing=point)
