"""Users' text in CSV cells, where a spreadsheet must never take it for a formula."""

import re
from collections.abc import Iterable

# A spreadsheet may drop blanks and control characters before the sign, and takes full-width signs
# too. Apostrophes that are there already get one more, so that marking can be undone.
_FORMULA = re.compile(r"'*(?:[\t\r\n]|[\s\x00-\x1f\ufeff]*[-+=@\uff0d\uff0b\uff1d\uff20])")
# An import may split at semicolons and tabs as well as at commas.
_SPLITS = re.compile(r'[,;\t"\r\n]')


def to_cell(text: str) -> str:
    """`text`, with a leading apostrophe if it starts like a formula. Not for numbers."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_cell(cell: str) -> str:
    """The inverse of `to_cell`."""
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell


def csv_line(cells: Iterable[str]) -> str:
    """The cells between commas, quoted where they need it, and a line end."""
    return ",".join(_quoted(cell) if _SPLITS.search(cell) else cell for cell in cells) + "\n"


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'
