"""A slip that a reader can detect gives the same answer, a refusal or a warning."""

import random
import re

import pytest

from lpdeck.errors import InputError
from lpdeck.memory.native import COMPILED
from tests.formats.deck.support import (
    IMPLIED,
    SMALL,
    STYLES,
    Deck,
    edited,
    error_of,
    items,
    notes_of,
    problem_of,
    punched,
    random_deck,
    values_of,
)

CLEAN = values_of(problem_of(SMALL))
ROUNDS = 250 if COMPILED else 15
# A slip can turn these into another flawless deck: codes touch left-justified fields, and a value
# among blank ones may land in another field.
FRAGILE = ("left", "sparse", "sparse tabs", "sparse sheet")
WITHIN_A_CARD = {
    "blank added": ("", " "),
    "blank lost": ("(?<= ) ", ""),
    "comma for point": (r"\.", ","),
    "letter for digit": (r"\d", "O"),
    "tab for blanks": ("  +", "\t"),
    "card broken": ("(?=.)", "\n"),
}
SLIPS = [*WITHIN_A_CARD, "lost", "doubled", "joined", "squeezed", "shifted", "rest shifted"]
SLIPS += ["others shifted", "margin cut"]


def slipped(rng, lines, slip):
    k = rng.randrange(len(lines))
    before, card, rest = lines[:k], lines[k], lines[k + 1 :]
    if slip in WITHIN_A_CARD:
        old, new = WITHIN_A_CARD[slip]
        spans = [found.span() for found in re.finditer(old, card)]
        first, last = rng.choice(spans) if spans else (0, 0)
        return [*before, card[:first] + new * bool(spans) + card[last:], *rest]
    margin = rng.choice([" " * rng.randint(1, 12), "\t"])
    return {
        "lost": before + rest,
        "doubled": [*before, card, card, *rest],
        "joined": [*before, card + "".join(rest[:1]), *rest[1:]],
        "squeezed": [*before, " ".join(card.split()), *rest],
        "shifted": [*before, margin + card, *rest],
        "rest shifted": before + [margin + line for line in lines[k:]],
        "others shifted": [line if i == k else margin + line for i, line in enumerate(lines)],
        "margin cut": [re.sub(f"^ {{0,{len(margin)}}}", "", line) for line in lines],
    }[slip]


def warned(item):
    return isinstance(item, InputError) or any(note.level == "warning" for note in item.notes)


@pytest.mark.parametrize("slip", SLIPS)
@pytest.mark.slow
def test_one_slip_is_harmless_or_noticed(slip):
    styles = ["implied"] * 5 + ["plain"] * 3 + [style for style in STYLES if style not in FRAGILE]
    for seed in range(ROUNDS):
        rng = random.Random(f"{slip} {seed}")
        deck = random_deck(rng)
        text = "\n".join(slipped(rng, punched(deck, rng.choice(styles)), slip)) + "\n"
        found = items(text)
        assert any(map(warned, found)) or list(map(values_of, found)) == [deck.values()], text


