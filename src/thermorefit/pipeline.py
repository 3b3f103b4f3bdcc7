"""The stages that the workflow runs as jobs, and that ``thermorefit run`` calls in turn.

Each imports what it needs itself, so that a job loads only the code that it uses.
"""

import gc
from collections.abc import Iterable, Mapping
from importlib import import_module
from pathlib import Path

from thermorefit.errors import worded_for
from thermorefit.messages import FrontEnd
from thermorefit.study.layout import Layout


def ingest(folder: Path, layout: Layout) -> None:
    """Read and correct a study's tables."""
    from thermorefit.study.ingest import ingest, save_tables
    from thermorefit.study.loading import load_study

    with layout.writing("ingest"), worded_for(FrontEnd.STUDY):
        save_tables(ingest(load_study(folder)), layout)


def refit(folder: Path, layout: Layout) -> None:
    """Run a study's analyses on its ingested tables, and judge its claims."""
    from thermorefit.output.spreadsheets import write_results
    from thermorefit.study.extension import against_original
    from thermorefit.study.ingest import load_tables
    from thermorefit.study.loading import load_study
    from thermorefit.study.refit import refit

    with layout.writing("refit"), worded_for(FrontEnd.STUDY):
        study = load_study(folder)
        write_results(against_original(study, refit(study, load_tables(layout))), layout)


def figures(folder: Path, layout: Layout) -> None:
    """Draw a study's figures from its saved results."""
    from thermorefit.output.figures.study import draw_study
    from thermorefit.study.saved import load_saved

    with layout.writing("figures"), worded_for(FrontEnd.STUDY):
        draw_study(load_saved(layout.saved), layout.figures)


def report(names: Iterable[str], out: Path) -> str:
    """Write the claims, the findings and the report of all the studies, and return the summary."""
    from thermorefit.files import write_text
    from thermorefit.output.html.markdown import findings_text
    from thermorefit.output.html.report import write_report
    from thermorefit.output.spreadsheets import write_claims
    from thermorefit.output.terminal.summary import summary
    from thermorefit.study import layout
    from thermorefit.study.saved import load_saved

    places = [Layout(out, name) for name in sorted(names)]
    with layout.gathering(out):
        studies = [load_saved(place.saved) for place in places]
        write_claims(layout.claims_file(out), studies)
        write_text(layout.findings_file(out), findings_text(studies))
        write_report(layout.report_file(out), studies, {p.study: p.figures for p in places})
    return summary(studies, out)


def run_studies(folders: Mapping[str, Path], out: Path) -> str:
    """Run every stage of some studies, and return the summary.

    Drawing takes as long as all the rest, so a second process draws each study's figures while
    this one goes on to the next study.
    """
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context

    layouts = {name: Layout(out, name) for name in folders}
    for layout in layouts.values():  # all first, or one failure would leave the later ones stale
        layout.clear("ingest")
    *earlier, last = folders
    with ProcessPoolExecutor(1, get_context("spawn"), gc.set_threshold, gc.get_threshold()) as pool:
        if earlier:
            pool.submit(_load_drawing)
        drawings = {}
        for name, folder in folders.items():
            ingest(folder, layouts[name])
            refit(folder, layouts[name])
            if name in earlier:
                drawings[name] = pool.submit(figures, folder, layouts[name])
        figures(folders[last], layouts[last])
        for name, drawing in reversed(drawings.items()):
            if drawing.cancel():  # the other process has not come to it yet
                figures(folders[name], layouts[name])
        for drawing in drawings.values():
            if not drawing.cancelled():
                drawing.result()
    return report(folders, out)


def _load_drawing() -> None:
    import_module("thermorefit.output.figures.study")


STUDY_STAGES = {"ingest": ingest, "refit": refit, "figures": figures}
