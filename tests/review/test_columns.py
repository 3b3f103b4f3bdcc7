"""A printed column, each cell against the run of the others. The rules are in docs/verdicts.md."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from thermorefit.data.numbers import parse_quantity
from thermorefit.review.numbers.columns import judge_column
from thermorefit.review.numbers.single import Comparison
from thermorefit.uncertain import measured, nominal, rounded

X = np.linspace(100.0, 200.0, 12)


def verdicts(printed, ours):
    cells = zip(printed, ours, strict=True)
    column = [Comparison(parse_quantity(f"{text:.1f}"), number) for text, number in cells]
    return [judgement.verdict for judgement in judge_column(column)]


def accused(printed, ours):
    return [i for i, verdict in enumerate(verdicts(printed, ours)) if verdict == "discrepant"]


@given(st.floats(7.25, 7.35))
def test_a_rounded_constant_is_allowed_for(true):
    assert set(verdicts(true * X, rounded(7.3, 0.05, "constant") * X)) == {"reproduced"}


@given(st.floats(7.25, 7.35), st.integers(0, len(X) - 1), st.sampled_from([0.998, 1.002]))
def test_but_once_for_the_column_and_not_for_each_cell(true, row, factor):
    """The constant's rounding would allow any one cell 0.7 %."""
    printed = true * X
    printed[row] *= factor
    assert accused(printed, rounded(7.3, 0.05, "constant") * X) == [row]


def test_an_uncertainty_that_the_column_shares_excuses_the_column_and_no_single_cell():
    ours, printed = measured(7.3, 0.1, "calibration") * X, 7.35 * X
    assert set(verdicts(printed, ours)) == {"consistent"}
    printed[[3, 8]] *= 1.01, 0.995
    assert accused(printed, ours) == [3, 8]


@pytest.mark.parametrize("rows", [slice(-2, None), slice(4, 8)])
def test_neighbours_that_leave_the_run_together_differ_by_method(rows):
    printed = 7.3 * X
    printed[rows] *= 1.005
    assert not accused(printed, measured(7.3, 0.1, "calibration") * X)


@pytest.mark.parametrize("seed", range(20))
def test_cells_that_scatter_about_ours_are_not_accused(seed):
    printed = 7.3 * X + np.random.default_rng(seed).normal(0, 1.0, len(X))
    assert not accused(printed, measured(7.3, 0.1, "calibration") * X)


def test_another_smoothing_is_no_fault_but_a_slip_in_a_smoothed_column_is():
    """The authors' entropy at the first point is 0.5 above ours, and one cell is mistyped."""
    ours = measured(1.0, 0.003, "accuracy") * np.geomspace(2.0, 300.0, 12)
    printed = nominal(ours) + 0.5
    printed[9] *= 1.02
    cells = [
        Comparison(parse_quantity(f"{text:.2f}"), number, choices="the extrapolation")
        for text, number in zip(printed, ours, strict=True)
    ]
    found = [judgement.verdict for judgement in judge_column(cells)]
    assert (found[0], found[9], found.count("discrepant")) == ("needs-data", "discrepant", 1)