@pytest.mark.parametrize("style", ["plain", "full", "exponent", "implied"])
def test_a_clean_deck_is_silent_and_an_indent_is_only_noted(style):
    for seed in range(ROUNDS // 2):
        rng = random.Random(f"{style} {seed}")
        deck, margin = random_deck(rng), rng.choice([" " * rng.randint(1, 30), "\t", "\t  "])
        lines = punched(deck, style)
        assert problem_of("\n".join(lines) + "\n").notes == (), seed
        for problem in items("".join(f"{margin}{line}\n" for line in lines * 2)):
            assert values_of(problem) == deck.values(), seed
            assert ["is indented by" in note for note in notes_of(problem)] == [True], seed


@pytest.mark.parametrize("piece", [0, 7])
@pytest.mark.parametrize("text", [SMALL, IMPLIED])
def test_a_file_cut_in_its_last_card_is_noticed(text, piece):
    for lost in range(2, 21):
        first, last = items(text + text[:-lost], piece)
        assert (first.notes, warned(last)) == ((), True), lost
    for whole in (text[:-1], text[:-11] + "\n", text[:-11] + "\r", text[:-11] + "\nEND"):
        assert items(whole, piece)[0].notes == ()


def indented(text, margin="   "):
    return "".join(f"{margin}{line}\n" for line in text.splitlines())


def test_an_indented_deck_keeps_its_comments_and_an_editors_columns():
    text = indented(edited(IMPLIED, c3="C     OATS\n         2     20000"), " " * 6)
    assert values_of(problem_of(text)) == CLEAN
    assert "card 4, columns 9-23: BETA" in error_of(indented(IMPLIED.replace("1000\n", "1OOO\n")))


@pytest.mark.parametrize("margin", ["", "\t"])
def test_a_comma_in_eps_changes_no_other_field(margin):
    for text in (SMALL, IMPLIED):
        problem = problem_of(indented(text.replace("0.0001", "0,0001"), margin))
        assert values_of(problem) == CLEAN
        assert "card 1: the comma in EPS" in notes_of(problem)[-1]


@pytest.mark.parametrize(
    ("cards", "says"),
    [
        ({"c6": "       1,5        1."}, "card 6, columns 1-10: A of row 1, variable 1 is `1,5`"),
        ({"c3": "2 2,5"}, "card 3, columns 3-5: C of variable 2 is `2,5`"),
        ({"c7": "      100000-2000000"}, "card 7, columns 11-20: A of row 2, variable 2 is `00-2"),
        ({"c4": "   >=            10."}, "negate its BETA"),
        ({"c4": "    G            10."}, "negate its BETA"),
        ({"c4": "<= 10."}, "INEQ, which is 0 for = and 2 for <="),
    ],
)
def test_refusals(cards, says):
    assert says in error_of(edited(SMALL, **cards))


@pytest.mark.parametrize(
    ("cards", "says"),
    [
        ({"c3": "                  2."}, "C of variable 2 is 2, but its IXTYPE is blank"),
        ({"c3": "         1        2.        0."}, "a blank field fixes the variable at zero"),
        ({"c6": "\t\t1."}, "card 6, columns 11-20: a tab puts `1.` into A of row 2"),
        ({"c4": "    2           10. 5"}, "`5` stands after BETA of row 1"),
        ({"c4": "2 1. E+01"}, "`E+01` stands after BETA of row 1"),
        ({"c4": "    2           0.00     10.00"}, "`10.00` stands after BETA of row 1"),
        ({"c6": "5.550000-10.640000"}, "reads as 0.555; it may be parts of two numbers"),
    ],
)
def test_warnings(cards, says):
    assert any(says in note for note in notes_of(problem_of(edited(SMALL, **cards))))


@pytest.mark.parametrize(
    "cards",
    [
        {"c3": "         0        2."},
        {"c3": "         1"},
        {"c3": "         1        2.        0.        0."},
        {"c3": "         1        2.       -1."},
        {"c3": "\t 2\t  2.", "c6": "\t1.\t  1."},
        {"c6": " 0.100E 01      1.+0"},
    ],
)
def test_what_is_plainly_meant_is_silent(cards):
    assert problem_of(edited(SMALL, **cards)).notes == ()


def test_small_whole_numbers_may_be_meant_as_they_stand():
    text = re.sub(r"(\d)\.(?!\d)", r" \1", SMALL).replace("1 0", " 10").replace("1 8", " 18")
    (note,) = notes_of(problem_of(text))
    assert note.startswith("warning") and "--fields free" in note
    assert problem_of(text, fields="fixed").notes == ()
    assert values_of(problem_of(text, fields="free")) == CLEAN


@pytest.mark.parametrize(
    ("title", "negated", "warns"),
    [
        ("MINIMIZE", True, True),
        ("PLAN 7\nto minimise cost", False, True),
        ("COST MINIMIZATION", False, True),
        ("MINIMUM COST DIET", False, True),
        ("MINIMUM COST DIET", True, False),
        ("MAXIMIZE THE MINIMUM", False, False),
        ("MINING AND VITAMIN PLAN", False, False),
    ],
)
def test_a_title_that_asks_for_a_minimum(title, negated, warns):
    text = f"{title}\n" + SMALL.replace("1        3.", "1       -3." if negated else "1        3.")
    first, second = items(text + SMALL)
    assert (["--sense min" in note for note in notes_of(first)], second.notes) == (
        [True] * warns,
        (),
    )
    assert problem_of(text, sense="min").notes == problem_of(text, sense="max").notes == ()


@pytest.mark.parametrize("style", ["plain", "bare", "semicolons"])
@pytest.mark.parametrize(("m", "n"), [(3, 2), (2, 3), (4, 2), (1, 3), (3, 9), (10, 8)])
def test_a_matrix_typed_by_rows_is_told_so(style, m, n):
    def said(lines):
        found = items("\n".join(lines) + "\n")
        return "".join(str(item if isinstance(item, InputError) else item.notes) for item in found)

    by_rows = Deck(1e-4, [[2, 1.0, 0.0, 0.0]] * n, [[2, 9.0]] * m, [[1.0] * n] * m)
    assert "by rows" in said(punched(by_rows, style))
    right = punched(by_rows._replace(columns=[[1.0] * m] * n), style)
    for lines in (right, right[:-1], [*right, right[-1]]):
        assert "by rows" not in said(lines)
