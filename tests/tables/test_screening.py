"""Rows and cells that are no measurement. None is dropped or fitted in silence."""

import numpy as np
import pytest
from support import notes_of

ROWS = [(300, 3.537), (310, 6.231), (320, 10.546), (330, 17.213), (340, 27.188)]
PLAIN = "T/K,p/kPa\n" + "".join(f"{T},{p}\n" for T, p in ROWS)
LABELLED = "run,T/K,p/kPa\n" + "".join(f"r{i},{T},{p}\n" for i, (T, p) in enumerate(ROWS))
SUMS, MEANS = "1600,64.715", "320,12.943"


@pytest.mark.parametrize(
    "rows",
    [
        *(f"{label},{SUMS}" for label in ("Total", "SUM:", "Grand total", "Summe", "water Total")),
        *(f"{label},{MEANS}" for label in ("Mean", "Average (n = 5)", "Avg.", "Ø", "Mean T")),
        "Total,,64.715",
        "Std. dev.,15.8,9.5",
        f"Mean,{MEANS}\nSD,15.8,9.5\nn,5,5\nMax,340,27.188",
    ],
)
def test_a_summary_is_passed_over_and_named(read, rows):
    table = read(LABELLED + rows)
    assert list(table.lines) == [2, 3, 4, 5, 6]
    assert len(notes_of(table)) == 1
    assert f"'{rows.split(',')[0]}'" in notes_of(table)[0]
    assert len(read(LABELLED + rows, keep_rows=True)) == 6 + rows.count("\n")


@pytest.mark.parametrize(
    "text",
    [
        PLAIN + "Total,64.715",
        PLAIN.replace(",", "   ") + "Mean   320   12.943",
        PLAIN.replace("\n", ",\n").replace("kPa,", "kPa,note") + f"{SUMS},total",
    ],
)
def test_a_label_may_stand_anywhere(read, text):
    table = read(text)
    assert table.column("T").values.tolist() == [T for T, _ in ROWS]
    assert "line 7: the row marked" in notes_of(table)[0]


def test_subtotals_between_the_rows(read):
    table = read("run,T/K,p/kPa\na,1,2\na,2,4\na sum,3,6\nb,3,5\nb,5,8\nb sum,8,13\nAll,11,19\n")
    assert list(table.lines) == [2, 3, 5, 6]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PLAIN + SUMS, "line 7: this row is the sum"),
        (f"{PLAIN}\n{MEANS}", "line 8: this row is the mean"),
        (f"{LABELLED}Razem,{SUMS}", "line 7: this row is the sum"),
        (f"{LABELLED}Max,350,41.682", "line 7: the row marked 'Max'"),
    ],
)
def test_a_doubtful_row_is_kept_and_named(read, text, said):
    table = read(text)
    assert len(table) == 6
    assert said in notes_of(table)[0]
    assert "read as data" in notes_of(table)[0]


@pytest.mark.parametrize(
    "text",
    [
        LABELLED.replace("r1", "N").replace("r3", "Sumner"),
        LABELLED.replace("r1", "Total").replace("r2", "Total"),
        LABELLED.replace("\nr", "\nMean of run "),
        "T/K,p/kPa,note\n1,2,mean of 3 runs\n2,3,\n3,7,\n",
        "T/K,p/kPa,,,\n1,2,,mean,4\n2,3,,sd,2.6\n3,7,,,\n",
    ],
)
def test_measurements_that_only_resemble_a_summary(read, text):
    table = read(text)
    assert (len(table), notes_of(table)) == (text.count("\n") - 1, ())


@pytest.mark.parametrize(
    "code",
    ["-999", "−9999.0", "-99.9", "-9.99E+02", "-888", "9999", "-32768", "9.9E+37", "-3.40282e38"],
)
def test_a_code_is_read_as_missing_and_named(read, code):
    table = read(f"{PLAIN}350,{code}\n")
    assert np.isnan(table.column("p").values).tolist() == [False] * 5 + [True]
    assert "line 7: 1 cell of p is exactly" in notes_of(table)[0]
    assert table.notes_on(["T"]) == ()
    assert np.isfinite(read(f"{PLAIN}350,{code}\n", keep_rows=True).column("p").values).all()


@pytest.mark.parametrize(
    ("cells", "missing", "said"),
    [
        ("-1 -1.00 3611 3632 3654", 2, "2 cells of y are exactly -1, a code"),
        ("-1 3611 3632 3654", 1, "1 cell of y is exactly -1, a code"),
        ("-1 0.5 1.1 1.2", 0, "may be a code"),
        ("-1500 -999 -999 200 400", 0, "may be a code"),
        ("300 350 400 999", 0, "may be a code"),
        ("3000 20000 90000 9999", 0, "may be a code"),
        ("999.9 1000.0 999.7 998.2", 0, ""),
        ("-1 2 5 8", 0, ""),
        ("-3 -2 -1 0.5", 0, ""),
        ("997 998 999", 0, ""),
    ],
)
def test_a_code_is_judged_by_the_other_cells(read, cells, missing, said):
    table = read("x,y/J\n" + "".join(f"{2**i},{cell}\n" for i, cell in enumerate(cells.split())))
    assert np.isnan(table.column("y").values).sum() == missing
    assert said in notes_of(table)[0] if said else not notes_of(table)


def test_a_degree_below_freezing_is_no_code(read):
    assert notes_of(read("t/°C,p/kPa\n-1,0.568\n5,0.872\n10,1.228\n")) == ()


def test_a_long_table_is_screened_too(read):
    rows = [f"a,{300 + i / 100},{5 + i / 1000:.3f}" for i in range(3000)]
    rows[1500] = "a,315,-999.0"
    table = read("\n".join(["run,T/K,p/kPa", *rows, "Total,944985,19000"]))
    assert (len(table), np.isnan(table.column("p").values).sum()) == (3000, 1)


def test_a_loggers_messages(read):
    table = read("time/s,T/K,p/kPa\n1,300,3.5\n1.5,Heater on\n2,310,6.2\n3,320,10.5\n")
    assert list(table.lines) == [2, 4, 5]
    assert "line 3: passed over, as a comment" in notes_of(table)[0]
