import math

from lpdeck.results.table import rounded_text, table


def test_figures():
    values = [-0.0, -3e-16, 2.5e-9, 0.1 + 0.2, 12345678.0, -2 / 3, 1e30, -math.inf]
    shown = ["0", "0", "2.5e-09", "0.3", "12345678", "-0.66666667", "1e+30", "-inf"]
    assert [rounded_text(value) for value in values] == shown
    assert rounded_text(1e-15, zero=0.0) == "1e-15"


def test_columns_line_up_on_a_terminal():
    rows = [("小麦", "", "1"), ("e\u0301", "", "22"), ("a\n", "", "3")]
    assert table(rows, "<<>") == "小麦   1\ne\u0301     22\na\\n    3\n"


def test_one_long_name_does_not_widen_every_line():
    assert [len(line) for line in table([("x" * 900, "1"), ("y", "2")], "<>").splitlines()] == [
        903,
        43,
    ]
