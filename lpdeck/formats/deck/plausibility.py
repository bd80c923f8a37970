"""Signs that a deck, though each card is valid, does not say what its author meant."""

import re

from lpdeck.formats.deck.datatypes import ParseMode, ParseResult, Position
from lpdeck.formats.deck.findings import FATAL, MISALIGNED
from lpdeck.formats.deck.scanner import Scanner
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
    """Whether the title calls for minimising.

    A verb such as MINIMIZE always does. A title such as MINIMUM COST DIET does only if no cost is
    negative, since the author may have negated the costs already.
    """
    sense = re.search(r"(?i)(?<![^\W_])(?:max|min)(imi[sz]\w*|imum|imal)?(?![^\W_])", title)
    if sense is None or sense[0].lower().startswith("max"):
        return False
    return sense[0].lower().startswith("minimi") or not (problem.cost < 0).any()


def has_whole_numbers(parsed: ParseResult, problem: Problem) -> bool:
    """Whether the deck seems typed in whole numbers, which implied points have made tiny.

    That is so if no field has a point and, in the report's FORMATs, all C and A have at most four
    digits, and either all C or all A have at most three.
    """
    if parsed.points or "implied_point" not in parsed.counts:
        return False
    cost = _largest(problem.cost)
    return cost < 1 and 0 < _largest(problem.matrix.value) < (0.1 if cost < 0.1 else 0.01)


def _largest(values: FloatArray) -> float:
    return float(max(values.max(initial=0), -values.min(initial=0)))


def wraps_like_rows(parsed: ParseResult, problem: Problem) -> bool:
    """Whether columns were wrapped into NCONS cards of NVAR values, which is the shape of rows."""
    rows, columns = problem.shape
    return 1 < parsed.per_card == columns < rows and rows % columns == 0


def fits_by_rows(scanner: Scanner, start: Position, mode: ParseMode, end: Position) -> bool:
    """Whether the cards from `start` to `end` are a valid deck with its matrix typed by rows."""
    free = ParseMode(mode.spacing, free=True, decimal_comma=mode.decimal_comma)
    for other in dict.fromkeys((mode, free, free._replace(wrapped=True))):
        found = scanner.scan(start, other._replace(by_rows=True), "", end.card - 1, False)
        if found.complete and found.end.card == end.card and not found.first(*FATAL, *MISALIGNED):
            assert found.shape is not None
            return found.shape[0] != found.shape[1]
    return False
