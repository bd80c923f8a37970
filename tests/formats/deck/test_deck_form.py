import re
from math import inf

import numpy as np
import pytest

from lpdeck.errors import ConversionError
from lpdeck.formats.deck.deck_form import deck_form
from lpdeck.problem import Problem
from tests.formats.models import (
    assert_same,
    dense,
    highs_with,
    optimum,
    parse,
    random_problem,
    said,
    written,
)


def mapped_back(notes, problem, value, x):
    """The optimum and the solution, by doing what the notes say."""
    printed = {"VAL": value} | {f"X{j + 1}": x[j] for j in range(len(x))}
    objective, solution = value, list(x[: problem.shape[1]])
    for note in notes:
        if note.text.startswith("the optimum is "):
            objective = eval(note.text[15:].replace("OPTIMAL ", ""), printed)
        elif note.text.startswith("from the printed values"):
            for j, formula in re.findall(r"X(\d+) = ([^,]+)", note.text):
                solution[int(j) - 1] = eval(formula, printed)
    return objective, np.array(solution)


def test_the_answer_to_a_written_deck_maps_back():
    for seed in range(60):
        problem = random_problem(seed)
        text, notes = written(problem, "deck")
        solver = highs_with(parse(text))
        solver.run()
        answer = solver.getObjectiveValue(), solver.getSolution().col_value
        objective, x = mapped_back(notes, problem, *answer)
        assert objective == pytest.approx(optimum(problem))
        assert problem.cost @ x + problem.constant == pytest.approx(objective)
        for values, lower, upper in (
            (x, problem.column_lower, problem.column_upper),
            (dense(problem) @ x, problem.row_lower, problem.row_upper),
        ):
            assert (lower - 1e-7 <= values).all() and (values <= upper + 1e-7).all()


def test_each_reduction():
    matrix = [[1, 1, 1], [1, 2, 0], [0, 1, 1], [5, 5, 5]]
    rows = [0.3, 1, 2, -inf], [inf, 9, 2, inf]
    deck, notes = deck_form(Problem([1, 2, 3], matrix, *rows, [0.1, -inf, 1], [inf, 4, 2]))
    matrix = [[-1, 1, -1, 0], [1, -2, 0, 0], [0, -1, 1, 0], [0, 0, 0, 0], [-1, 2, 0, 0]]
    rows = [-inf, -inf, -2, -inf, -inf], [3.8, 0.9, -2, 0, 7.1]
    bounds = [0, 0, 1, 1], [inf, inf, 2, 1]
    assert_same(deck, Problem([-1, 2, -3, -8.1], matrix, *rows, *bounds, maximize=True))
    for words in ("is -(OPTIMAL VAL)", "X1 = 0.1 + X1, X2 = 4 - X2", "row 5 on: R2", "X4 is added"):
        assert words in said(notes)


def test_a_constant_too_long_for_a_field_is_left_to_the_note():
    deck, notes = deck_form(Problem([1], [[1]], -inf, 1, constant=1234567.890123))
    assert deck.shape == (1, 1)
    assert notes[0].text == "the optimum is 1234567.890123 - OPTIMAL VAL"


def test_a_range_added_in_binary_still_fits_its_field():
    problem = Problem([1], [[1], [1], [1]], [0.2 - 0.3, 0.1, 1e-20], [0.2, 0.1 + 0.2, 1])
    assert deck_form(problem)[0].row_upper.tolist() == [0.2, 0.3, 1, 0.1, -0.1, -1e-20]


def test_a_deck_is_left_as_it_is():
    problem = Problem([1, 2], [[1, 2], [3, 4]], [-inf, 1], [5, 1], [0, -1], [inf, 1], maximize=True)
    deck, notes = deck_form(problem)
    assert_same(deck, problem)
    assert notes == []


def test_a_deck_gets_a_row_and_a_variable():
    assert parse(written(Problem([]), "deck")[0]).shape == (1, 1)


def test_what_a_deck_cannot_hold():
    with pytest.raises(ConversionError, match="lower bound above"):
        deck_form(Problem([1], column_lower=2, column_upper=1))
    with pytest.raises(ConversionError, match="overflows"):
        deck_form(Problem([1e300], column_lower=1e300))
