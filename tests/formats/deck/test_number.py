"""A field's value, held to fortranformat and to gfortran."""

import random
import shutil
import subprocess

import pytest
from fortranformat import FortranRecordReader
from hypothesis import given, settings
from hypothesis import strategies as st

from lpdeck.errors import InputError
from lpdeck.memory.native import COMPILED
from tests.formats.deck.support import items

WIDTH = 24
# Reads a field in the way that its first three columns name, and prints all digits of the value.
READER = """
      PROGRAM FIELDS
      CHARACTER*2 BLANKS
      CHARACTER*24 FIELD
      CHARACTER*20 FORM
      DOUBLE PRECISION X
   10 READ(*,'(A2,I1,I2,A24)',END=20) BLANKS,ND,NP,FIELD
      WRITE(FORM,'(3A,I2,A,I1,A)') '(',BLANKS,',',NP,'P,F24.',ND,')'
      READ(FIELD,FORM) X
      WRITE(*,'(ES30.17E3)') X
      GO TO 10
   20 END
"""


def ours(field, descriptor, blanks="ignore", **options):
    """The value of `field` as the one entry of a deck's matrix, or the error."""
    deck = f"    1    1    0.0001\n         3\n    2\n{field}\n"
    (found,) = items(deck, matrix_format=descriptor, blanks=blanks, fields="fixed", **options)
    return found if isinstance(found, InputError) else float(found.matrix.value.sum())


def random_field(rng):
    def digits(most):
        return "".join(rng.choices("0123456789", k=rng.randint(0, most)))

    whole, fraction = digits(rng.choice([3, 9])), rng.choice(["", ".", "." + digits(9)])
    text = rng.choice(["", "", "-", "+"]) + (whole or "0" * (len(fraction) < 2)) + fraction
    if rng.random() < 0.3 and len(text) > 2:
        k = rng.randrange(2, len(text))
        text = f"{text[:k]} {text[k:]}"
    if rng.random() < 0.4:
        marker = rng.choice(["E", "E+", "E-", "D", "D-", "e", "d+", "+", "-"])
        return f"{text[:19]}{marker}{rng.randint(0, 30)}".rjust(WIDTH)
    return text.rjust(rng.choice([WIDTH, rng.randint(1, WIDTH)])).ljust(WIDTH)


@pytest.mark.parametrize("decimals", [0, 2, 4, 5])
def test_fields_read_as_in_fortranformat(decimals):
    rng, descriptor = random.Random(decimals), f"(F{WIDTH}.{decimals})"
    reader = FortranRecordReader(descriptor)
    for _ in range(500 if COMPILED else 100):
        field = random_field(rng)
        # It applies an implied point after rounding, and so may be off in the last place.
        error = 0 if "." in field or not decimals else 3e-16
        assert [ours(field, descriptor)] == pytest.approx(reader.read(field), rel=error, abs=0)


@settings(max_examples=150 if COMPILED else 50)
@given(st.lists(st.integers(-(10**8) + 1, 10**9 - 1), min_size=7, max_size=7), st.integers(0, 7))
def test_full_fields_that_touch_read_as_in_fortranformat(units, places):
    card = "".join(f"{unit / 10**places:#10.{places}f}" for unit in units)
    (problem,) = items("    7    1    0.0001\n         3\n" + "    2\n" * 7 + card)
    assert problem.matrix.value.tolist() == [
        *filter(None, FortranRecordReader("(7F10.5)").read(card))
    ]


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_double_is_read_exactly(value):
    assert ours(f"{value!r:>30}", "(F30.0)") == value


@pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")
def test_fields_read_as_in_gfortran(tmp_path):
    (tmp_path / "fields.f").write_text(READER)
    subprocess.run(["gfortran", "-o", "fields", "fields.f"], cwd=tmp_path, check=True)
    rng = random.Random(66)
    cases = [
        (
            rng.choice(["BN", "BZ"]),
            rng.randint(0, 6),
            rng.choice([0, 0, 2, -1]),
            random_field(rng),
        )
        for _ in range(2000 if COMPILED else 400)
    ]
    cards = "".join(f"{blanks}{d}{scale:2d}{field}\n" for blanks, d, scale, field in cases)
    done = subprocess.run([tmp_path / "fields"], input=cards, capture_output=True, text=True)
    for (blanks, d, scale, field), theirs in zip(cases, done.stdout.split(), strict=True):
        assert ours(field, f"({blanks},{scale}P,F{WIDTH}.{d})") == float(theirs), (blanks, field)


@pytest.mark.parametrize(
    ("field", "blanks", "value"),
    [
        ("        -5", "zero", -0.00005),
        ("      -1.5", "zero", -1.5),
        ("      -5  ", "zero", -0.005),
        ("      -5", "zero", -0.005),  # a short card is padded with blanks
        ("      -5  ", "ignore", -0.00005),
        ("   1.E1   ", "ignore", 10.0),
        ("    1.E-1 ", "zero", 1e-10),
        ("          ", "zero", 0.0),
        ("         .", "auto", 0.0),
        ("\f       2.5", "auto", 2.5),
    ],
)
def test_where_fortranformat_goes_wrong(field, blanks, value):
    assert ours(field, "(7F10.5)", blanks) == value


@pytest.mark.parametrize(
    "field",
    [
        "NaN",
        "Inf",
        "-Infinity",
        "1_0",
        "1E999",
        "1.E-999",
        "1.\f5",
        "1.2.3",
        "--1.",
        "1.E",
        "E5",
        "-",
    ],
)
def test_what_is_no_finite_number_is_refused(field):
    error = ours(field.rjust(10), "(7F10.5)")
    assert (error.line, error.columns) == (4, (1, 10))
