"""Tells a sheet from a deck whose fields a spreadsheet has separated."""

import csv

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


def are_rows(upper: str, lower: str) -> bool:
    """Whether two lines that start with numbers are a constraint and its neighbour in a sheet.

    In a deck, a remark with a relation does not line up with the next card in that way.
    """
    for mark in SEPARATORS:
        above, below = _cells(upper, mark), _cells(lower, mark)
        column = _relation_column(above) or _relation_column(below)
        if column and not _holds_fields(above[0]) and _lines_up(below, column):
            # Under an empty corner, the upper line may be the variables' names.
            return not above[0] or _lines_up(above, column)
    return False


def _cells(line: str, mark: str) -> list[str]:
    try:
        return [cell.strip() for cell in next(csv.reader([line], delimiter=mark))]
    except csv.Error:
        return [line]


def _holds_fields(label: str) -> bool:
    """Whether a row's name would be a whole card, whose fields are parted in another way."""
    return any(mark in label for mark in SEPARATORS) or sum(map(is_number, label.split())) > 2


def _relation_column(row: list[str]) -> int | None:
    signs = (j for j in range(2, len(row)) if not row[j][:1].isdigit())  # quicker, in a wide sheet
    column = next((j for j in signs if relation_in(row[j])), None)
    return column if column and _ends_at(row, column) else None


def _lines_up(row: list[str], column: int) -> bool:
    """Whether a row is a caption, or has its relation in `column`, even if mistyped or lost."""
    # A lone digit is no caption, but a variable's card.
    is_caption = (len(row[0]) > 1 or any(row[1:2])) and not any(map(is_number, row[1:]))
    return is_caption or _ends_at(row, column)


def _ends_at(row: list[str], column: int) -> bool:
    """Whether the coefficients end there. A remark's relation follows a word instead."""
    last, relation, limit = [*row[column - 1 : column + 2], "", "", ""][:3]
    if is_number(relation) or (any(map(str.isalpha, last)) and not is_number(last)):
        return False
    return bool(relation_in(relation) or (relation and is_number(last))) or is_number(limit)
