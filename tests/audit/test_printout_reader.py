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
from lpdeck.text.fortran_format import OutputFormat
from lpdeck.text.source import open_source

SPACINGS = (
    str,
    lambda text: re.sub(" +", " ", text),
    lambda text: re.sub(" +", "\t", text).replace("\n", "\r\n\r\n"),
    lambda text: " ".join(text.split()),
    lambda text: text.replace("-", "\N{MINUS SIGN}").replace(" ", "\N{NO-BREAK SPACE}"),
)


def read(text, solution_format=None):
    with open_source(io.BytesIO(text.encode()), name="old.txt") as source:
        return list(read_printouts(source, solution_format))


def numbers(printed):
    return [figure.value for figure in (printed.objective, *printed.x)]


@given(st.lists(st.floats(-2e5, 2e5), min_size=1), st.booleans(), st.sampled_from(SPACINGS))
def test_what_is_printed_reads_back_however_it_is_spaced(values, fortran, spacing):
    solution = Solution(name="", iopt=1, method="", objective=values[0], x=np.array(values[1:]))
    (back,) = read(spacing(printout(solution, fortran)[0]))
    expected = [math.nan if fortran and len(f"{v:.4f}") > 10 else round(v, 4) for v in values]
    np.testing.assert_array_equal(numbers(back), expected)


FORMATS = (
    "(8F9.2)",
    "(1H0,3F6.2)",
    "(1H1,3F6.2/(4F6.2))",
    "(10F6.0)",
    "(4E11.5)",
    "(1P3D14.6)",
    "(2E12.4E3)",
    "(3G11.4)",
    "(2P4F10.1)",
    "(F8.1,F9.3/(1X,2E13.4))",
    "(' X1=',F9.2,' * ',F9.2,' TONS - C ')",
    "(SP,3(F9.1,'|'))",
)


@given(
    st.lists(st.floats(-2e5, 2e5), min_size=1, max_size=12),
    st.sampled_from(FORMATS).map(OutputFormat),
    st.sampled_from(SPACINGS[:3]),
)
def test_each_value_lies_within_what_its_format_printed(values, solution_format, spacing):
    page = f"IOPT= 1\nOPTIMAL VAL= 1.0\nOPTIMAL SOL=\n{solution_format.write(values)[0]}\n"
    (back,) = read(spacing(page), solution_format)
    for figure, value in zip(back.x, values, strict=True):
        if math.isnan(figure.value):
            assert not figure.least < value < figure.most
        else:
            assert abs(figure.value - value) <= figure.rounding * (1 + 1e-6)


@pytest.mark.parametrize(
    ("text", "values", "rounding"),
    [("(F9.2)", "12.5", 0.005), ("(E11.3)", "0.125E+02", 0.05), ("(2PF9.1)", "1250.0", 0.0005)],
)
def test_the_format_gives_the_rounding(text, values, rounding):
    (back,) = read(f"OPTIMAL VAL= 1.0\nOPTIMAL SOL=\n{values}", OutputFormat(text))
    assert back.x[0][:2] == pytest.approx((12.5, rounding))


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
    assert (first.line, numbers(first)) == (2, [-0.5, 125, 1.5, 0])
    assert [figure.rounding for figure in first.x] == pytest.approx([0.05, 5e-7, 5e-5])
    assert (second.iopt, second.objective.value) == (1, 2)


@pytest.mark.parametrize(
    ("text", "says"),
    [
        ("IOPT= 1\nOPTIMAL VAL= 1.0\nOPTIMAL SOL=\n1.0000 5O.0000", "line 4, columns 8-14"),
        ("IOPT= 1\nOPTIMAL VAL= NaN", "'NaN' is not a number"),
        ("IOPT= 7", "IOPT is 7"),
        ("IOPT= 1\nOPTIMAL VAL= 1.0E999", "not a number"),
        ('\n{"iopt": 2}\n{"iopt": 1, "x": [1', "line 3, column 20: this is not a line of JSON"),
        ('{"iopt": true}', '"iopt" must be'),
        ('{"iopt": 2}\n[1]', "no object"),
        ('{"iopt": 1, "objective": 1, "x": [NaN]}', "needs numbers"),
    ],
)
def test_damage_is_pointed_at(text, says):
    with pytest.raises(InputError, match=says):
        read(text)


WORDS = ["IOPT=", "OPTIMAL VAL=", "OPTIMAL SOL=", *"1019.*-E \n", "0.0000", "9" * 400, "\0"]


@given(st.lists(st.sampled_from(WORDS)).map("".join))
def test_any_text_gives_printouts_or_our_own_error(text):
    with suppress(InputError):
        assert not any(math.isinf(x.value) for printed in read(text) for x in printed.x)
