"""A matrix by rows, unbroken, or in triplets, and the hint that names its order."""

import os
import random

import numpy as np
import pytest

import lpdeck
from lpdeck.errors import InputError, ProblemError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from tests.formats.deck.support import (
    MATRIX,
    SMALL,
    Deck,
    _card,
    checked,
    edited,
    error_of,
    items,
    notes_of,
    problem_of,
    punched,
    random_deck,
    values_of,
)
from tests.text.fortran import needs_gfortran, random_format, run_fortran

ROWS, TRIPLETS = {"matrix_order": "rows"}, {"matrix_order": "triplets"}
UNBROKEN = {"matrix_unbroken": True}
ORDERS = {"rows": ROWS, "unbroken": UNBROKEN, "both": ROWS | UNBROKEN, "triplets": TRIPLETS}
TRIPLET = [(5, None), (5, None), (10, 5)]
SPARSE = edited(
    SMALL,
    c6="    2    2        3.\n    1    1        1.",
    c7="    1    2        1.\n    2    1        1.\n    0",
)


def in_order(deck, order, style="plain"):
    """The deck's text. Triplets are shuffled."""
    lines = punched(deck, style)[: 1 + len(deck.variables) + len(deck.rows)]
    matrix = np.array(deck.columns)
    if order == "triplets":
        cards = [[i + 1, j + 1, float(v)] for (j, i), v in np.ndenumerate(matrix) if v]
        random.Random(0).shuffle(cards)
        lines += [_card(TRIPLET, card, style) for card in [*cards, [0, 0]]]
    else:
        matrix = matrix.T if order in ("rows", "both") else matrix
        for read in (matrix if order == "rows" else matrix.reshape(1, -1)).tolist():
            lines += [_card(MATRIX, read[k : k + 7], style) for k in range(0, len(read), 7)]
    return "\n".join(lines) + "\n"


def with_matrix(rows):
    m, n = np.shape(rows)
    return Deck(1e-4, [[2, 1.0, 0.0, 0.0]] * n, [[2, 9.0]] * m, np.transpose(rows).tolist())


def said(found):
    return "".join(str(x) if isinstance(x, InputError) else str(notes_of(x)) for x in found)


@pytest.mark.parametrize("order", ORDERS)
def test_a_stack_reads_alike_in_every_order(order):
    rng = random.Random(order)
    for style in ("plain", "full", "implied", "sparse", "bare", "commas", "tabs", "semicolons"):
        decks = [random_deck(rng) for _ in range(8)]
        text = "".join(in_order(deck, order, style) for deck in decks)
        found = items(text, piece=50, **ORDERS[order])
        assert not any(isinstance(item, InputError) for item in found), (style, said(found))
        assert [*map(values_of, found)] == [deck.values() for deck in decks], style


@pytest.mark.parametrize("order", ORDERS)
def test_a_large_matrix_has_the_same_arrays_in_scratch_files(order, tmp_path):
    rng = np.random.default_rng(0)
    deck = with_matrix(rng.integers(1, 9, (300, 50)) * (rng.random((300, 50)) < 0.6) * 1.0)
    (tmp_path / "a").write_text(in_order(deck, order, "full"))
    ours = lpdeck.read(tmp_path / "a", storage="file", scratch=tmp_path, **ORDERS[order]).matrix
    expected = lpdeck.Problem([1] * 50, np.transpose(deck.columns)).matrix
    assert all(map(np.array_equal, ours, expected))
    assert type(ours.value.base.obj).__name__ == "mmap"


