"""Signs that a deck, though each card is valid, does not say what its author meant."""

import re

from lpdeck.formats.deck.datatypes import ParseResult
from lpdeck.formats.options import ReadOptions
from lpdeck.problem import FloatArray, Problem

MAY_BE_BY_ROWS = (
    "the matrix is read by columns, each wrapped over several cards, but its cards would also "
    "fit if it were typed by rows; if it is, give --matrix-order rows"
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


def wraps_like_rows(parsed: ParseResult, problem: Problem, options: ReadOptions) -> bool:
    """Whether columns were wrapped into NCONS cards of NVAR values, which is the shape of rows."""
    rows, columns = problem.shape
    by_columns = options.matrix_order == "columns" and not options.matrix_unbroken
    return by_columns and 1 < parsed.per_card == columns < rows and rows % columns == 0
