"""Signs that a deck as a whole, though each card is valid, does not say what its author meant."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from lpdeck.formats.deck.findings import FATAL, MISALIGNED
from lpdeck.formats.deck.terms import Reading

if TYPE_CHECKING:
    from lpdeck.formats.deck.scanner import Scanner
    from lpdeck.formats.deck.terms import Attempt, Position
    from lpdeck.problem import FloatArray, Problem

BY_ROWS = "the matrix seems to be typed by rows; a deck gives it by columns, a variable at a time"
MAY_BE_BY_ROWS = (
    "the matrix is read by columns, each wrapped over several cards, but its cards would also "
    "fit if it were typed by rows"
)
MINIMISING = (
    "the title speaks of minimising, but a deck is maximised; give --sense min, or --sense max "
    "if its costs are already negated"
)
WHOLE_NUMBERS = (
    "no value has a point, so the FORMATs imply one and every coefficient is below 0.1; if the "
    "numbers are meant as they stand, give --fields free"
)


def asks_for_minimum(title: str, problem: Problem) -> bool:
    """MINIMIZE is an order. MINIMUM COST DIET may only name a deck whose costs are negated."""
    sense = re.search(r"(?i)(?<![^\W_])(?:max|min)(imi[sz]\w*|imum|imal)?(?![^\W_])", title)
    if sense is None or sense[0].lower().startswith("max"):
        return False
    return sense[0].lower().startswith("minimi") or not (problem.cost < 0).any()


def has_whole_numbers(attempt: Attempt, problem: Problem) -> bool:
    """Whether no point is punched, and the numbers are too short to have had one implied.

    In the report's FORMATs, that is up to four digits for C and A, and three for one of them.
    """
    if attempt.points or "implied_point" not in attempt.tally:
        return False
    cost = _largest(problem.cost)
    return cost < 1 and 0 < _largest(problem.matrix.value) < (0.1 if cost < 0.1 else 0.01)


def _largest(values: FloatArray) -> float:
    return float(max(values.max(initial=0), -values.min(initial=0)))


def wraps_like_rows(attempt: Attempt, problem: Problem) -> bool:
    """Whether columns were wrapped into NCONS cards of NVAR values, which is the shape of rows."""
    rows, columns = problem.shape
    return 1 < attempt.wrap == columns < rows and rows % columns == 0


def fits_by_rows(scanner: Scanner, start: Position, reading: Reading, end: Position) -> bool:
    """Whether the cards from `start` to `end` are just a deck with its matrix row by row."""
    free = Reading(reading.spacing, free=True, decimal_comma=reading.decimal_comma)
    for other in dict.fromkeys((reading, free, free._replace(flow=True))):
        found = scanner.scan(start, other._replace(by_rows=True), "", end.card - 1, False)
        if found.complete and found.end.card == end.card and not found.first(*FATAL, *MISALIGNED):
            assert found.shape is not None
            return found.shape[0] != found.shape[1]
    return False
