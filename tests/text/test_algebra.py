from math import inf

from lpdeck.problem import Problem
from lpdeck.text.algebra import bounded, row_expression


def row_as_algebra(problem, row):
    return bounded(row_expression(problem, row), problem.row_lower[row], problem.row_upper[row])


def test_rows():
    matrix = [[3, 0, -1], [-1, 0, 0.1], [0, 0, 0], [0, 0, -2.5e-9]]
    problem = Problem([0, 0, 0], matrix, [-inf, 1, -0.0, -1], [4, inf, 0, 1])
    assert [row_as_algebra(problem, row) for row in range(4)] == [
        "3 X1 - X3 <= 4",
        "-X1 + 0.1 X3 >= 1",
        "0 = 0",
        "-1 <= -2.5e-09 X3 <= 1",
    ]
    assert bounded("x", -inf, inf) == "x free"


def test_names_stay_text():
    problem = Problem([0], [[1]], 0, column_names=["\x1b[2J"])
    assert row_as_algebra(problem, 0) == "\\x1b[2J >= 0"
