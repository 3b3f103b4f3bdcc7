from itertools import combinations, groupby

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve import solve
from thermorefit.models import get_model
from thermorefit.review.diagnostics.observations import chance_of_runs, observe
from thermorefit.review.diagnostics.outliers import outlier_rows

X = np.linspace(1, 10, 30)


def line(x=X, seed=0):
    return 100 + 2 * x + 0.1 * np.random.default_rng(seed).normal(size=len(x))


def fitted(name, x, y, **method):
    return solve(Problem.of(get_model(name), x, y, **method))


def seen(result, kind, printed=None):
    return [o for o in observe(result, printed) if o.kind == kind]


def test_a_cluster_of_outliers_does_not_mask_itself():
    y = line()
    y[-6:] += 2
    result = fitted("line", X, y)
    assert np.abs(result.residuals).max() < 3 * result.scale
    assert outlier_rows(result) == [24, 25, 26, 27, 28, 29]


@pytest.mark.parametrize("side", [1, -1])
def test_rows_that_leave_the_curve_gradually_are_a_trend_and_a_step_is_not(side):
    x = np.linspace(1, 10, 60)
    beyond = (side * (x - 5.5) - 3).clip(min=0)
    drifting, stepped = (fitted("line", x, line(x) + 3 * dy) for dy in (beyond, beyond > 0))
    rows = tuple(np.flatnonzero(beyond).tolist())
    assert not seen(drifting, "suspect")
    assert {*rows[2:-2]} <= {*seen(drifting, "trend")[0].rows} <= {*rows}
    assert not seen(stepped, "trend")
    assert seen(stepped, "suspect")[0].rows == rows


def test_a_gross_outlier_does_not_mask_a_small_one():
    y = line()
    y[[4, 17]] += 50, -1
    assert outlier_rows(fitted("line", X, y)) == [4, 17]


@settings(max_examples=15)
@given(st.integers(0, 19), st.sampled_from([0.5, 0.9, 1.1, 2.0]))
def test_a_slip_in_any_row_of_a_vapor_pressure_is_found(row, factor):
    T = np.linspace(280, 400, 20)
    p = 10 ** (6 - 1200 / (T - 50)) * (1 + 1e-3 * np.random.default_rng(0).normal(size=20))
    p[row] *= factor
    assert outlier_rows(fitted("antoine", T, p, residuals="log")) == [row]


def test_few_clean_tables_have_a_suspect():
    alarms = sum(bool(outlier_rows(fitted("line", X, line(seed=seed)))) for seed in range(200))
    assert alarms <= 6  # 1 % of 200, and three standard deviations


def test_scatter_that_grows_with_y_makes_no_suspects():
    x = np.geomspace(1, 1000, 40)
    y = 3 * x * (1 + 0.01 * np.random.default_rng(0).normal(size=40))
    assert outlier_rows(fitted("line", x, y)) == []


def test_a_row_within_its_stated_sigma_is_no_suspect():
    y = line()
    y[9] += 1.5
    assert outlier_rows(fitted("line", X, y)) == [9]
    assert outlier_rows(fitted("line", X, y, sigma=np.ones(30))) == []


@pytest.mark.parametrize("rows", [3, 4, 30])
def test_exact_rows_are_no_suspects(rows):
    assert outlier_rows(fitted("line", X[:rows], 0.1 + 0.7 * X[:rows])) == []


def test_one_row_gives_nothing_to_observe():
    result = fitted("line", np.array([1.0]), np.array([2.0]), fixed={"a": 0.0, "b": 2.0})
    assert observe(result) == []


def test_a_long_table():
    x = np.linspace(1, 10, 50_000)
    y = line(x)
    y[[7, 31_000]] += 1.0
    assert outlier_rows(fitted("line", x, y)) == [7, 31_000]


def test_the_most_influential_row_is_that_of_refitting_without_each():
    x = np.append(X, 25.0)
    y = line(x)
    y[-1] += 1
    moves = [np.polyfit(np.delete(x, i), np.delete(y, i), 1)[0] for i in range(31)]
    moves -= np.polyfit(x, y, 1)[0]
    first = seen(fitted("line", x, y), "influential")[0]
    assert (first.rows, first.parameter) == ((np.abs(moves).argmax(),), "b")
    assert f"falls by about {-moves[-1]:.2g}" in first.message


@pytest.mark.parametrize("runs", range(2, 10))
def test_the_chance_of_runs_is_that_of_counting_them(runs):
    orders = [[i in plus for i in range(10)] for plus in combinations(range(10), 4)]
    share = np.mean([len(list(groupby(order))) <= runs for order in orders])
    assert chance_of_runs(runs, 4, 6) == pytest.approx(share)


def test_a_missed_trend_shows_as_runs():
    assert not seen(fitted("line", X, line()), "runs")
    assert "3 runs" in seen(fitted("line", X, line() + X**2), "runs")[0].message


def test_unphysical_curves():
    T = np.linspace(280, 400, 20)
    sound = fitted("antoine", T, 10 ** (6 - 1200 / (T - 50)))
    assert not seen(sound, "unphysical")
    # ΔH/ΔZ is proportional to B T²/(T + C)², which rises with T if C is positive.
    (found,) = seen(sound, "unphysical", {"C": 50.0})
    assert found.message.startswith("In the printed curve")
    assert "ΔH/ΔZ" in found.message
    assert "pole" in seen(sound, "unphysical", {"B": 1.0, "C": -300.3})[0].message
    assert "dp/dT falls" in seen(fitted("simon", T, 40 * T**0.5 - 500), "unphysical")[0].message
    levelling = fitted("quadratic", X, 1 - np.exp(-X))
    assert "turns back" in seen(levelling, "unphysical")[0].message
