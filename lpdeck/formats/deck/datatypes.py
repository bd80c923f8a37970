"""The constants and records that the parts of the deck reader share."""

from typing import NamedTuple

from lpdeck.problem import Problem

HEADER, VARIABLES, ROWS, MATRIX, TRIPLETS, DONE = range(6)
SEQUENCE_START, SEQUENCE_END = 72, 80
HEADER_LIKE = ("likely", "aligned", "certain")  # the ratings of `header_at` that are accepted


class Position(NamedTuple):
    """The start of a card: its block in the `CardBuffer`, its offset there, and its number."""

    block: int
    offset: int
    card: int


class ParseMode(NamedTuple):
    """One way to read a deck."""

    spacing: str = "keep"  # blank lines: "keep" as zeros, "drop" all, or drop every "second"
    free: bool = False
    zero_counts: bool = False  # blanks in NCONS and NVAR are zeros
    decimal_comma: bool = False  # in fixed columns, for EPS alone
    tab_cells: bool = False  # two tabs enclose an empty cell
    wrapped: bool = False  # the matrix's values are wrapped at another count than the FORMAT's
    free_header: bool = False  # the header is free, though the other cards are not
    indent: int = 0  # columns before column 1 of every card
    realigned: bool = False  # each card is first shifted into its columns, to test them


class Finding(NamedTuple):
    """Something wrong or suspect on a card. `findings.KINDS` has the kinds."""

    kind: str
    card: int
    text: bytes
    columns: tuple[int, int]
    section: int
    item: int  # the value's place in its section, or its row in the MATRIX, from 0
    column: int  # of the MATRIX
    values: tuple[float, float]


class ParseResult(NamedTuple):
    """The result of scanning a deck in one mode."""

    mode: ParseMode
    end: Position
    complete: bool  # every card that the header calls for was read
    problem: Problem | None  # if it is complete and has no fatal finding
    findings: list[Finding]  # the first few of each kind, in card order
    counts: dict[str, int]  # how many there were of each kind
    shape: tuple[int, int] | None  # NCONS and NVAR, if the header is valid
    points: int  # fields punched with a point
    blank_cards: int  # blank lines met, kept or not
    blank_tail: int  # blank cards that end the deck
    per_card: int  # values on each card of a wrapped column or row, or 0

    def first(self, *kinds: str) -> Finding | None:
        return next((found for found in self.findings if found.kind in kinds), None)
