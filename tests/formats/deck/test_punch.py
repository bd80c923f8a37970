"""A punched deck reads back to the same values, here and in Fortran."""

import io
import random
import shutil
import subprocess

import pytest
from hypothesis import given
from hypothesis import strategies as st

import lpdeck
from lpdeck.errors import ConversionError
from lpdeck.formats.deck.punch import field_text, punch_deck
from tests.formats.deck.support import SMALL, Deck, problem_of, random_deck, values_of

ECHO = """\
      WRITE(6,'(ES30.17E3)') EPS,(DBLE(IXTYPE(J)),C(J),XLOW(J),XUP(J),
     *  J=2,NP),(DBLE(INEQ(I)),BETA(I),I=2,MP),((A(I,J),I=2,MP),J=2,NP)
      END
"""


def punched(problem, **options):
    out = io.StringIO()
    notes = punch_deck(problem, out, **options)
    return out.getvalue(), notes


def awkward_deck(rng):
    """A deck whose values fill their fields, in every spelling that the punch has."""

    def number():
        while True:
            digits = rng.randrange(10 ** rng.randint(1, 10))
            value = float(f"{rng.choice('+-')}{digits}e{rng.choice([0, -5, rng.randint(-15, 15)])}")
            if field_text(value, 10, 4) and field_text(value, 10, 5):
                return value + 0.0

    shape = random_deck(rng)
    return Deck(
        shape.eps,
        [[1, number(), *sorted([number(), number() or 1.0])] for _ in shape.variables],
        [[ineq, number()] for ineq, _ in shape.rows],
        [[entry and number() for entry in column] for column in shape.columns],
    )


def problem_from(deck):
    lines = (" ".join(map(repr, values)) for _, values in deck.cards())
    return problem_of("\n".join(lines), fields="free")


def test_a_clean_deck_is_punched_as_it_was():
    assert punched(problem_of(SMALL)) == (SMALL, [])


@pytest.mark.parametrize("make", [random_deck, awkward_deck])
def test_we_read_back_the_same_values(make):
    for seed in range(150):
        deck = make(random.Random(seed))
        text, notes = punched(problem_from(deck))
        assert (values_of(problem_of(text)), notes) == (deck.values(), []), seed


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_the_1976_program_reads_back_the_same_values(shared, tmp_path):
    listing = (shared / "report/lpcore.f").read_text()
    (tmp_path / "echo.f").write_text(listing.partition("      CALL LPCORE")[0] + ECHO)
    subprocess.run(
        ["gfortran", "-fdefault-real-8", "-o", "echo", "echo.f"], cwd=tmp_path, check=True
    )
    for seed in range(60):
        deck = awkward_deck(random.Random(seed))
        text, _ = punched(problem_from(deck))
        done = subprocess.run([tmp_path / "echo"], input=text, capture_output=True, text=True)
        wanted = [value for part in deck[1:] for card in part for value in card]
        assert list(map(float, done.stdout.split())) == [deck.eps, *wanted], seed


@given(st.floats(-1e300, 1e300))
def test_a_value_is_exact_or_its_rounding_is_told(value):
    problem = problem_of(f"1 1 0.0001\n2 1\n2 5\n{value!r}\n", fields="free")
    text, notes = punched(problem, rounding=True)
    read = problem_of(text).matrix.value.sum()
    assert read == pytest.approx(value, rel=1e-2, abs=5e-324)
    assert bool(notes) == (read != value)


def test_a_value_that_does_not_fit_is_refused_before_a_card_is_written():
    problem, out = problem_of("1 1 0.0001\n2 1\n2 5\n0.123456789012\n"), io.StringIO()
    with pytest.raises(
        ConversionError, match=r"A of row 1, variable 1 is 0\.123456789012.*--round"
    ):
        punch_deck(problem, out)
    assert not out.getvalue()


def test_only_a_problem_in_deck_form_is_punched():
    with pytest.raises(ConversionError, match="a deck maximises"):
        punched(lpdeck.read(io.StringIO("min\n x\nst\n x <= 1\nend\n")))
