import io
import math
import re
from contextlib import suppress

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpdeck.audit.printout_reader import read_printouts
from lpdeck.errors import InputError
from lpdeck.results.report_layout import printout
from lpdeck.solution import Solution
from lpdeck.text.source import open_source

SPACINGS = (
    str,
    lambda text: re.sub(" +", " ", text),
    lambda text: re.sub(" +", "\t", text).replace("\n", "\r\n\r\n"),
    lambda text: " ".join(text.split()),
    lambda text: text.replace("-", "\N{MINUS SIGN}").replace(" ", "\N{NO-BREAK SPACE}"),
)


def read(text):
    with open_source(io.BytesIO(text.encode()), name="old.txt") as source:
        return list(read_printouts(source))


@given(st.lists(st.floats(-2e5, 2e5), min_size=1), st.booleans(), st.sampled_from(SPACINGS))
def test_what_is_printed_reads_back_however_it_is_spaced(values, fortran, spacing):
    solution = Solution(name="", iopt=1, method="", objective=values[0], x=np.array(values[1:]))
    (back,) = read(spacing(printout(solution, fortran)[0]))
    expected = [math.nan if fortran and len(f"{v:.4f}") > 10 else round(v, 4) for v in values]
    np.testing.assert_array_equal([back.objective, *back.x], expected)


def test_a_listing_s_other_lines_are_skipped():
    first, second = read(
        "1JOB 4711  76.03.01\n"
        "1IOPT=    1\n"
        "0OPTIMAL VAL=    -.5000\n"
        " OPTIMAL SOL=\n"
        "0  0.1250D+03    1.500000\n"
        "1 FACOM 230-75    PAGE 2\n"
        "     0.0\n"
        " CPU TIME 0.1 SEC\n"
        "  12.0\n"
        " optimal val= 2.0000\n"
    )
    assert (first.line, first.objective, first.x) == (2, -0.5, [125, 1.5, 0])
    assert first.x_rounding == pytest.approx([0.05, 5e-7, 5e-5])
    assert (second.iopt, second.objective) == (1, 2)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("IOPT= 1\nOPTIMAL VAL= 1.0\nOPTIMAL SOL=\n1.0000 5O.0000", "line 4, columns 8-14"),
        ("IOPT= 1\nOPTIMAL VAL= NaN", "'NaN' is not a number"),
        ("IOPT= 7", "IOPT is 7"),
    ],
)
def test_damage_is_pointed_at(text, says):
    with pytest.raises(InputError, match=says):
        read(text)


WORDS = ["IOPT=", "OPTIMAL VAL=", "OPTIMAL SOL=", *"1019.*-E \n", "0.0000", "9" * 400, "\0"]


@given(st.lists(st.sampled_from(WORDS)).map("".join))
def test_any_text_gives_printouts_or_our_own_error(text):
    with suppress(InputError):
        assert not any(math.isinf(value) for printed in read(text) for value in printed.x)
