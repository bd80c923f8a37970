"""FORMATs of the user's own."""

import random

import pytest
from fortranformat import FortranRecordWriter

from lpdeck.errors import ProblemError
from lpdeck.formats.deck.card_format import card_format
from tests.formats.deck.support import (
    SMALL,
    edited,
    error_of,
    items,
    notes_of,
    problem_of,
    random_deck,
    values_of,
)
from tests.text.fortran import needs_gfortran, random_format, run_fortran

# Reads a FORMAT and a count, then that many values by the FORMAT as the report's READs do. It
# prints how many cards are left before END, and the values.
READER = """
      CHARACTER*900 FORM
      CHARACTER*4 MARK
      DOUBLE PRECISION X(99)
      INTEGER K(99)
   10 READ(*,'(A)',END=30) FORM
      READ(*,*) KIND,N
      IF (KIND.EQ.1) READ(*,FORM) (X(I),I=1,N)
      IF (KIND.EQ.2) READ(*,FORM) (K(I),X(I),I=1,N)
      IF (KIND.EQ.4) READ(*,FORM) (K(I),X(I),Y,Z,I=1,N)
      LEFT=-1
   20 LEFT=LEFT+1
      READ(*,'(A)') MARK
      IF (MARK.NE.'END') GO TO 20
      WRITE(*,'(I4,99ES26.17E3)') LEFT,(X(I),I=1,N)
      GO TO 10
   30 END
"""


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


@needs_gfortran
@pytest.mark.parametrize(("part", "size"), [("matrix", 1), ("row", 2), ("variable", 4)])
@pytest.mark.slow
def test_random_formats_read_as_in_gfortran(part, size, tmp_path):
    rng = random.Random(part)
    others = ["/", "/", ":", "1P", "-2P", "0P", "BZ", "BN", "3X"]

    def group():
        """Each field is three columns wide, and any three columns are a code and a real."""
        reals = [f"{rng.choice('FED')}3.{rng.randint(0, 3)}" for _ in range(max(size - 1, 1))]
        return ",".join(["I3"] * (size > 1) + [r + rng.choice(["", "", "", ",/"]) for r in reals])

    def card():
        fields = ["  2"] if size > 1 else ["  7", " 31", "4. ", "-5 ", "1 2", "1E1"]
        return "".join(rng.choices(fields, k=60)) + "\n"

    cases = [
        (random_format(rng, group, others), rng.randint(1, 14), [card() for _ in range(250)])
        for _ in range(80)
    ]
    given = "".join(f"{text}\n{size} {n}\n{''.join(cards)}END\n" for text, n, cards in cases)
    printed = run_fortran(tmp_path, READER, given).splitlines()
    for (text, n, cards), line in zip(cases, printed, strict=True):
        left, *theirs = line.split()
        taken = "".join(cards[: -int(left)])
        deck = {
            "matrix": f"{n:5d}    2\n" + "         2\n" * 2 + "    2\n" * n + taken * 2,
            "row": f"{n:5d}    1\n         2\n{taken}" + "1.\n" * ((n + 6) // 7),
            "variable": f"    1{n:5d}\n{taken}    2\n" + "1.\n" * n,
        }[part]
        options = {f"{part}_format": text, "fields": "fixed", "blanks": "ignore"}
        for problem in items(deck * 2, **options):
            assert not isinstance(problem, Exception), (text, n, problem)
            _, variables, rows, columns = values_of(problem)
            ours = {"matrix": columns[-1], "row": [row[1] for row in rows]}
            assert ours.get(part, [c for c, _, _ in variables]) == list(map(float, theirs)), text
        assert f"call for {len(deck.splitlines())} cards" in error_of(deck[:11], **options)


@pytest.mark.parametrize(
    ("options", "cards"),
    [
        ({"header_format": "(2I5/F10.0)"}, {"c1": "    2    2\n    0.0001"}),
        ({"header_format": "(A80/I5/I5,F10.0/)"}, {"c1": "PLAN\n    2\n    2    0.0001\nCOSTS"}),
        ({"variable_format": "(I10,3(F10.4))"}, {}),
        (
            {"variable_format": "(I10,2F10.4/F10.4)"},
            {"c2": "         1        3.\n        4.", "c3": "         2        2.\n0."},
        ),
        ({"row_format": "(I5,(F5.0,I5))"}, {"c4": "    2  10.    2", "c5": "  18."}),
        ({"matrix_format": "(/7F10.5)"}, {"c6": "CORN\n        1.        1.\n\nC oats"}),
        ({"matrix_format": "(2F10.5/)"}, {"c6": "        1.        1.\n"}),
    ],
)
def test_a_read_may_take_several_cards(options, cards):
    problem = problem_of(edited(SMALL, **cards), **options)
    assert (values_of(problem), notes_of(problem)) == (values_of(problem_of(SMALL)), [])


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
        ("matrix", "(7F10.5,L1)", "cannot read"),
        ("matrix", "(2HA=,7F10.5)", "skip its columns"),
        ("matrix", "(7F10.5)x", "text follows"),
        ("matrix", "(10X)", "no I, F, E, D or G"),
        ("matrix", "(0F10.5)", "repeat count"),
        ("matrix", "(9999(9999F10.5))", "wider than 10,000"),
        ("matrix", "(" * 500, "not valid"),
        ("matrix", "(T20,F5.0,T1,F5.0)", "left to right"),
        ("header", "(3F10.0)", "two I fields"),
        ("variable", "(I10,2F10.4)", "C, XLOW and XUP"),
        ("row", "(F15.2,I5)", "INEQ, then"),
    ],
)
def test_a_bad_format_is_explained(part, text, cause):
    with pytest.raises(ProblemError, match=f"--{part}-format .*{cause}"):
        card_format(part, text)
