"""Names from the A fields of variable and row cards."""

import io

import pytest

import lpdeck
from lpdeck.analysis.changes import Change, changed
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
        ("(I2,3F4.1,A8)", ' 1,3.0,0.0,4.0,CORN\n2,2,0,0,"1976 E1"'),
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


def test_a_number_in_an_a_field_of_the_matrix_is_skipped():
    problem = problem_of(edited(SMALL, c6=" 10 10 1", c7=" 10 30 2"), matrix_format="(2F3.1,A2)")
    assert values_of(problem) == values_of(problem_of(SMALL))


def test_digits_after_an_implied_point_are_a_name():
    text = "    0    2\n1   30    0   401976\n2   20    0    01977\n"
    problem = problem_of(text, variable_format="(I1,3F5.1,A8)")
    assert (problem.column_names, problem.column_upper[0]) == (("1976", "1977"), 4)


@pytest.mark.parametrize(
    ("card", "upper"), [("LAND 2 100", 100), ("BARLEY 2 3", 3), ("LAND 2   2       7.5", 7.5)]
)
def test_a_free_card_may_fit_the_columns_by_chance(card, upper):
    problem = problem_of(f"1 1\n2 3\n{card}\n1\n", row_format="(A8,I2,F10.2)")
    assert problem.row_upper.tolist() == [upper]


def test_a_digit_of_the_name_does_not_stand_in_for_a_damaged_value():
    text = edited(SMALL, c4="LAND 2   2     4x.00", c5="LAND 3   2     18.00")
    assert "columns 11-20: BETA of row 1 is not a" in error_of(text, row_format="(A8,I2,F10.2)")


def named(first, second):
    text = edited(leading(f"{first:8}", f"{second:8}"), c4="LAND 2  10.", c5="WORK 2  18.")
    return problem_of(text, row_format="(A4,I2,F5.0)", **LEADING)


@pytest.mark.parametrize("names", [("CORN", "OATS"), ("X2", "X2"), ("", "CORN")])
def test_the_usual_names_still_give_the_places(names):
    problem = named(*names)
    assert problem.replace(cost={"X2": 9}, rhs={"R2": 5}).row_upper.tolist() == [10, 5]
    new = changed(problem, [Change("upper", "X2", 7), Change("lower", "R1", 1)])
    assert (new.column_upper[1], new.row_lower[0], new.notes) == (7, 1, problem.notes)
    with pytest.raises(lpdeck.ProblemError, match="no variable is named 'X3'"):
        problem.replace(cost={"X3": 9})
    with pytest.raises(lpdeck.ProblemError, match="no row is named 'R2'"):
        problem.replace(eps=None, rhs={"R2": 5})


def test_a_name_wins_over_a_place_with_a_warning():
    new = changed(named("X0", "X1"), [Change("cost", "X1", 9)])
    assert new.cost.tolist() == [3, 9]
    assert notes_of(new) == ["warning: X1 is the name of variable 2, and not variable 1"]


@pytest.mark.parametrize("names", [("CORN", "OATS"), ("X0", "X1")])
def test_a_basis_file_may_have_the_usual_names(names):
    file = io.StringIO("NAME\n XU X1 R1\n UL X2\nENDATA\n")
    found = lpdeck.read_basis(file, named(*names))
    file.seek(0)
    usual = lpdeck.read_basis(file, problem_of(SMALL))
    assert [side.tolist() for side in found] == [side.tolist() for side in usual]


def test_names_stay_text_and_survive_mps():
    problem = problem_of(leading("\x1b[2J    ", "OATS    "), **LEADING)
    assert problem.column_names == ("\\x1b[2J", "OATS")
    lpdeck.write(problem, mps := io.StringIO(), "mps")
    assert lpdeck.read(io.StringIO(mps.getvalue())).column_names == problem.column_names
