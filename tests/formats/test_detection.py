"""Titles, comments and remarks never make another format of a deck or an MPS file."""

import random

import pytest

from lpdeck.formats.detection import format_in
from lpdeck.text.source import Source
from tests.formats.deck.support import notes_of, problem_of, punched, random_deck, values_of
from tests.formats.models import dense, parse, refusal, said

FIXED = "    1    1    0.0001\n         2        3.\n    2            50.\n        2.\n"
COMMAS = "1,1,0.0001\n2,3.,0.,0.\n2,50.\n2.\n"
TITLES = [
    "ACME WORKS, SAPPORO\nMAX PROFIT, 1976\nRUN BY K. FUJITA\n",
    "MAX PROFIT, 1976\nSUBJECT TO LIMITS\nRUN BY K. FUJITA\n",
    "Plan,,,\nMax profit,1976,,\n",
    "C  M=1; N=1;\nC  RUN BY K. FUJITA\n",
    "% subject to 2x <= 50;\n% x >= 0\n",
    ",x,y,,\nmax,3,2,,\nwood,2,1,<=,100\n",
    "MAX PROFIT, 1976\n" + "C  NOTE\n" * 500 + "TITLE\n" * 150,
]
PHRASES = ["MAX PROFIT|1976", "Min|3|2", "a|b|=|4", "x|1|<=|5", "N=1; M=1;", "Plan|x|y||"]
OPENINGS = ["PROFIT", "Run", "Max", "Minimum", "EPS"]
WORDS = [*OPENINGS, "X>=0;", "N=1;", "1976", "2.5", "24.12.1976", "<=", ">=", "=", "2X<=50;"]


def numbers(problem):
    return problem.cost.tolist(), dense(problem).tolist(), problem.row_upper.tolist()


@pytest.mark.parametrize("cards", [FIXED, COMMAS], ids=["fixed", "commas"])
@pytest.mark.parametrize("titles", TITLES, ids=range(len(TITLES)))
def test_a_deck_outweighs_its_titles(titles, cards):
    assert numbers(problem_of(titles + cards)) == ([3], [[2]], [50])


@pytest.mark.parametrize(
    "text",
    [
        FIXED.replace("0.0001", "0.0001    N=1; M=1;").replace("3.", f"{'3.':24}X>=0"),
        "MAX PROFIT, 1976\n" + FIXED.replace("0.0001", "0.0001  EPS=1E-4"),
        "1,1,0.0001,,EPS,=,1\n2,3.,0,0,X,>=,0\n2,50.,,,R,<=,50\n2.,,,,A,=,2\n",
    ],
)
def test_a_deck_outweighs_its_remarks(text):
    assert numbers(problem_of(text)) == ([3], [[2]], [50])


def test_labelled_cards_outweigh_their_titles():
    text = "ACME, INC\nMAX PROFIT, 1976\nHEAD" + FIXED
    problem = problem_of(text, header_format="(4X,2I5,F10.0)")
    assert numbers(problem) == ([3], [[2]], [50])


def prose(rng):
    mark = rng.choice([", ", ",", ";", "\t", " "])
    if rng.random() < 0.5:
        return rng.choice(PHRASES).replace("|", mark)
    return mark.join([rng.choice(OPENINGS), *rng.choices(WORDS, k=rng.randint(0, 4))])


@pytest.mark.parametrize("style", ["plain", "commas"])
def test_no_prose_changes_a_deck(style):
    for seed in range(200):
        rng = random.Random(seed)
        deck = random_deck(rng)
        cards = punched(deck, style)
        for k, (fields, _) in enumerate(deck.cards()):
            if k <= len(deck.variables) + len(deck.rows) and rng.random() < 0.5:
                width = sum(w for w, _ in fields)
                start = f"{cards[k]:{width}}  " if style == "plain" else f"{cards[k]},"
                cards[k] = start + prose(rng)
        lines = [prose(rng) for _ in range(rng.randint(0, 3))] + cards
        for _ in range(rng.randint(0, 4)):
            lines.insert(rng.randint(0, min(6, len(lines))), f"{rng.choice('C*%!$')} {prose(rng)}")
        assert values_of(problem_of("\n".join(lines) + "\n")) == deck.values(), seed


class Pipe:
    def __init__(self, lines):
        self.lines = lines

    def read(self, _=-1):
        assert self.lines, "a card that has not arrived is awaited"
        return self.lines.pop(0).encode()


@pytest.mark.parametrize(("cards", "needed"), [(FIXED, 1), (COMMAS, 2)], ids=["fixed", "commas"])
def test_no_further_card_is_awaited(cards, needed):
    lines = TITLES[0].splitlines(True) + cards.splitlines(True)[:needed]
    assert format_in(Source(Pipe(lines), "x")) == "deck"


@pytest.mark.parametrize("name", ["run n=3;", "a,b,=,4", "a\t1\t<=\t4"])
@pytest.mark.parametrize("sense", ["", "OBJSENSE\n    MAX\n"])
def test_an_mps_file_outweighs_its_name(name, sense):
    rest = "ROWS\n N  OBJ\n L  R\nCOLUMNS\n X OBJ 3 R 2\nRHS\n B R 50\nENDATA\n"
    assert numbers(parse(f"NAME          {name}\n{sense}{rest}")) == ([3], [[2]], [50])


@pytest.mark.parametrize("mark", ",;\t")
@pytest.mark.parametrize(
    "text",
    [
        ",x,y,,\nmax,3,2,,\n1,2,1,<=,100\n2,1,1,<=,80\n",
        ",2024,2025\n1,2,1,<=,100\n2,1,1,<=,80\nmax,3,2\n",
        ",x,y,,\nmax,3,2,,\n1,2,1,<=,100\n2nd shift,,,,\n2,1,1,<=,80\nRows\n",
    ],
)
def test_numbered_constraints_are_no_cards(text, mark):
    assert numbers(parse(text.replace(",", mark))) == ([3, 2], [[2, 1], [1, 1]], [100, 80])


def test_a_wide_sheet_with_numbered_constraints():
    names, ones = "".join(f",x{j}" for j in range(900)), ",1" * 900
    assert parse(f"{names}\nmax{ones}\n1{ones},<=,4\n2{ones},<=,5\n").shape == (2, 900)


def test_a_numbered_constraint_without_its_relation_is_a_sheets_fault():
    assert "cell D4" in str(refusal(",x,y,,\nmax,3,2,,\n1,2,1,<=,100\n2,1,1,,80\n"))


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (TITLES[0] + FIXED, "A4"),
        (",x,y\nmax,3,2\nwood;2;1;<=;100\n", "A3"),
        (",x,y\nmax,3,2\n100\n", "A3"),
        ("Plan\nwood,2,1,,100\n,x,y\nmax,3,2\n", "A2"),
    ],
)
def test_a_sheet_leaves_out_no_numbers_in_silence(text, cell):
    assert f"warning: in, cell {cell}: this row " in said(parse(text, format="sheet").notes)


def test_titles_and_captions_may_hold_a_number():
    assert not parse("7 13 plan\nweek,12\n,x,y\nmax,3,2\n2027 limits\n", format="sheet").notes


def test_a_card_of_one_value_among_commas_is_not_cut_short():
    assert not notes_of(problem_of(COMMAS.rstrip()))
    # Here a value is missing.
    assert "cut short" in said(problem_of("2,1,0.0001\n2,3.\n2,50.\n2,60.\n2.").notes)