# Reads a FORMAT, an order and a shape, and then a matrix as a MAIN with that order does. It prints
# how many cards are left before END, and the matrix.
READER = """
      CHARACTER*900 FORM
      CHARACTER*4 MARK
      DOUBLE PRECISION A(9,9),V(9)
      INTEGER II(9),JJ(9)
   10 READ(*,'(A)',END=90) FORM
      READ(*,*) KIND,M,N,L
      A=0
      DO 20 I=1,M
   20 IF (KIND.EQ.1) READ(*,FORM) (A(I,J),J=1,N)
      IF (KIND.EQ.2) READ(*,FORM) ((A(I,J),I=1,M),J=1,N)
      IF (KIND.EQ.3) READ(*,FORM) ((A(I,J),J=1,N),I=1,M)
      IF (KIND.LT.4) GO TO 50
   30 READ(*,FORM) (II(K),JJ(K),V(K),K=1,L)
      DO 40 K=1,L
      IF (II(K).EQ.0) GO TO 50
   40 A(II(K),JJ(K))=V(K)
      GO TO 30
   50 LEFT=-1
   60 LEFT=LEFT+1
      READ(*,'(A)') MARK
      IF (MARK.NE.'END') GO TO 60
      WRITE(*,'(I4,99ES26.17E3)') LEFT,((A(I,J),I=1,M),J=1,N)
      GO TO 10
   90 END
"""
FIELDS = ["  7", " 31", "4. ", "-5 ", "1 2", "1E1", "   "]


def dense_case(rng, m, n):
    others = ["/", "/", ":", "1P", "-2P", "0P", "BZ", "BN", "3X"]
    text = random_format(rng, lambda: f"{rng.choice('FED')}3.{rng.randint(0, 3)}", others)
    return text, 0, ["".join(rng.choices(FIELDS, k=60)) + "  1" for _ in range(400)]


def triplet_case(rng, m, n):
    """Each item of the FORMAT comes with the text that fills it."""
    count = rng.randint(1, 4)
    gaps = {"": "", "3X,": "ABC", "/,": "\n", "1P,": "", "BZ,": ""}
    before = [rng.choice([*gaps, "", "", ""]) for _ in range(3 * count)]
    fields = ["I2", "I3", f"F3.{rng.randint(0, 3)}"] * count
    cells = rng.sample([(i + 1, j + 1) for i in range(m) for j in range(n)], rng.randint(0, m * n))
    texts = [text for i, j in cells for text in (f"{i:2}", f"{j:3}", rng.choice(FIELDS))]
    texts += ["  ", "  0", "   "] * (count - len(cells) % count)
    cards = "".join(
        gaps[before[k % len(before)]] + text + "\n" * ((k + 1) % len(before) == 0)
        for k, text in enumerate(texts)
    )
    return f"({','.join(map(str.__add__, before, fields))})", count, [*cards.splitlines(), "LEFT"]


@needs_gfortran
def test_random_formats_read_as_in_gfortran_in_every_order(tmp_path):
    rng, cases, given = random.Random(0), [], ""
    for kind, order in [*enumerate(ORDERS, 1)] * 20:
        m, n = rng.randint(1, 5), rng.randint(1, 5)
        text, count, cards = (triplet_case if order == "triplets" else dense_case)(rng, m, n)
        cases.append((order, m, n, text, cards))
        given += "\n".join([text, f"{kind} {m} {n} {count}", *cards, "END\n"])
    printed = run_fortran(tmp_path, READER, given).splitlines()
    for (order, m, n, text, cards), line in zip(cases, printed, strict=True):
        left, *theirs = line.split()
        head = [f"{m:5d}{n:5d}", *["         2"] * n, *["    2"] * m]
        deck = "\n".join([*head, *cards[: -int(left)], ""])
        options = {"matrix_format": text, "fields": "fixed", "blanks": "ignore", **ORDERS[order]}
        found = items(deck * 2, **options)
        assert [type(item) for item in found] == [lpdeck.Problem] * 2, (order, text, said(found))
        assert np.ravel(values_of(found[1])[3]).tolist() == [*map(float, theirs)], (order, text)


@pytest.mark.parametrize("order", ORDERS)
def test_an_error_names_the_row_and_the_variable(order):
    rows = np.ones((3, 9))
    rows[1, 3] = 77.0
    text = in_order(with_matrix(rows), order)
    card = next(k for k, line in enumerate(text.splitlines(), 1) if "77." in line)
    last = text.splitlines()[card - 1].index("77.") + 3
    error = error_of(text.replace("77.", "7x."), **ORDERS[order])
    assert f"card {card}, columns {last - 9}-{last}: A of row 2, variable 4 is not a" in error
    free = in_order(with_matrix(rows), order, "blanks").replace("77.", "7x.")
    assert "A of row 2, variable 4 is not a" in error_of(free, **ORDERS[order])


