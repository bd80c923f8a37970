import csv
import io

import pytest
from hypothesis import given
from hypothesis import strategies as st

from lpdeck.text.cells import csv_line, from_cell, to_cell

texts = st.text("'=+-@ \t\r\n\",;a1\uff1d", max_size=5)


@pytest.mark.parametrize("text", ["=1+1", "+a", "-a", "@a", " =a", "\0=a", "\ta", "\uff1da", "'=a"])
def test_what_starts_like_a_formula_is_marked(text):
    assert to_cell(text) == f"'{text}"


@pytest.mark.parametrize("text", ["", "a=b", "'tis", "'", "生産", "1e5"])
def test_other_text_is_left_alone(text):
    assert to_cell(text) == from_cell(text) == text


@given(st.lists(texts, min_size=2, max_size=3))
def test_any_text_comes_back_from_a_line(names):
    (cells,) = csv.reader(io.StringIO(csv_line(map(to_cell, names)), newline=""))
    assert list(map(from_cell, cells)) == names
    assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in cells)


def test_a_cell_is_quoted_wherever_an_import_may_split_it():
    assert csv_line(["a b", "a;=b", "a\t=b", "-1"]) == 'a b,"a;=b","a\t=b",-1\n'
