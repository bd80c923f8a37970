import csv
import random
from math import inf
from pathlib import Path

import numpy as np
import pytest

from lpdeck.errors import ConversionError
from lpdeck.formats.writing import write
from lpdeck.problem import Problem, altered
from tests.formats.models import assert_same, parse, random_problem, read, said, written
from tests.formats.sheet.support import EXPECTED

NAMES = [
    *["lower", "upper", "max", "Minimize", "constant", "none", "EPS", "<5", "ROWS", "st"],
    *["=1+1", "'=1+1", "-x", "+", "@a", "'", "'a'", "007", "'7", "1", "2", "1,5", "1e5", "$5", "#"],
    *["a,b", "a;b", 'a"b', '"', "a  b", "\u9244", "*", "\\", "sep=;", "NAME", "end", "(5)"],
]


def test_the_layout():
    problem = altered(EXPECTED, row_names=("wood", "orders"), name="Plan", constant=2.0)
    assert written(problem, "sheet") == (
        "Plan,,,,\n,X1,X2,,\nmaximize,30,7.5,,\nwood,2,0.5,<=,1000\norders,,-1,>=,-10\n"
        "lower,0,4,,\nupper,15,,,\nconstant,,,,2\n",
        [],
    )


def test_we_read_back_what_we_write():
    rng = random.Random(0)
    for seed in range(150):
        problem = random_problem(seed)
        rows, columns = (tuple(rng.sample(NAMES, count)) for count in problem.shape)
        details = {"name": rng.choice(NAMES).replace("  ", " "), "eps": rng.choice([None, 0.001])}
        problem = altered(problem, row_names=rows, column_names=columns, **details)
        text, _ = written(problem, "sheet")
        got = parse(text)
        assert_same(got, problem)
        assert (got.row_names, got.column_names, got.notes) == (rows, columns, ())
        assert {"name": got.name, "eps": got.eps} == details
        for cells in csv.reader(text.splitlines()):
            assert all(float(cell) < 0 for cell in cells if cell.startswith((*"=+-@",)))


@pytest.mark.parametrize(
    "problem",
    [
        Problem([0, 0]),
        Problem([1], [[0], [1]], [2, -inf], [1, inf], 3, -1e25),
        Problem([1.125, 1 / 3], [[5e-324, 1e308]], 1.001),
    ],
)
def test_odd_problems_survive(problem):
    assert_same(parse(written(problem, "sheet")[0]), problem)


def test_a_deck_comes_back_card_for_card():
    deck = altered(read(Path(__file__).parents[3] / "decks/figure16.dat"), eps=0.02)
    assert written(parse(written(deck, "sheet")[0]), "deck")[0] == written(deck, "deck")[0]


def test_names_that_no_cell_holds_are_mended():
    names = ["a\nb", " a", "", "x", "x", "<=", "\u00e9"]
    text, notes = written(Problem(np.ones(7), column_names=names), "sheet")
    assert parse(text).column_names == ("a_b", "_a", "X3", "x", "x_1", "_<=", "\u00e9")
    assert "mended" in said(notes) and text.startswith("\ufeff")


def test_digits_that_a_spreadsheet_drops_get_a_note():
    assert "keeps 15" in said(written(Problem([1 / 3]), "sheet")[1])


@pytest.mark.parametrize("shape", [(0, 16_380), (1 << 20, 1), (4000, 4000)])
def test_a_model_too_large_is_refused(shape):
    problem = altered(Problem(np.ones(shape[1])), row_lower=np.zeros(shape[0]))
    with pytest.raises(ConversionError, match="too large for a spreadsheet"):
        written(problem, "sheet")


def test_other_refusals(tmp_path):
    with pytest.raises(ConversionError, match="needs a variable"):
        written(Problem([]), "sheet")
    with pytest.raises(ConversionError, match=r"should end in \.csv"):
        write(EXPECTED, tmp_path / "plan.xlsx", "sheet")
