"""Names from the A fields of variable and row cards."""

import io

import pytest

import lpdeck
from tests.formats.deck.support import (
    SMALL,
    edited,
    error_of,
    items,
    notes_of,
    problem_of,
    values_of,
)

LEADING = {"variable_format": "(2A4,I2,3F5.1)"}


def with_variables(cards):
    return edited(SMALL, c2=cards, c3=None)


def leading(first, second):
    return with_variables(f"{first} 1  3.0  0.0  4.0\n{second} 2  2.0")


@pytest.mark.parametrize(
    ("text", "cards"),
    [
        ("(2A4,I2,3F5.1)", "CORN     1  3.0  0.0  4.0\n1976 E1  2  2.0"),
        ("(I1,3F5.1,A8)", "1  3.0  0.0  4.0CORN\n2  2.0  0.0  0.01976 E1"),
        ("(I1,A8,3F5.1,A9)", "1CORN      3.0  0.0  4.0 remark\n2 1976 E1  2.0"),
        ("(2(A7,I1,3F2.0))", "CORN   13.0.4.1976 E122."),
        ("(3(I1,3F2.0,A7))", "13.0.4.CORN   22.    1976 E1"),
        ("(A8/I1,3F5.1)", "CORN\n1  3.0  0.0  4.0\n1976 E1\n2  2.0"),
        ("(I1,3F5.1/A8)", "1  3.0  0.0  4.0\nCORN\n2  2.0\n1976 E1"),
        ("(A8,I2,3F9.1)", "CORN 1 3 0 4\n'1976 E1',2,2"),
        ("(I2,3F9.1,A8)", '1 3 0 4 CORN\n2 2 0 0 "1976 E1"'),
    ],
)
def test_an_a_field_names_its_variable(text, cards):
    first, second = items(with_variables(cards) * 2, variable_format=text)
    assert first.column_names == second.column_names == ("CORN", "1976 E1")
    assert (values_of(second), second.row_names) == (values_of(problem_of(SMALL)), None)
    assert "warning" not in str(notes_of(second))


def test_rows_have_names_too_and_a_blank_one_is_the_usual():
    problem = problem_of(edited(SMALL, c4="    2  10.", c5="R1  2  18."), row_format="(A3,I2,F5.0)")
    assert problem.row_names == ("R1_", "R1")


def test_names_in_columns_stand_beside_a_matrix_in_free_fields():
    text = edited(leading("SOY BEAN", "1976    "), c6="1 1", c7="1 3")
    problem = problem_of(text, **LEADING)
    assert (problem.column_names, problem.cost.tolist()) == (("SOY BEAN", "1976"), [3, 2])


@pytest.mark.parametrize(
    ("text", "cards"),
    [("(A3,I2,F5.0)", "ROW 2  10.\nROW 2  18."), ("(A3,2(I2,F5.0))", "RHS 2  10. 2  18.")],
)
def test_a_label_of_the_section_is_no_name(text, cards):
    problem = problem_of(edited(SMALL, c4=cards, c5=None), row_format=text)
    assert (problem.row_names, problem.notes) == (None, ())


def test_a_repeated_name_is_kept_with_a_warning():
    text = "    0    3\nA 2\nB 2\nA 2\n"
    problem = problem_of(text, variable_format="(A1,I2,3F5.0)")
    assert problem.column_names == ("A", "B", "A")
    assert "warning: x.dat, card 4: a second variable is named 'A'" in notes_of(problem)[0]


@pytest.mark.parametrize(
    ("label", "encoding"),
    [("MAÏS    ", "cp1252"), ("MAÏS   ", "utf-8"), ("MAÏS    ", "utf-8"), ("小麦    ", "cp932")],
)
def test_a_name_beyond_ascii_does_not_shift_the_numbers(label, encoding):
    data = leading(label, "OATS    ").encode(encoding)
    problem = problem_of(data, encoding=encoding, **LEADING)
    assert (problem.column_names, problem.notes) == ((label.strip(), "OATS"), ())
    assert values_of(problem) == values_of(problem_of(SMALL))


def test_a_digit_that_slips_into_the_name_is_not_lost():
    text = with_variables("1  3.0  0.0   4.5CORN\n2  2.0")
    assert "lies past the field of XUP" in error_of(text, variable_format="(I1,3F5.1,A8)")


def test_names_stay_text_and_survive_mps():
    problem = problem_of(leading("\x1b[2J    ", "OATS    "), **LEADING)
    assert problem.column_names == ("\\x1b[2J", "OATS")
    lpdeck.write(problem, mps := io.StringIO(), "mps")
    assert lpdeck.read(io.StringIO(mps.getvalue())).column_names == problem.column_names
