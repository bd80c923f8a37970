"""Errors point at the card, and `check` lists them all."""

import pytest

from tests.formats.deck.support import SMALL, checked, edited, error_of, items


def test_an_error_in_full():
    assert error_of(edited(SMALL, c2="         1        3.        0.       4O.")) == (
        "x.dat, card 2, columns 31-40: XUP of variable 1 is not a number: `4O.`\n"
        "    ....+....1....+....2....+....3....+....4\n"
        "             1        3.        0.       4O.\n"
        "                                  ^^^^^^^^^^\n"
        "  help: a letter stands for a digit; did you mean 40.?"
    )


@pytest.mark.parametrize(
    ("cards", "says"),
    [
        ({"c1": "   -2    2    0.0001"}, "card 1, columns 1-5: NCONS is -2"),
        ({"c1": "    2    0    0.0001"}, "card 1, columns 6-10: NVAR is 0"),
        ({"c1": "    2    2   -0.0001"}, "columns 11-20: EPS is -0.0001"),
        ({"c3": "         4        2."}, "card 3, columns 1-10: IXTYPE of variable 2 is 4"),
        ({"c3": "        2.        2."}, "IXTYPE of variable 2 must be a whole number"),
        ({"c2": "         1        3.        5.        4."}, "is 5, above its XUP of 4"),
        ({"c5": "    1            18."}, "negate its BETA"),
        ({"c7": "        1.       NaN"}, "every value must be finite"),
        ({"c7": "        1.    1.E999"}, "A of row 2, variable 2 is out of range"),
        ({"c7": "        1.**********"}, "the value overflowed"),
        ({"c7": "**********        3."}, "the value overflowed"),
        ({"c7": "        1.      3\a0."}, "remove the control character"),
        ({"c7": "        1.\x1b[31m3.\x1b[0m"}, "terminal's escape codes"),
        ({"c7": "        1.        3.        5."}, "`5.` stands after A of row 2, variable 2"),
        ({"c7": None}, "call for 7 cards (1 header, 2 of variables, 2 of rows, 2 of the matrix)"),
        ({"c5": None}, "but the deck has 6"),
    ],
)
def test_cause_and_mend(cards, says):
    assert says in error_of(edited(SMALL, **cards))


@pytest.mark.parametrize("separator", [";", "\t"])
def test_a_damaged_eps_is_not_cut_at_its_decimal_comma(separator):
    text = "1 1 0,00l1\n2 1\n2 5\n1\n".replace(" ", separator)
    assert "card 1" in error_of(text)


def test_a_surplus_card_casts_doubt_on_the_deck_before():
    _, error = items(edited(SMALL, c6="        1.        1.\n        1.        1."))
    assert (error.line, "may have been misread" in str(error)) == (8, True)


def test_cards_are_counted_as_an_editor_counts_lines():
    _, error = items(f"{SMALL}\nPLAN\n* note\n" + edited(SMALL, c4="    1            10."))
    assert (error.source, error.line, error.columns) == ("x.dat", 14, (1, 5))


def test_a_long_card_is_quoted_around_the_fault():
    text = "1 1 0.0001\n2 1\n2 5\n" + " " * 5000 + "1x\n"
    lines = error_of(text, fields="free").splitlines()
    assert max(map(len, lines)) < 100
    assert lines[2].index("1x") == lines[3].index("^^")


def test_check_lists_every_fault_and_warning():
    text = edited(
        SMALL,
        c2="         7        3.",
        c3="         2        2.        0.        9.",
        c4="    1            10.",
        c6="        l.        1.",
        c7=None,
    )
    errors = checked(text)
    assert [error.split(": ")[1].split(" is ")[0][:25] for error in errors] == [
        "IXTYPE of variable 1",
        "INEQ of row 1",
        "A of row 1, variable 1",
        "cards are missing after c",
    ]
    assert "warning: x.dat, card 3" in errors[-1]


@pytest.mark.parametrize("rows", [7, 700])
def test_check_folds_repeats(rows):
    text = f"{rows:5d}    1    0.0001\n         2        1.\n" + "    1             5.\n" * rows
    (error,) = checked(text + ("        1." * 7 + "\n") * (rows // 7))
    assert "card 3, columns 1-5: INEQ of row 1 is 1" in error
    assert "more like it, on cards 4, 5, 6, 7, 8, ..." in error
    assert ("and 6 more" if rows == 7 else "and 650 more") in error


@pytest.mark.parametrize("count", [3, 300])
@pytest.mark.parametrize(
    ("part", "card"),
    [
        ("variable", "NAME{:<4} 2{:10.2f}"),
        ("row", "2{0:7.2f}{1:7.2f}"),
        ("row", "    2{0:10d}"),
        ("matrix", "{:6.2f}{:5.3f}"),
    ],
)
def test_cards_that_fail_alike_get_one_error_that_names_the_flag(part, card, count):
    own = [card.format(k + 100, k % 9 + 1.5) for k in range(count)]
    m, n = (count, 1) if part == "row" else (2, count)
    cards = {
        "variable": ["         2"] * n,
        "row": ["    2"] * m,
        "matrix": ["1."] * (n * -(-m // 7)),
    } | {part: own}
    text = "\n".join([f"{m:5}{n:5}    0.0001", *(c for own in cards.values() for c in own), ""])
    error, after = checked(text + SMALL)
    assert "cards do not fit (" in error and f"give their FORMAT with --{part}-format" in error
    assert error_of(text) == error and after.startswith("<Problem")


def test_a_few_slips_in_a_section_are_each_listed():
    rows = [f"    2{'1O.' if k == 3 else '2x.' if k == 5 else '5.':>15}" for k in range(7)]
    errors = checked("\n".join(["    7    1", "         2", *rows, "1.", ""]))
    assert len(errors) == 2 and "-format" not in "".join(errors)


def test_the_limit_on_titles_is_named():
    assert "within the limit of 200 titles" in str(items("A TITLE\n" * 201 + SMALL)[0])
    assert "limit" not in error_of("A TITLE\n" * 3)


@pytest.mark.parametrize("fields", ["fixed", "free"])
@pytest.mark.parametrize(
    ("card", "warns"),
    [
        ("        1.     -0.-5", True),
        ("     1.E+0     -0.-5", True),
        ("        1.      2.-5", True),
        ("      2.-5     1.E+0", False),
        ("      2.-5      3.+1", False),
        ("        1.     2.E-5", False),
    ],
)
def test_a_sign_that_makes_the_only_exponent_gets_a_warning(card, warns, fields):
    (problem,) = items(edited(SMALL, c7=card), fields=fields)
    said = [note.text for note in problem.notes if "starts an exponent" in note.text]
    assert len(said) == warns and all("card 7" in text for text in said)
