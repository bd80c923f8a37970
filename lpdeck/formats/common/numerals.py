"""A number in an MPS or LP file, read without making a string of it."""

from math import inf, nan

import numpy as np

from lpdeck.memory.native import Arena

PLUS, MINUS, POINT, ZERO, NINE = b"+-.09"
LOWER_CASE, LETTER_D, LETTER_E = b" de"
EXACT_DIGITS = 15
EXACT_POWER = 22
ARENA = Arena()
POWERS = ARENA.view_floats(np.array([float(f"1e{k}") for k in range(EXACT_POWER + 1)]))


def value(text: bytes, p: int, end: int) -> float:
    """`text[p:end]` as `float` rounds it, or NaN. No further digit may follow it in `text`."""
    sign = -1.0 if text[p] == MINUS else 1.0
    if text[p] in (PLUS, MINUS):
        p += 1
    first = p
    point = -1
    digits = 0
    mantissa = 0
    while ZERO <= text[p] <= NINE or (text[p] == POINT and point < 0):
        if text[p] == POINT:
            point = digits
        else:
            digits += 1
            if digits <= EXACT_DIGITS:
                mantissa = 10 * mantissa + (text[p] - ZERO)
        p += 1
    if digits == 0:
        return sign * inf if text[first:end].lower() in (b"inf", b"infinity") else nan
    scale = 0 if point < 0 else point - digits
    mark = p
    if p < end:
        if (text[p] | LOWER_CASE) not in (LETTER_D, LETTER_E):
            return nan
        p += 2 if text[p + 1] in (PLUS, MINUS) else 1
        if p == end:
            return nan
        exponent = 0
        while ZERO <= text[p] <= NINE:
            exponent = min(10 * exponent + (text[p] - ZERO), 100_000)
            p += 1
        if p < end:
            return nan
        scale += -exponent if text[mark + 1] == MINUS else exponent
    # An exact mantissa and an exact power of ten are rounded once, so correctly.
    if digits <= EXACT_DIGITS and -EXACT_POWER <= scale <= EXACT_POWER:
        if scale < 0:
            return sign * (mantissa / POWERS[-scale])
        return sign * (mantissa * POWERS[scale])
    if mark < end and text[mark] | LOWER_CASE == LETTER_D:
        return sign * float(text[first:mark] + b"e" + text[mark + 1 : end])
    return sign * float(text[first:end])