@pytest.mark.parametrize(
    ("cards", "options"),
    [
        (
            "    2    2   3.    1    1   1.\n    1    2   1.    2    1   1.\n\n",
            {"matrix_format": "(2(2I5,F5.1))"},
        ),
        (" 2 23. 1 11. 1 21.\n 2 11. 0 0\n", {"matrix_format": "(3(2I2,F2.0))"}),
        ("2 2 3 1 1 1\n1 2 1   corn\n2 1 1 0\n", {}),
        ("2,2,3.\n1,1,1.\n1,2,1.\n2,1,1.\n0\n", {}),
        ("2    2    3.\n1    1    1.\n1    2    1.\n* note\n2    1    1.\n\n", {}),
        ("    2    2 3.\n\n    1    1 1.\n    1    2 1.\n    2    1 1.\n    0", {}),
    ],
)
def test_ways_to_write_triplets(cards, options):
    problem = problem_of(edited(SMALL, c6=None, c7=None) + cards, **TRIPLETS, **options)
    assert values_of(problem) == values_of(problem_of(SMALL))
    assert "warning" not in str(notes_of(problem))


@pytest.mark.parametrize(
    ("cards", "says"),
    [
        ({"c7": "    3    1        1."}, "card 7, columns 1-5: the row of triplet 2 is 3; it must"),
        ({"c7": "   -1    1        1."}, "the row of triplet 2 is -1; it must be from 1 to 2"),
        ({"c8": "    1             1."}, "card 8, columns 6-10: the variable of triplet 3 is 0"),
        ({"c7": "    l    1        1."}, "the row of triplet 2 is not a number"),
        (
            {"c9": "    1    1        0."},
            "card 9, columns 1-20: A of row 1, variable 1 was given before, on card 7",
        ),
        ({"c7": "    0    1        1."}, "card 7, column 10: `1` stands after a row of 0"),
        ({"c10": None}, "cards are missing after card 9: no end card follows"),
        ({"c5": None}, "card 5, columns 6-20: BETA of row 2 is ambiguous"),
    ],
)
@pytest.mark.parametrize("title", ["", "NEXT PLAN\n"])
def test_a_wrong_triplet_refuses_its_deck_alone(cards, says, title):
    wrong = edited(SPARSE, **cards)
    assert says in error_of(wrong, **TRIPLETS)
    (error,) = checked(wrong, **TRIPLETS)
    assert says in error
    error, after = items(wrong + title + SPARSE, **TRIPLETS)
    assert says in str(error) and values_of(after) == values_of(problem_of(SMALL))


def test_free_triplets_lose_nothing():
    head = "2 2 0.0001\n2 3\n2 2\n2 10\n2 18\n"
    assert "is not a number: `l`" in error_of(head + "1 1 1 l 2 3\n0\n", **TRIPLETS)
    assert "A of row 1, variable 2 is missing" in error_of(head + "1 1 1 1 2\n0\n", **TRIPLETS)
    error, after = items(head + "1 1 1\n" + head + "2 2 5\n0\n", **TRIPLETS)
    assert "no end card" in str(error) and after.matrix.value.tolist() == [5]


def test_an_index_that_blanks_would_make_another_is_ambiguous():
    text = in_order(with_matrix(np.eye(12)), "triplets").replace("    1    1", "   1     1")
    assert "is ambiguous: 10 if blanks are zeros" in error_of(text, **TRIPLETS)


def test_triplets_are_given_as_soon_as_their_end_card_arrives():
    readable, writable = os.pipe()
    with open(readable, "rb", buffering=0) as pipe, open(writable, "wb", buffering=0) as feed:
        feed.write(SPARSE.encode())
        assert next(read_stream(pipe, ReadOptions(**TRIPLETS), "pipe")).shape == (2, 2)


def test_wrong_options_are_explained():
    with pytest.raises(ProblemError, match="matrix_order must be one of columns, rows, triplets"):
        items(SMALL, matrix_order="row")
    with pytest.raises(ProblemError, match=r"--matrix-format .*a triplet needs two I fields"):
        items(SPARSE, matrix_format="(6F10.3)", **TRIPLETS)


