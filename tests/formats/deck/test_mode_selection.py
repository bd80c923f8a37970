"""Which reading stands, and what is said of it."""

import pytest

from tests.formats.deck.support import (
    IMPLIED,
    SMALL,
    edited,
    error_of,
    notes_of,
    problem_of,
    values_of,
)

CLEAN = values_of(problem_of(SMALL))
FREE = "2 2 0.0001\n1 3 0 4\n2 2 0 0\n2 10\n2 18\n1 1\n1 3\n"


def test_a_clean_deck_has_no_notes():
    assert problem_of(SMALL).notes == problem_of(IMPLIED).notes == ()
    assert values_of(problem_of(IMPLIED)) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        FREE,
        FREE.replace("2 2 0 0", "2 2"),
        SMALL.replace(".", ","),
        "".join(f"{line.strip()}\n" for line in SMALL.splitlines()),
        "".join(
            ",".join(f'"{cell}"' for cell in line.split()) + "\n" for line in FREE.splitlines()
        ),
        "sep=;\n2;2;1E-04;\n1;3;;4\n2;2;;\n2;10;;\n2;18;;\n1;1;;\n1;3;;\n;;;\n",
        edited(SMALL, c7="1 3"),
        edited(SMALL, c4="    2                10."),
        edited(SMALL, c3="         2        2.  X2"),
    ],
)
def test_free_fields_get_one_note(text):
    problem = problem_of(text)
    assert (values_of(problem), problem.name) == (CLEAN, "x.dat")
    assert ["read as free fields" in note for note in notes_of(problem)] == [True]


def test_asking_for_one_kind_of_field():
    assert problem_of(FREE, fields="free").notes == ()
    assert "card 1" in error_of(FREE, fields="fixed")
    assert problem_of(IMPLIED, fields="free").cost.tolist() == [30000, 20000]


@pytest.mark.parametrize("width", [1, 3, 8, 9])
def test_a_free_column_may_wrap_at_any_steady_count(width):
    column = [str(k) for k in range(1, 10)]
    cards = "".join(" ".join(column[k : k + width]) + "\n" for k in range(0, 9, width))
    head = "9 2 0.0001\n" + "2 1\n" * 2 + "2 5\n" * 9
    assert values_of(problem_of(head + cards * 2))[3] == [list(range(1, 10))] * 2


def test_an_empty_cell_between_tabs_is_a_zero_and_not_a_wrapped_column():
    text = "2\t2\t0.0001\n2\t3\n2\t2\n2\t10\n2\t18\n-6.5\t\n\t68\n\n\n"
    assert values_of(problem_of(text))[3] == [[-6.5, 0], [0, 68]]


def test_trailing_blanks_that_change_a_value():
    text = edited(SMALL, c4="    2           10  ")
    assert "10 if blanks are zeros (FORTRAN 66), 0.1 if they are ignored" in error_of(text)
    assert problem_of(text, blanks="zero").row_upper[0] == 10
    assert problem_of(text, blanks="ignore").row_upper[0] == 0.1


def test_a_row_card_that_looks_like_a_header_is_still_a_row_card():
    assert "card 4, columns 6-20: BETA of row 1" in error_of(edited(SMALL, c4="    2   10"))


def test_codes_and_counts_with_one_valid_reading_are_not_ambiguous():
    text = edited(
        SMALL, c1="2    2    0.0001", c2="1         3.        0.        4.", c4="2    10."
    )
    assert values_of(problem_of(text)) == CLEAN
    ten_rows = "   1     1    0.0001\n         2        1.\n" + "    2             5.\n" * 10
    problem = problem_of(ten_rows + "        1." * 7 + "\n" + "        1." * 3 + "\n")
    assert problem.shape == (10, 1)


def test_commas_without_points():
    text = FREE.replace(" ", ",")
    assert "reads 0.0003, a spreadsheet means `3`" in error_of(text)
    assert problem_of(text, fields="fixed").cost[0] == 0.0003
    assert values_of(problem_of(text, fields="free")) == CLEAN


@pytest.mark.parametrize(
    "text",
    [
        FREE.replace(" ", "\t").replace("10", "1,000"),
        FREE.replace(" ", ";").replace("0.0001", "0,0001").replace("10", "1.000"),
        FREE.replace(" ", ";").replace("0.0001", "1E-4").replace("10", "1,000"),
        FREE.replace(" ", ",").replace("10", '"1,000"'),
    ],
)
def test_grouped_thousands_are_refused(text):
    assert "BETA of row 1 is `1" in error_of(text)


@pytest.mark.parametrize(
    "cards",
    [{"c1": "2 2 0.0001"}, {"c4": "      2           1000"}, {"c7": "      100000    300000"}],
)
def test_one_shifted_card_does_not_rescale_a_deck_with_implied_points(cards):
    assert "3 in its columns, but `30000`" in error_of(edited(IMPLIED, **cards))


def test_a_row_shifted_out_of_both_fields_keeps_its_beta():
    assert problem_of(edited(SMALL, c4="        0            49.")).row_upper[0] == 49


@pytest.mark.parametrize(
    ("cards", "warning"),
    [
        ({"c5": "    2             18"}, "card 5, columns 6-20: BETA of row 2 has no point"),
        (
            {"c3": "         2        2.        0.        9."},
            "XUP of variable 2 is 9, but IXTYPE 2",
        ),
        ({"c7": ""}, "card 7: the deck ends in a blank line"),
    ],
)
def test_warnings(cards, warning):
    (note,) = problem_of(edited(SMALL, **cards)).notes
    assert (note.level, warning in note.text) == ("warning", True)


def numbered(lines, order):
    return "".join(f"{line:72}LP{k:06d}\n" for line, k in zip(lines, order, strict=True))


@pytest.mark.parametrize("text", [SMALL, FREE])
def test_sequence_numbers_out_of_order(text):
    problem = problem_of(numbered(text.splitlines(), [1, 2, 3, 5, 4, 6, 7]))
    assert "card 5, columns 73-80: the card is out of sequence" in notes_of(problem)[-1]


def test_a_blank_card_is_zeros_unless_only_dropping_it_makes_the_count():
    assert values_of(problem_of(edited(SMALL, c6="")))[3] == [[0, 0], [1, 3]]
    lines = SMALL.splitlines()
    lines[3:3] = [""]
    for text in ("\n".join(lines), numbered(lines, range(8))):
        problem = problem_of(text)
        assert values_of(problem) == CLEAN
        assert "blank lines are dropped" in notes_of(problem)[0]


def test_a_double_spaced_deck_keeps_its_blank_card():
    problem = problem_of(edited(SMALL, c6="").replace("\n", "\n\n"))
    assert values_of(problem)[3] == [[0, 0], [1, 3]]


@pytest.mark.parametrize("shift", range(1, 10))
def test_a_card_shifted_with_its_code_is_read_free(shift):
    card = " " * shift + SMALL.splitlines()[1]
    assert values_of(problem_of(edited(SMALL, c2=card))) == CLEAN
