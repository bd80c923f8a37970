"""One slip in a valid MPS or LP file gives the same problem, a refusal or a warning.

The slips are those that a reader can detect. A wrong digit or sign, or a lost line of data, leaves
a valid file of another model.
"""

import random
import re

import numpy as np
import pytest

from lpdeck.errors import InputError
from lpdeck.memory.native import COMPILED
from lpdeck.problem import Problem
from tests.formats.models import assert_same, parse, read, said, written

NAME = r"\b(?:wheat|oats|rye|land|water|hands|RHS|RNG|BND|OBJ)\b(?![:~])"
NUMBER = r"(?<![\w.])\d[\d.]*"
HEADER = r"(?m)^(?:ROWS|COLUMNS|RHS|RANGES|BOUNDS|ENDATA|Minimize|Subject To|Bounds|End)\n"
SLIPS = {
    "a header is lost": (HEADER, lambda text: ""),
    "a header is misspelt": (HEADER, lambda text: text[0] + text[2:]),
    "a header is doubled": (HEADER, lambda text: text * 2),
    "a header is indented": (HEADER, lambda text: " " + text),
    "a line is doubled": (r"(?m)^ .*\n", lambda text: text * 2),
    "a line loses its indent": (r"(?m)^ +", lambda text: ""),
    "two lines are joined": (r"(?<=\d)\n", lambda text: " "),
    "the end is lost": (r"(?s)\n(?=.)", None),
    "a name changes case": (NAME, str.swapcase),
    "a name is split": (NAME, lambda text: f"{text[:2]} {text[2:]}"),
    "a star before a name": (
        r"(?<=  )(?:wheat|oats|rye)\b",
        lambda text: "*" + text,
    ),
    "a decimal comma": (r"(?<=\d)\.(?=\d)", lambda text: ","),
    "a point is doubled": (r"(?<=\d)\.(?=\d)", lambda text: ".."),
    "a number is split": (r"(?<=\d)\.(?=\d)", lambda text: " ."),
    "a letter for a digit": (r"(?<=\.)\d", lambda text: "O"),
    "a number is doubled": (NUMBER, lambda text: f"{text} {text}"),
    "a sign is lost": (r"(?<=[a-z] )[-+] ", lambda text: ""),
    "a relation is lost": (r"[<>]?=", lambda text: ""),
    "a tab for blanks": (r"(?<=\S) +", lambda text: "\t"),
}


def valid_problem(rng):
    values = rng.integers(11, 99, (7, 3)) / 10 + 0.05
    values = np.round(values * rng.choice([-1, 1], values.shape), 2)
    sides, tops = np.round(values[4] * 4) / 4 + 0.125, abs(values[5])
    return Problem(
        values[0],
        values[1:4],
        np.where([True, False, True], sides, -np.inf),
        np.where([False, True, True], sides + 1.5, np.inf),
        [0, -1.5, 0],
        tops,
        row_names=["land", "water", "hands"],
        column_names=["wheat", "oats", "rye"],
    )


def is_noticed(text, problem):
    try:
        got = parse(text)
    except InputError:
        return True
    if any(note.level == "warning" for note in got.notes):
        return True
    try:
        assert_same(got, problem)
    except AssertionError:
        return False
    return True


@pytest.mark.parametrize("format", ["mps", "lp"])
@pytest.mark.parametrize("slip", SLIPS)
def test_one_slip_is_harmless_or_noticed(slip, format):
    pattern, change = SLIPS[slip]
    problem = valid_problem(np.random.default_rng(len(slip)))
    text = written(problem, format)[0]
    assert parse(text).notes == ()
    places = list(re.finditer(pattern, text))
    for found in random.Random(slip).sample(places, min(len(places), 25)):
        slipped = text[: found.start()] + (change(found[0]) + text[found.end() :] if change else "")
        assert is_noticed(slipped, problem), slipped


def test_the_public_sets_seem_to_hold_no_slip(shared):
    for path in shared.glob("lp/*/*.mps.gz"):
        if path.stat().st_size < (60_000 if COMPILED else 5_000):
            notes = said(read(path, relax=True).notes)
            assert not re.search("differ only|for a comment|RHS lost|only in BOUNDS", notes), path
