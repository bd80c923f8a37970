"""The solution's F10.4 fields, seven to a line."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from decimal import Decimal

NEWLINE, MINUS, POINT, ZERO = b"\n-.0"
WIDTH = 10
PER_LINE = 7
# Scaled by 10,000, a value below this is exact to 1e-7, so only near-ties can round wrongly.
QUICK_LIMIT = 9999.0
TIE_MARGIN = 1e-6


def format_values(numbers: list[float] | list[Decimal], fortran: bool) -> tuple[str, bool]:
    """The lines, with no line end after the last, and whether a value was too wide for F10.4.

    The fortran layout starts each line with its carriage control, and prints stars for such a
    value. The report layout widens its field, and prints zero as `0.0`. A Decimal has at most four
    places, and is printed as it is.
    """
    count = len(numbers)
    text = bytearray(b" ") * (count * (WIDTH + 1) + 2)
    end = 0
    overflowed = False
    for k in range(count):
        if k % PER_LINE == 0:
            if k:
                text[end] = NEWLINE
                end += 1
            if fortran:
                end += 1
        value = float(numbers[k])
        units = _units(value)
        if units > 0 or (units == 0 and fortran):
            _put(text, end + WIDTH, units, value < 0 and units > 0)
            end += WIDTH
        elif units == 0:
            text[end + 4] = text[end + 6] = ZERO
            text[end + 5] = POINT
            # A line has no trailing blanks.
            end += WIDTH - 3 if k % PER_LINE == PER_LINE - 1 or k == count - 1 else WIDTH
        else:
            field = format(numbers[k], "10.4f").encode()
            if len(field) > WIDTH:
                overflowed = True
                field = b"*" * WIDTH if fortran else b" " + field
            text[end : end + WIDTH] = field
            end += len(field)
    return text[:end].decode("ascii"), overflowed


def _units(value: float) -> int:
    """The magnitude in ten-thousandths, correctly rounded; -1 where it may not fit the field."""
    size = abs(value)
    if not size < QUICK_LIMIT:
        return -1
    scaled = size * 10000.0
    units = int(scaled + 0.5)
    if abs(abs(scaled - units) - 0.5) < TIE_MARGIN:
        return int(f"{size:.4f}".replace(".", ""))
    return units


def _put(text: bytearray, end: int, units: int, negative: bool) -> None:
    point = end - 5
    while units or end >= point:
        end -= 1
        if end == point:
            text[end] = POINT
        else:
            text[end] = ZERO + units % 10
            units //= 10
    if negative:
        text[end - 1] = MINUS
