"""The verdict on one printed number. The cases follow from the rules in docs/verdicts.md."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from thermorefit import uncertain
from thermorefit.data.numbers import Printed, parse_quantity
from thermorefit.review.misprints import misprints
from thermorefit.review.numbers.single import Comparison, judge, judge_limit, judge_uncertainty


@pytest.mark.parametrize(
    ("printed", "ours", "verdict"),
    [
        ("1.56", 1.555, "reproduced"),
        ("1.55", 1.555, "reproduced"),
        ("1.56", 1.5549, "consistent"),  # as rounding twice would give
        ("1.56", 1.5499, "discrepant"),
        ("1.56", uncertain.rounded(1.55, 0.006, "input"), "reproduced"),
        ("1.56", uncertain.measured(1.53, 0.013, "input"), "consistent"),
        ("1.56", uncertain.measured(1.53, 0.012, "input"), "discrepant"),
        ("1.56 ± 0.02", 1.53, "consistent"),
        ("1.56 ± 0.02 (k=2)", uncertain.measured(1.53, 0.1, "input"), "discrepant"),
        ("275.98", uncertain.measured(257.984, 29, "scatter"), "discrepant"),
        ("257.99", uncertain.measured(257.98, 29, "scatter"), "consistent"),
    ],
)
def test_the_rules(printed, ours, verdict):
    assert judge(parse_quantity(printed), ours).verdict == verdict


@pytest.mark.parametrize(
    ("ours", "verdict"), [(0.3, "reproduced"), (1.04, "consistent"), (1.06, "discrepant")]
)
def test_an_upper_limit(ours, verdict):
    assert judge_limit(parse_quantity("1.0"), ours, upper=True).verdict == verdict


@given(st.from_regex(r"-?[1-9][0-9]{1,3}\.[0-9]{2,4}", fullmatch=True), st.data())
def test_a_dropped_or_doubled_digit_can_be_undone(right, data):
    i = data.draw(st.sampled_from([i for i, sign in enumerate(right[:-1]) if sign.isdigit()]))
    for wrong in (right[:i] + right[i + 1 :], right[: i + 1] + right[i:]):
        assert float(right) in {slip.corrected.value for slip in misprints(Printed(wrong))}


@pytest.mark.parametrize(
    ("printed", "partial", "verdict"),
    [
        ("0.16", False, "reproduced"),
        ("0.45", False, "consistent"),  # wider, as by a term that is not listed
        ("0.07", False, "discrepant"),
        ("0.45", True, "consistent"),
        ("0.07", True, "needs-data"),
    ],
)
def test_a_plus_or_minus_against_its_known_terms(printed, partial, verdict):
    assert judge_uncertainty(parse_quantity(printed), 0.16, partial=partial).verdict == verdict


@pytest.mark.parametrize(
    ("printed", "unstated", "verdict"),
    [
        ("289.9", "", "discrepant"),
        ("289.9", "the accuracy", "needs-data"),
        ("289.9 ± 0.01", "the accuracy", "discrepant"),  # the paper's own ± states one
        ("345.1", "the accuracy", "discrepant"),  # beyond any accuracy
    ],
)
def test_no_one_is_accused_on_an_accuracy_that_nobody_stated(printed, unstated, verdict):
    ours = uncertain.measured(289.72, 0.015, "scatter")
    assert Comparison(parse_quantity(printed), ours, unstated).judge().verdict == verdict
