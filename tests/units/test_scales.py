"""Bare temperatures beside a table that is not in kelvin. The rows are IAPWS-95's for water."""

import numpy as np
import pytest
from chemicals.iapws import iapws95_Psat

from thermorefit.data.tables.read import read_table
from thermorefit.fitting.prepare import prepare
from thermorefit.fitting.solve import solve
from thermorefit.fitting.spec import Spec
from thermorefit.messages import FrontEnd, spell
from thermorefit.review.diagnostics.scales import scale_doubts

SCALES = {"°C": lambda T: T - 273.15, "°F": lambda T: 1.8 * T - 459.67, "K": lambda T: T}


@pytest.fixture
def doubts(tmp_path):
    def run(scale="°C", model="antoine", hottest=373.15, predict=None, **options):
        rows = (
            f"{SCALES[scale](T):.3f},{iapws95_Psat(T):.5g}" for T in np.linspace(275, hottest, 9)
        )
        (tmp_path / "a.csv").write_text("\n".join([f"T/{scale},p/Pa", *rows]), encoding="utf-8")
        spec = Spec(model, residuals="log", **options)
        fit = solve(prepare(read_table(tmp_path / "a.csv"), spec))
        return [
            spell(text.whole, FrontEnd.COMMAND).split(": ")[1]
            for text in scale_doubts(fit, predict)
        ]

    return run


def test_a_number_that_suits_the_tables_scale_is_doubted(doubts):
    assert doubts(range=("100", "374")) == ["--range"]
    assert doubts(predict=["50"]) == doubts(predict=50.0) == ["--predict"]
    assert doubts("°F", predict="280:300:5") == ["--predict"]
    assert doubts(hottest=640, anchor=("300", "3536.8")) == ["--anchor"]
    assert doubts(model="wagner25", hottest=350, fix={"Tc": "373.946"}) == ["--fix Tc"]


def test_a_number_with_a_unit_or_with_one_reading_is_not(doubts):
    assert not doubts(range=("0 °C", "350 K"), predict=["50 °C", 350])
    assert not doubts("K", predict=300)
    assert not doubts(hottest=640, predict=300, x_unit="K")
    assert not doubts(model="wagner25", hottest=640, fix={"Tc": "647.096"})
