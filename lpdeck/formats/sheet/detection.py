"""Tells a sheet from a deck whose fields a spreadsheet has separated."""

from __future__ import annotations

from lpdeck.formats.sheet.numbers import is_number
from lpdeck.formats.sheet.words import SEPARATORS, relation_in, role_of


def shows_sheet(line: str, first: bool) -> bool:
    """Whether a line is a sheet's objective or constraint. `first`: no other came before it."""
    for mark in SEPARATORS:
        cells = [cell for part in line.split(mark) if (cell := part.strip('" '))]
        if len(cells) < 2:
            continue
        # An LP file may have tabs between its words, and opens with its sense.
        if role_of(cells[0]) in ("max", "min"):
            if not (first and mark == "\t") and any(map(is_number, cells[1:])):
                return True
        elif len(cells) > 3 and relation_in(cells[-2]) and is_number(cells[-1]):
            return True
    return False
