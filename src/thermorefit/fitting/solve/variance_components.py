"""Weights for tables that are fitted together and state no σ: each by its own scatter.

This is the estimation of variance components: a table's variance is its sum of squares over its
share of the degrees of freedom. The fit is repeated until the weights settle.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from thermorefit.fitting.block import Block
from thermorefit.fitting.fit import Fit
from thermorefit.fitting.problem import Problem
from thermorefit.uncertain import Array

_BY_SCATTER = "by the scatter of each table"
_ASSUMED = "with equal relative errors in all tables, as one has too few rows to show its own"

_ROUNDS = 50
_SETTLED = 1e-6
_LEAST_FREEDOM = 1.0  # degrees, below which a table's residuals say nothing of its scatter


def solve_with_estimated_weights(problem: Problem, solve: Callable[[Problem], Fit]) -> Fit:
    """Solve a problem in which a block's `weight` is None. `solve` solves one where none is."""
    blocks = problem.blocks
    stated = np.array([block.sigma is not None for block in blocks])
    direct = [block is problem.direct for block in blocks]
    # One relative scatter for all, to begin with: that of any stated σ.
    sizes = np.array([np.mean(_unit_weights(block) * np.abs(block.ys)) for block in blocks])
    scatters = sizes / sizes[stated].mean() if stated.any() else np.ones(len(blocks))
    fit = solve(_weighted(problem, scatters, _ASSUMED))
    for _ in range(_ROUNDS):
        freedom, squares = _shares(fit)
        if (freedom[~stated] < _LEAST_FREEDOM).any():
            break
        change = np.where(stated, 1.0, np.sqrt(squares / freedom.clip(min=_LEAST_FREEDOM)))
        change = change if stated.any() else change / change[direct]
        scatters = scatters * change
        start = {name: fit.values[name] for name in problem.free}
        fit = solve(replace(_weighted(problem, scatters, _BY_SCATTER), start=start))
        if np.abs(change - 1).max() < _SETTLED:
            break
    return fit


def _shares(fit: Fit) -> tuple[Array, Array]:
    """Return each block's degrees of freedom, and its sum of squares."""
    problem, n = fit.problem, len(fit.problem.ys)
    freedom = problem.split(1 - fit.leverages[:n])
    squares = problem.split(
        fit.weighted_residuals[:n] ** 2 + (1e-12 * problem.ys * fit.weights) ** 2
    )
    return np.array([part.sum() for part in freedom]), np.array([part.sum() for part in squares])


def _unit_weights(block: Block) -> Array:
    return replace(block, weight=1.0).weights(block.ys)


def _weighted(problem: Problem, scatters: Array, how: str) -> Problem:
    """Give each block with no σ its scatter: as a σ, if another block has one."""
    absolute = any(block.sigma is not None for block in problem.blocks)

    def weighted(block: Block, scatter: float) -> Block:
        if block.sigma is not None:
            return block
        weighting = f"{block.residuals} residuals, {how}"
        block = replace(block, weighting=weighting, is_weight_estimated=True)
        if absolute:
            return replace(block, sigma=scatter / _unit_weights(block), weight=1.0)
        return replace(block, weight=1 / scatter)

    return replace(problem, blocks=list(map(weighted, problem.blocks, scatters.tolist())))
