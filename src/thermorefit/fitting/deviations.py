"""How far the data lie from the curve: row by row, source by source, and table by table."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from thermorefit.fitting.block import Block
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.points import other_keys
from thermorefit.fitting.prepare import with_all_rows
from thermorefit.uncertain import Array


def by_row(fit: Fit, outliers: Sequence[int], block: Block) -> pd.DataFrame:
    """Return every row of a block's table, fitted or not. `outliers` are among the fitted ones."""
    problem, data, own = fit.posed, block.dataset, fit.posed.rows_of(block)
    suspect = np.zeros(len(data), dtype=bool)
    suspect[data.used] = np.isin(range(len(problem.ys)), outliers)[own]
    sigma = np.full(len(data), np.nan)
    if fit.problem.sigma is not None:
        sigma[data.used] = fit.problem.sigma[own]
    x, y, curve, percent = _beside_curve(fit, block)
    return pd.DataFrame(
        {
            "line": data.all_lines,
            "source": "" if data.sources is None else data.sources,
            "x": x,
            **{key: c.values for key, c in zip(other_keys(data), data.others, strict=True)},
            "y": y,
            "sigma": sigma,
            "curve": curve,
            "deviation": y - curve,
            "percent": percent,
            "suspect": suspect,
            "left_out": np.asarray(data.rows.excluded, dtype=object),
        }
    )


def by_source(fit: Fit) -> pd.DataFrame:
    """Sum up each source's fitted rows. A source with none comes last, with its other rows.

    `mean` is the bias, and `aad` the average absolute deviation.
    """
    data, (x, y, curve, percent) = fit.posed.data, _beside_curve(fit, fit.posed.direct)
    codes, names = pd.factorize(data.sources)
    is_used = np.isin(np.arange(len(data)), data.used)
    fitted = np.bincount(codes, is_used) > 0
    rows = np.flatnonzero((is_used | ~fitted[codes]) & ~np.isnan(y - curve))
    rows = rows[np.argsort(codes[rows], kind="stable")]
    sources = np.split(rows, np.flatnonzero(np.diff(codes[rows])) + 1)
    records = []
    for own in sorted(sources, key=lambda own: (not is_used[own[0]], own[0])):
        mean, aad, rms = _averages(y[own] - curve[own])
        mean_percent, aad_percent, rms_percent = _averages(percent[own])
        records.append(
            {"source": names[codes[own[0]]], "n_points": len(own)}
            | {"x_min": x[own].min(), "x_max": x[own].max(), "mean": mean, "rms": rms}
            | {"largest": np.abs(y[own] - curve[own]).max(), "aad_percent": aad_percent}
            | {"fitted": is_used[own[0]], "aad": aad}
            | {"mean_percent": mean_percent, "rms_percent": rms_percent}
        )
    return pd.DataFrame(records)


def _averages(deviations: Array) -> tuple[float, float, float]:
    """Return the mean, the mean size and the rms of those that are numbers."""
    d = deviations[~np.isnan(deviations)]
    return (d.mean(), np.abs(d).mean(), np.sqrt(np.mean(d**2))) if len(d) else (np.nan,) * 3


def _beside_curve(fit: Fit, fitted: Block) -> tuple[Array, Array, Array, Array]:
    """Return x and y of every row after any adjustment, the curve, and the deviation in percent."""
    block, p = with_all_rows(fitted), fit.values
    offset, scale = block.offset_and_scale(p)
    y = block.ys * scale + offset
    with np.errstate(all="ignore"):  # rows that were left out may lie outside the domain
        curve = block.value(p) * scale + offset + np.zeros(len(y))
        curve = np.where(np.isfinite(curve), curve, np.nan)
        percent = np.where(curve != 0, 100 * (y - curve) / np.abs(curve), np.nan)
    return block.shifted(p), y, curve, percent


def by_table(fit: Fit) -> pd.DataFrame:
    """Say how each block's table is weighted, and how far it lies from the curve.

    `sigma` is that of a typical row, and `weight` its share of what determines the parameters.
    """
    problem, n = fit.posed, len(fit.problem.ys)
    leverages = fit.leverages[:n]
    by_row = fit.residuals, fit.fitted, fit.scale / fit.weights, leverages
    return pd.DataFrame(
        {
            "table": block.dataset.file,
            "y": block.dataset.y.name,
            "unit": block.dataset.y.unit,
            "n_points": len(block),
            "weighting": block.weighting,
            "sigma": float(np.median(sigma)),
            "sigma_percent": float(100 * np.median(sigma / np.abs(curve).clip(min=1e-300))),
            "weight": float(leverage.sum() / (leverages.sum() or 1)),
            "rms": float(np.sqrt(np.mean(misses**2))),
        }
        for block, misses, curve, sigma, leverage in zip(
            problem.blocks, *map(problem.split, by_row), strict=True
        )
    )
