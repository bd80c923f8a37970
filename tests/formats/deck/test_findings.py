"""The table of findings agrees with the code that raises them."""

import re
from pathlib import Path

import pytest

from lpdeck.formats.deck import findings
from lpdeck.formats.deck.findings import KINDS, WARNINGS, refuses
from lpdeck.formats.options import ReadOptions


def test_the_kinds_in_the_table_are_those_that_the_reader_uses():
    table = Path(findings.__file__)
    code = "".join(path.read_text() for path in table.parent.glob("*.py") if path != table)
    flagged = set(re.findall(r'flag(?:_field)?\(\s*"(\w+)"', code))
    assert len(flagged) > 30 and flagged <= KINDS.keys()
    assert [kind for kind in KINDS if f'"{kind}"' not in code] == []


def test_just_the_kinds_that_can_be_shown_are_worded():
    shown = {kind for kind in KINDS if kind in WARNINGS or refuses(kind, ReadOptions())}
    assert shown == {name for name, kind in KINDS.items() if kind.cause}


@pytest.mark.parametrize(
    ("options", "refusing"),
    [
        ({}, ["not_a_number", "ambiguous_blanks", "past_field", "across_fields"]),
        ({"blanks": "zero"}, ["not_a_number", "ambiguous_blanks", "past_field"]),
        ({"fields": "fixed"}, ["not_a_number", "ambiguous_blanks"]),
    ],
)
def test_a_flag_that_decides_an_ambiguity_lifts_the_refusal(options, refusing):
    kinds = "not_a_number", "ambiguous_blanks", "past_field", "across_fields", "implied_point"
    assert [kind for kind in kinds if refuses(kind, ReadOptions(**options))] == refusing
