"""FORMATs of the user's own."""

import random

import pytest
from fortranformat import FortranRecordWriter

from lpdeck.errors import ProblemError
from lpdeck.formats.deck.card_format import card_format
from tests.formats.deck.support import SMALL, error_of, problem_of, random_deck, values_of


@pytest.mark.parametrize(
    ("header", "variable", "row", "matrix"),
    [
        ("(2I5,F10.6)", "(I10,3F10.4)", "(I5,F15.2)", "(8F10.3)"),
        ("(I3,I4,E12.3)", "(I2,3E14.6)", "(I1,1X,D20.8)", "(5E16.8)"),
        ("(T6,2I10,T31,F10.5)", "(4X,I2,F8.2,2X,2F8.2)", "(10X,I2,8X,F10.3)", "(10X,6F10.2)"),
        ("(2I4,F8.5)", "(2(I2,3F8.2))", "(4(I2,F8.2))", "(12F6.2)"),
        ("(2I5,F10.6)", "(I5,3G15.6)", "(I5,1PE15.6)", "(20F10.2)"),
    ],
)
def test_decks_written_by_a_format_are_read_by_it(header, variable, row, matrix):
    def written(descriptor, values):
        return FortranRecordWriter(descriptor).write(values) + "\n"

    for seed in range(20):
        deck = random_deck(random.Random(seed))
        text = written(header, [len(deck.rows), len(deck.variables), deck.eps])
        text += written(variable, [value for card in deck.variables for value in card])
        text += written(row, [value for card in deck.rows for value in card])
        text += "".join(written(matrix, column) for column in deck.columns)
        formats = {"header_format": header, "variable_format": variable, "row_format": row}
        problem = problem_of(text, **formats, matrix_format=matrix)
        assert (values_of(problem), problem.notes) == (deck.values(), ()), seed


def test_a_label_in_column_1_is_no_comment():
    text = SMALL.replace("        1.        1.", "CORN    1.        1.")
    assert values_of(problem_of(text, matrix_format="(A4,F6.0,6F10.0)")) == values_of(
        problem_of(SMALL)
    )


def test_a_value_in_columns_73_to_80_is_data_where_the_format_says_so():
    deck = "    8    1    0.0001\n         2        1.\n" + "    2             1.\n" * 8
    deck += "5.".rjust(80) + "\n"
    assert values_of(problem_of(deck, matrix_format="(8F10.3)"))[3] == [[0] * 7 + [5]]
    assert "--matrix-format" in error_of(deck)


@pytest.mark.parametrize("text", ["7f10.5", " ( 7 F 10.5 ) ", "FORMAT(7F10.5)", "((7(F10.5)))"])
def test_spellings(text):
    assert card_format("matrix", text) == card_format("matrix", "(7F10.5)")


@pytest.mark.parametrize(
    ("part", "text", "cause"),
    [
        ("matrix", "(7F10)", "needs a width"),
        ("matrix", "(7F10.5", "parenthesis is missing"),
        ("matrix", "(7F10.5/)", "cannot read"),
        ("matrix", "(7F10.5)x", "text follows"),
        ("matrix", "(10X)", "no I, F, E, D or G"),
        ("matrix", "(0F10.5)", "repeat count"),
        ("matrix", "(9999(9999F10.5))", "wider than 10,000"),
        ("matrix", "(" * 500, "not valid"),
        ("matrix", "(T20,F5.0,T1,F5.0)", "left to right"),
        ("matrix", "(F10.0,2(F5.0))", "last group alone"),
        ("header", "(3F10.0)", "two I fields"),
        ("variable", "(I10,2F10.4)", "C, XLOW and XUP"),
        ("row", "(F15.2,I5)", "INEQ, then"),
    ],
)
def test_a_bad_format_is_explained(part, text, cause):
    with pytest.raises(ProblemError, match=f"--{part}-format .*{cause}"):
        card_format(part, text)
