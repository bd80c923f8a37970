"""Plain-text tables, and numbers as a person wants to read them."""

from collections.abc import Sequence
from unicodedata import combining, east_asian_width

from lpdeck.problem import Problem
from lpdeck.text.diagnostics import printable

ROUNDING_ERROR = 1e-11  # shown as 0; far under any tolerance of the solver
_WHOLE = 1e15  # up to here a double holds every digit of a whole number
WIDEST = 40  # a longer cell pushes its own line out, instead of widening every line


def rounded_text(value: float, zero: float = ROUNDING_ERROR, digits: int = 8) -> str:
    """`value` to `digits` significant digits, or to a whole number if it has more than that."""
    if abs(value) <= zero:
        return "0"
    return f"{value:.0f}" if 10**digits <= abs(value) < _WHOLE else f"{value:.{digits}g}"


def origin_heading(problem: Problem) -> str:
    """CARD or LINE; empty for a problem that came from no file."""
    return problem.origin.unit.upper() if problem.origin else ""


def table(rows: Sequence[Sequence[str]], alignment: str, indent: str = "") -> str:
    """One line a row. `alignment` has `<` or `>` for each column. Empty columns are left out."""
    columns = []
    for cells, side in zip(zip(*rows, strict=True), alignment, strict=False):
        texts = [printable(cell) for cell in cells]
        widths = [_width(text) for text in texts]
        if full := min(max(widths), WIDEST):
            pads = [" " * (full - width) for width in widths]
            pairs = zip(texts, pads, strict=True)
            columns.append([text + pad if side == "<" else pad + text for text, pad in pairs])
    lines = map("  ".join, zip(*columns, strict=True))
    return "".join(f"{indent}{line}".rstrip() + "\n" for line in lines)


def _width(text: str) -> int:
    """Terminal cells: two for a kanji, none for a combining accent."""
    if text.isascii():
        return len(text)
    return sum(0 if combining(c) else 1 + (east_asian_width(c) in "WF") for c in text)