@pytest.mark.parametrize("style", ["plain", "bare"])
@pytest.mark.parametrize("order", ["rows", "unbroken", "triplets"])
def test_a_matrix_in_another_order_is_told_its_flag(order, style):
    flag = "--matrix-unbroken" if order == "unbroken" else f"--matrix-order {order}"
    rng = np.random.default_rng(1)
    for m, n in [(2, 3), (3, 2), (3, 4), (4, 3), (6, 3), (8, 4), (4, 8), (10, 9), (5, 12)]:
        for density in (1.0, 0.3):
            rows = rng.integers(1, 9, (m, n)) * (rng.random((m, n)) < density) * 1.0
            found = items(in_order(with_matrix(rows), order, style) * 2)
            assert said(found).count(f"give {flag}") == 2, (m, n, density, said(found))


@pytest.mark.parametrize(
    ("order", "shape", "says"),
    [("rows", (8, 4), "--matrix-order rows"), ("unbroken", (6, 3), "--matrix-unbroken")],
)
def test_punched_zeros_show_the_order_where_the_number_of_cards_does_not(order, shape, says):
    rows = np.zeros(shape)
    rows[2] = 5.0
    (warning,) = notes_of(problem_of(in_order(with_matrix(rows), order)))
    assert warning.startswith("warning") and says in warning
    assert notes_of(problem_of("\n".join([*punched(with_matrix(rows)), ""]))) == []


@pytest.mark.parametrize(
    ("order", "says"),
    [("rows", "columns"), ("triplets", "columns"), ("unbroken", "give --no-matrix-unbroken")],
)
def test_a_standard_deck_is_told_so_under_another_order(order, says):
    text = "\n".join([*punched(with_matrix(np.full((2, 3), 1.5))), ""])
    says = says.replace("columns", "give --matrix-order columns")
    assert says in said(items(text, **ORDERS[order]))


@pytest.mark.parametrize("shape", [(3, 2), (12, 9), (7, 8)])
def test_a_deck_by_rows_gives_no_result_before_its_error(shape):
    (error,) = items(in_order(with_matrix(np.full(shape, 1.5)), "rows"))
    assert "give --matrix-order rows" in str(error)


@pytest.mark.parametrize("following", ["", "    2    2    0.0001\n"])
def test_a_deck_with_short_cards_does_not_wait_for_the_next(following):
    readable, writable = os.pipe()
    with open(readable, "rb", buffering=0) as pipe, open(writable, "wb", buffering=0) as feed:
        feed.write((edited(SMALL, c7="        1.") + following).encode())
        assert next(read_stream(pipe, ReadOptions(), "pipe")).shape == (2, 2)


@pytest.mark.parametrize("order", ["rows", "unbroken"])
def test_a_damaged_value_in_a_long_free_list_is_no_remark(order):
    good = "2 9 0.0001\n" + "2 1\n" * 9 + "2 5\n" * 2 + "1 2 3 4 5 6 7 8 9\n" * 2
    error, after = items(good[:-14] + "x" + good[-13:] + good, **ORDERS[order])
    assert "is not a number: `x`" in str(error) and after.shape == (2, 9)


def test_a_doubled_card_is_not_only_taken_for_another_format():
    cards = in_order(with_matrix(np.full((4, 10), 1.5)), "rows").splitlines(keepends=True)
    assert "is a card doubled?" in error_of("".join(cards[:12] + cards[11:]), **ROWS)


def test_faulty_triplets_are_told_their_flag_once():
    text = in_order(with_matrix(np.full((4, 5), 0.05)), "triplets").removesuffix("    0    0\n")
    error, after = items(text + SMALL)
    assert "give --matrix-order triplets" in str(error) and after.shape == (2, 2)


def test_triplets_that_count_from_zero_get_one_error():
    text = edited(SPARSE, c6="    0    0        1.", c7="    1    1      0.05")
    (error,) = checked(text, **TRIPLETS)
    assert "rows count from 1" in error
