"""Whether a deck would read cleanly if its matrix were taken in another order."""

import re
from collections.abc import Iterator
from contextlib import closing
from itertools import islice
from typing import NamedTuple

from lpdeck.errors import ProblemError
from lpdeck.formats.deck.card_buffer import CardBuffer
from lpdeck.formats.deck.datatypes import MATRIX, ParseMode, ParseResult, Position
from lpdeck.formats.deck.extent import Extent
from lpdeck.formats.deck.findings import FATAL, MISALIGNED
from lpdeck.formats.deck.mode_selection import ModeSelector, refusing_findings
from lpdeck.formats.deck.scanner import Scanner
from lpdeck.formats.options import ReadOptions

_SEVERAL = 8  # cards
_TWO_INTEGERS = re.compile(rb"\s*(\d{1,9})[\s,;]+(\d{1,9})[\s,;]+\S")


class Fit(NamedTuple):
    hint: str
    end: Position


def other_order(
    buffer: CardBuffer,
    options: ReadOptions,
    start: Position,
    fault: int,
    triplets_only: bool = False,
) -> Fit | None:
    """Another order in which the deck at `start` is valid, and ends where a deck can.

    A short card is valid, so a deck may fit by chance, above all an order that needs fewer cards.
    An order with short cards is therefore the last choice, and must read on past card `fault`.
    """
    loose = None
    for other in islice(_others(options), 1 if triplets_only else None):
        if parsed := _trial(buffer, other, start):
            fit = Fit(_hint(options, other), parsed.end)
            if not parsed.first("short_card"):
                return fit
            loose = loose or (fit if parsed.end.card > fault else None)
    return loose


def _trial(buffer: CardBuffer, options: ReadOptions, start: Position) -> ParseResult | None:
    try:
        scanner = Scanner(buffer, options, trial=True)
    except ProblemError:  # the user's FORMAT is not one for triplets
        return None
    with closing(scanner):
        first = scanner.scan(start, ParseMode(free=options.fields == "free"), "", -1, False)
        parsed, ends, _ = ModeSelector(buffer, scanner, options, start, "").select(first)
        if (
            scanner.has_triplets
            and not parsed.problem
            and _starts_as_triplets(scanner, start, first)
        ):
            boundary, full = Extent(buffer, scanner, options).of(start, first)
            return full._replace(end=max(boundary.position, full.end) if boundary else full.end)
    if ends != "yes" or refusing_findings(parsed, options) or parsed.first(*MISALIGNED):
        return None
    # Any card of zeros would pass for the end of no triplets.
    is_void = scanner.has_triplets and parsed.problem and not len(parsed.problem.matrix.value)
    return None if is_void else parsed


def _starts_as_triplets(scanner: Scanner, start: Position, parsed: ParseResult) -> bool:
    """Whether several cards in a row are triplets in their columns, which is no chance.

    So a faulty deck gets its hint too, instead of an error for each triplet, taken for a header.
    """
    if parsed.mode.free or not parsed.shape:
        return False
    stop = parsed.first(*FATAL, *MISALIGNED) or parsed.end
    return stop.card - start.card > sum(scanner.cards_called_for(*parsed.shape)) + _SEVERAL


def may_hold_triplets(parsed: ParseResult) -> bool:
    """Whether the matrix was misread from its columns, at a card that starts with two indices.

    Those give a field with blanks in it, or else fields with no point beside others with one.
    """
    if not (parsed.shape and (parsed.points or "inner_blank" in parsed.counts)):
        return False
    found = next((found for found in parsed.findings if found.section == MATRIX), None)
    if not (found and (pair := _TWO_INTEGERS.match(found.text))):
        return False
    return 0 < int(pair[1]) <= parsed.shape[0] and 0 < int(pair[2]) <= parsed.shape[1]


def _others(options: ReadOptions) -> Iterator[ReadOptions]:
    """The strictest first: an unbroken matrix fits any cards with the right number of values."""
    order, unbroken = options.matrix_order, options.matrix_unbroken
    if order == "triplets":
        options, order = options._replace(matrix_format=ReadOptions().matrix_format), "columns"
    else:
        yield options._replace(matrix_order="triplets")
    crossed = "rows" if order == "columns" else "columns"
    for other in ((order, False), (crossed, False), (order, True)):
        if other != (options.matrix_order, unbroken):
            yield options._replace(matrix_order=other[0], matrix_unbroken=other[1])


def _hint(given: ReadOptions, other: ReadOptions) -> str:
    order = other.matrix_order
    if order == "triplets":
        return "the matrix seems to be triplets; give --matrix-order triplets"
    flags = [f"--matrix-order {order}"] * (order != given.matrix_order)
    if other.matrix_unbroken:
        rows = ", and --matrix-order rows if it runs by rows" * (order == "columns")
        flags.append(f"--matrix-unbroken{rows}")
        return f"the matrix seems to run on unbroken from card to card; give {' '.join(flags)}"
    flags += ["--no-matrix-unbroken"] * given.matrix_unbroken
    return f"the matrix seems to be typed by {order}, each on a new card; give {' '.join(flags)}"
