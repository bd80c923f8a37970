"""Numbers as a spreadsheet shows them, in any country: `7,5`, `1 200`, `$1,200.50`, `(3)`, `5%`."""

import re
from collections.abc import Iterable
from math import isfinite

from lpdeck.formats.sheet.grid import Cell, CellMessages, CellRef, UnsavedFormula
from lpdeck.formats.sheet.words import NO_BOUND, normalized
from lpdeck.text.algebra import number
from lpdeck.text.decoding import LOOK_ALIKES
from lpdeck.text.messages import quoted

_ASCII = str.maketrans(LOOK_ALIKES | {"\u2019": "'"})
_CURRENCY = re.compile(" *[$\u00a3\u00a5\u20a9\u20ac\u20b9\uffe5] *")
_SHOWN = re.compile(r"([-+]?) *([0-9.,][0-9.,' ]*?)(?:e([-+]?[0-9]{1,4})| ?(%))?")
# By its decimal mark: the digits before it, which may be grouped in threes, and those after.
_DIGITS = {
    mark: re.compile(
        rf"([0-9]*|[1-9][0-9]{{0,2}}([{other}' ])[0-9]{{3}}(?:\2[0-9]{{3}})*)(?:[{mark}]([0-9]*))?"
    )
    for mark, other in (".,", ",.")
}
_MARKS = {".": "point", ",": "comma"}
_INFINITE = re.compile(r"([-+]?) ?(?:inf|infinity|\u221e)")
_UNBOUNDED = (NO_BOUND, "free", "no limit", "unlimited", "unbounded")


def _candidates(cell: str) -> tuple[float | None, float | None]:
    """A cell's value if the decimal mark is a point, and if it is a comma; None for no number."""
    text = _CURRENCY.sub("", normalized(cell.translate(_ASCII)), 1)
    if text.startswith("(") and text.endswith(")"):
        text = f"-{text[1:-1].strip()}"
    shown = _SHOWN.fullmatch(text)
    if not shown:
        return None, None
    sign, digits, exponent, percent = shown.groups()

    def value(mark: str) -> float | None:
        parts = _DIGITS[mark].fullmatch(digits)
        if not parts or not (parts[1] or parts[3]) or (parts[2] and exponent):
            return None
        whole = parts[1].replace(parts[2], "") if parts[2] else parts[1]
        return float(f"{sign}{whole}.{parts[3] or 0}e{-2 if percent else exponent or 0}")

    return value("."), value(",")


def is_number(cell: Cell | None) -> bool:
    return _candidates(cell) != (None, None) if isinstance(cell, str) else cell is not None


class Numbers:
    """The values of a sheet's cells.

    Only a cell such as `1,250` or `1.250` has two readings. The decimal mark that other cells
    show decides between them. `separator` is the CSV file's, and "" for a workbook.
    """

    def __init__(self, cells: Iterable[Cell], separator: str, messages: CellMessages) -> None:
        self.separator, self.messages = separator, messages
        self.candidates = {cell: _candidates(cell) for cell in set(cells) if isinstance(cell, str)}
        self.marks = {
            "," if point is None else "."
            for point, comma in self.candidates.values()
            if (point is None) != (comma is None)
        }

    def finite(self, at: CellRef, cell: Cell) -> float:
        if isinstance(cell, UnsavedFormula):
            raise self.messages.unsaved(at, cell)
        value = self._value(at, cell) if isinstance(cell, str) else cell
        if not isfinite(value):
            raise self.messages.refusal(at, "the number is too large")
        return value

    def coefficient(self, at: CellRef, cell: Cell) -> float:
        """The accounting format shows zero as a dash."""
        is_dash = isinstance(cell, str) and _CURRENCY.sub("", normalized(cell)) == "-"
        return 0.0 if is_dash else self.finite(at, cell)

    def bound(self, at: CellRef, cell: Cell, unbounded: float | None) -> float:
        """`unbounded` is the infinity that stands for no bound here, if any does."""
        word = normalized(cell) if isinstance(cell, str) else ""
        if word in _UNBOUNDED and unbounded is not None:
            return unbounded
        infinite = _INFINITE.fullmatch(word)
        if not infinite:
            return self.finite(at, cell)
        value = float(f"{infinite[1]}inf")
        if value != unbounded:
            raise self.messages.refusal(at, "nothing can reach this infinite bound")
        return value

    def _value(self, at: CellRef, cell: str) -> float:
        point, comma = self.candidates[cell]
        if point is not None and comma is not None:
            return point if point == comma else self._disambiguated(at, cell, point, comma)
        if point is not None:
            return point
        if comma is None:
            hint = "a CSV file must hold a formula's value" if cell.startswith("=") else None
            raise self.messages.refusal(at, f"{quoted(cell)} is not a number", hint)
        if "." in self.marks:
            text = "{} is read with a decimal comma, though other cells have a decimal point"
            self.messages.warn(at, text, cell)
        return comma

    def _disambiguated(self, at: CellRef, cell: str, point: float, comma: float) -> float:
        own = "," if "," in cell else "."
        if len(self.marks) == 1:
            (mark,) = self.marks
            value = point if mark == "." else comma
            if "," in (mark, own):
                text = f"{{}} is read as {{}}, since other cells have a decimal {_MARKS[mark]}"
                self.messages.note(at, text, cell, number(value))
            return value
        if own == "." and not self.marks and self.separator != ";":
            if self.separator != ",":
                self.messages.warn(at, "the point in {} is taken as a decimal point", cell)
            return point
        small, large = sorted((point, comma), key=abs)
        cause = f"{quoted(cell)} is ambiguous: it may be {number(large)} or {number(small)}"
        hint = "show the numbers without a thousands separator, or a decimal with a fourth place"
        raise self.messages.refusal(at, cause, hint)
