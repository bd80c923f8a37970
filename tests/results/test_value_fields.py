"""The compiled F10.4 printer, held to fortranformat."""

import re
from decimal import Decimal

import pytest
from fortranformat import FortranRecordWriter
from hypothesis import given, settings
from hypothesis import strategies as st

from lpdeck.results.value_fields import format_values

WRITER = FortranRecordWriter("(1X,7F10.4)")
VALUES = st.one_of(
    st.floats(-2e5, 2e5),
    st.floats(-2, 2),
    st.integers(-(10**9), 10**10).map(lambda units: units / 1e5),
)


def is_tie(value):
    return abs(Decimal(value)).scaleb(4) % 1 == Decimal("0.5")


@settings(max_examples=200)
@given(st.lists(VALUES.filter(lambda value: not is_tie(value)), min_size=1, max_size=20))
def test_the_fortran_layout_is_fortranformats(values):
    lines = [WRITER.write(values[k : k + 7]) for k in range(0, len(values), 7)]
    wanted = "\n".join(lines).replace("-0.0000", " 0.0000")
    assert format_values(values, True) == (wanted, "*" in wanted)


@given(st.lists(VALUES | st.floats(-1e300, 1e300), min_size=1, max_size=20))
def test_the_report_layout_loses_no_value(values):
    text, _ = format_values(values, False)
    lines = text.split("\n")
    assert all(line == line.rstrip() for line in lines)
    # Full fields touch, but none has more than four decimals.
    printed = [float(word) for word in re.findall(r"-?\d+\.\d{1,4}", text)]
    assert printed == [round(value, 4) for value in values]


@pytest.mark.parametrize(
    ("values", "fortran", "text"),
    [
        ([0.03125, 0.09375], True, "     0.0312    0.0938"),  # a tie goes to even, as in gfortran
        ([-1e-9, 99999.9999, 1e5, -1e4], True, "     0.000099999.9999" + "*" * 20),
        ([-1e-9, 1.5, 0.0], False, "    0.0       1.5000    0.0"),
        ([1e5, -1e4], False, " 100000.0000 -10000.0000"),
    ],
)
def test_edges(values, fortran, text):
    assert format_values(values, fortran)[0] == text
