"""The referee on a fit of heat capacities and enthalpies together. The oracle is numpy's lstsq."""

import numpy as np
import pandas as pd
import pytest

import thermorefit
from thermorefit.fitting.block import Block
from thermorefit.fitting.problem import Problem
from thermorefit.fitting.solve import solve
from thermorefit.models import get_model
from thermorefit.models.derived.integral import Integral

START = 298.15
COLD, HOT = np.linspace(260, 350, 12), np.linspace(400, 1100, 10)
TRUE = np.array([80.0, 0.05, -1.2e6])


def design():
    of_cp = np.column_stack([COLD**0, COLD, COLD**-2])
    of_drops = np.column_stack([HOT - START, (HOT**2 - START**2) / 2, 1 / START - 1 / HOT])
    return of_cp, of_drops


def tables(seed):
    """The drops are 2 % high, so that the weight between the tables matters."""
    rng = np.random.default_rng(seed)
    of_cp, of_drops = design()
    cp = rng.normal(of_cp @ TRUE, 0.1).round(4)
    return cp, rng.normal(1.02 * of_drops @ TRUE, 60).round(2)


def checked(cp, drops, coefficients):
    return thermorefit.check(
        "expr",
        pd.DataFrame({"T/K": COLD, "C/(J/K)": cp}),
        expr="a + b*x + c/x^2",
        integral=pd.DataFrame({"T/K": HOT, "H/J": drops}),
        integral_from=START,
        published={name: f"{value:.6e}" for name, value in zip("abc", coefficients, strict=True)},
    )


def authors_fit(cp, drops, weight):
    of_cp, of_drops = design()
    scale = np.abs(of_cp).mean(axis=0)
    rows = np.vstack([of_cp, weight * of_drops]) / scale
    return np.linalg.lstsq(rows, np.append(cp, weight * drops))[0] / scale


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("weight", [1e-4, 2e-2])
def test_a_weight_that_is_not_printed_is_inferred_and_earns_consistent(seed, weight):
    cp, drops = tables(seed)
    found = checked(cp, drops, authors_fit(cp, drops, weight))
    assert (found.verdict, found.diagnoses[0].kind) == ("consistent", "weights")
    assert "12 rows of C" in found.evidence
    assert "10 rows of H in integral" in found.evidence


@pytest.mark.parametrize("seed", range(3))
def test_no_weight_excuses_a_curve_that_misses_only_the_further_table(seed):
    cp, drops = tables(seed)
    # This change is small over the heat capacities, and large over the enthalpies.
    change = np.linalg.lstsq(design()[0], 1e-5 * (COLD - 305) ** 2)[0]
    coefficients = authors_fit(cp, drops, 1e-3) + 20 * (
        change - [change @ design()[0].mean(axis=0), 0, 0]
    )
    assert checked(cp, drops, coefficients).verdict == "discrepant"


def test_the_order_of_the_blocks_means_nothing():
    cp, drops = tables(0)
    curve = get_model("maier-kelley")
    blocks = [
        Block(curve, COLD, cp, np.full(12, 0.1)),
        Block(Integral(curve, START, (400, 1100)), HOT, drops, np.full(10, 50.0)),
    ]
    one, other = (solve(Problem(each)) for each in (blocks, blocks[::-1]))
    assert other.problem.model is curve
    assert other.values == pytest.approx(one.values, rel=1e-7)
    assert other.rms == pytest.approx(one.rms)


def test_tables_that_count_alike_are_a_usual_method():
    cp, drops = tables(0)
    assert checked(cp, drops, authors_fit(cp, drops, 1.0)).verdict == "reproduced"


def test_the_weight_that_is_named_is_the_one_that_was_used():
    cp, drops = tables(0)
    found = checked(cp, drops, authors_fit(cp, drops, 2e-3))
    assert found.diagnoses[0].suggested == pytest.approx(2e-3, rel=0.05)


@pytest.mark.parametrize("factor", [1.2, 4.184])
def test_tables_that_contradict_each_other_clear_no_set(factor):
    cp, drops = tables(0)
    found = checked(cp, (factor * drops).round(2), authors_fit(cp, drops, 0.0))
    assert found.verdict == "needs-data"
    assert any("contradict each other" in each for each in found.to_dict()["warnings"])
