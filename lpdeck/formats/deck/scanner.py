"""One pass over a deck's cards, section by section, in one mode."""

from typing import Any

from lpdeck.formats.deck.builder import ProblemBuilder
from lpdeck.formats.deck.card import Card
from lpdeck.formats.deck.card_buffer import CardBuffer
from lpdeck.formats.deck.datatypes import (
    DONE,
    HEADER,
    HEADER_LIKE,
    MATRIX,
    ROWS,
    SEQUENCE_START,
    TRIPLETS,
    VARIABLES,
    ParseMode,
    ParseResult,
    Position,
)
from lpdeck.formats.deck.fixed import FixedFields
from lpdeck.formats.deck.free import FreeFields
from lpdeck.formats.deck.layout import layouts_of
from lpdeck.formats.deck.triplets import Repeats, Triplets
from lpdeck.formats.deck.values import ValueChecker
from lpdeck.formats.options import ReadOptions
from lpdeck.problem import MAX_COUNT

MAX_SIZE = MAX_COUNT // 2
MAX_HEADER_EPS = 0.1  # a header's EPS is usually below this, unlike a third value on other cards
UNCOUNTED = 1 << 62  # the values due, while the end of the triplets is not known
TRIAL_TIMEOUT = 0.05  # seconds


class Scanner:
    """Reads decks from a `CardBuffer`.

    A `trial` only tests whether other options would fit. It hardly waits for a pipe, and it flags
    a card of the matrix that is short even where the deck may leave its zeros blank.
    """

    def __init__(self, buffer: CardBuffer, options: ReadOptions, trial: bool = False) -> None:
        self.layouts = layouts_of(options.card_formats(), options.blanks)
        self.trial, self.has_triplets = trial, options.matrix_order == "triplets"
        self.buffer = buffer
        # Where a FORMAT skips column 1, a C there may start a label.
        self.card = Card(self.layouts.most_fields, not self.layouts.skip_column_1)
        self.fixed, self.cells = FixedFields(self.card), FreeFields(self.card)
        self.card.by_rows = options.matrix_order == "rows"
        self.card.unbroken = options.matrix_unbroken and not self.has_triplets
        self.builder = ProblemBuilder(options.scratch, options.matrix_order != "columns")
        self.triplets: Triplets | None = None
        self.repeated: Repeats = {}
        self.labels: Any = None
        self.values = ValueChecker(self.card, self.builder)
        self.layout = self.layouts.header  # of the next card
        self.due = self.reads = self.blank_tail = 0
        self.title_comment: bytes | None = None
        self.mode: ParseMode | None = None
        self._begin(ParseMode())

    def close(self) -> None:
        self.builder.clear()

    def cards_called_for(self, rows: int, columns: int) -> tuple[int, int, int]:
        """How many variable, row and matrix cards a header calls for. Triplets count as 0."""
        reads, due = self._matrix_reads(rows, columns)
        return (
            self.layouts.variable.cards(4 * columns),
            self.layouts.row.cards(2 * rows) if rows else 0,
            self.layouts.matrix.cards(due) * reads if rows and not self.has_triplets else 0,
        )

    def _matrix_reads(self, rows: int, columns: int) -> tuple[int, int]:
        """How many READs take a matrix that is given in full, and how many values each takes."""
        if self.card.unbroken:
            return 1, rows * columns
        return (rows, columns) if self.card.by_rows else (columns, rows)

    def scan(
        self, start: Position, mode: ParseMode, name: str, last_card: int, past_errors: bool
    ) -> ParseResult:
        """Read the deck whose header is at `start`, up to `last_card` unless that is -1."""
        card = self.card
        self._begin(mode)
        self._move_to(start)
        self.first_card = card.ordinal + 1
        card.indent = self.indent
        while card.section != DONE and (past_errors or not card.fatal):
            if card.ordinal == last_card or not self._take():
                break
            count = min(self.layout.count, self.due - card.item)
            if not count:  # the FORMAT passes over this card, whatever it holds
                if not (self.drop_second and self._drops()):
                    if self.layout.label_end:
                        self._take_labels()
                    self._advance(0)
                continue
            if card.comment or self._drops():
                continue
            self.blank_tail = self.blank_tail + 1 if card.blank else 0
            if card.section == HEADER:
                if not self._header_card():
                    break
                self._advance(count)
                continue
            at_end = self.offset == len(card.block)
            if not self.is_plain and self._special_card(count):
                continue
            if at_end or self.free or not self.fixed.repeats_zeros(self.layout, count):
                self._body_card(count)
            if at_end:
                self._check_ending(count - 1)
            self._advance(count)
        if card.section != DONE and card.item == self.due:  # only cards to pass over are missing
            self._next_read()
        card.indent = 0
        if self.triplets is not None and not self.repeated:
            self.repeated = self.triplets.pass_to(self.builder)
            if self.repeated:
                parsed = self.scan(start, mode, name, last_card, past_errors)
                self.repeated = {}
                return parsed
        return self._result(mode, name)

    def leaves_cards(self) -> bool:
        """Whether the deck just scanned has short cards, and more numbers but no header after it.

        A matrix in another order looks so. Only the cards at hand count, so no pipe is awaited.
        """
        card = self.card
        while self.has_short_card and self.offset < len(card.block) and self._take():
            if not (card.comment or card.is_empty()):
                card.section, card.item, self.layout = HEADER, 0, self.layouts.header
                return card.opens_with_number() and not self._is_header(False)
        return False

    def _advance(self, count: int) -> None:
        """Move on in the FORMAT, after a card of `count` values."""
        if self.layout.is_last(count, self.due - self.card.item):
            self._next_read()
        else:
            self.card.item += count
            self.layout = self.layout.following

    def _next_read(self) -> None:
        """Start the READ of the variables, the rows or a part of the matrix, and set `due`."""
        card = self.card
        card.item = 0
        if card.section == HEADER:
            card.number.points = 0
            card.section, self.layout, self.due = VARIABLES, self.layouts.variable, 4 * card.columns
        elif card.section == MATRIX:
            self.builder.end_line()
            card.reads += 1
            card.section = DONE if card.reads == self.reads else MATRIX
            self.layout = self.layouts.matrix
        elif card.section == VARIABLES and card.rows:
            card.section, self.layout, self.due = ROWS, self.layouts.row, 2 * card.rows
        elif card.section == TRIPLETS:
            card.section = DONE
        elif self.has_triplets:
            card.section, self.layout, self.due = TRIPLETS, self.layouts.matrix, UNCOUNTED
            self.triplets = Triplets(card, self.builder.scratch, self.repeated)
        else:
            card.section, self.layout = MATRIX if card.rows else DONE, self.layouts.matrix
            self.reads, self.due = self._matrix_reads(card.rows, card.columns)

    def _begin(self, mode: ParseMode) -> None:
        self.builder.clear()
        self.card.clear()
        if mode is not self.mode:
            self._set_mode(mode)
        self.cells.reset(self.fixed.decimal_comma, self.tab_cells)
        self.card.section = HEADER
        self.card.item = self.card.reads = 0
        self.layout, self.due = self.layouts.header, self.layouts.header_values
        self.card.rows = self.card.columns = self.blank_cards = self.blank_tail = self.per_card = 0
        self.eps = 0.0
        self.blank_due, self.fixed.writes_zeros = False, self.trial
        self.has_short_card = False  # some card of the matrix leaves its last field blank
        self.triplets, self.labels = None, None

    def _set_mode(self, mode: ParseMode) -> None:
        self.mode = mode
        self.free, self.wrapped = mode.free, mode.wrapped
        self.free_header, self.indent = mode.free_header or mode.free, mode.indent
        self.drop_all, self.drop_second = mode.spacing == "drop", mode.spacing == "second"
        self.fixed.zero_counts, self.realigned = mode.zero_counts, mode.realigned
        self.fixed.decimal_comma, self.tab_cells = mode.decimal_comma, mode.tab_cells
        is_special = self.has_triplets or self.layouts.has_labels
        self.is_plain = not (is_special or self.indent or self.realigned or self.wrapped)

    def _result(self, mode: ParseMode, name: str) -> ParseResult:
        card = self.card
        if self.cells.mark_is_sure:
            card.forget("thousands_comma")
        problem = None
        if card.section == DONE and not card.fatal:
            problem = self.builder.problem(name, self.eps, self.buffer.name, self.first_card)
            if self.labels is not None:
                problem = self.labels.named(problem)
        shape = (card.rows, card.columns) if card.section != HEADER or card.item >= 2 else None
        return ParseResult(
            mode,
            self._position(),
            card.section == DONE,
            problem,
            card.findings,
            card.counts,
            shape,
            card.number.points,
            self.blank_cards,
            self.blank_tail,
            self.per_card,
        )

    def _move_to(self, position: Position) -> None:
        block, self.offset, ordinal = position
        self.card.ordinal = ordinal - 1
        self.block_index = block
        self.card.block = self.buffer.block(block) if self.offset else b""
        if not self.offset:
            self.block_index -= 1  # so that nothing is awaited before a card is asked for

    def _position(self) -> Position:
        if self.offset == len(self.card.block):
            return Position(self.block_index + 1, 0, self.card.ordinal + 1)
        return Position(self.block_index, self.offset, self.card.ordinal + 1)

    def _take(self) -> bool:
        """Move on to the next card, waiting for it. False at the end of the input."""
        if self.offset == len(self.card.block) and not self._next_block():
            return False
        self.offset = self.card.take(self.offset)
        return True

    def _next_block(self) -> bool:
        if self.trial and not self.buffer.ready(self.block_index + 1, TRIAL_TIMEOUT):
            return False
        block = self.buffer.block(self.block_index + 1)
        if block:
            self.card.block, self.offset = block, 0
            self.block_index += 1
        return bool(block)

    def _drops(self) -> bool:
        """Whether the mode drops this line. Blank lines are counted either way."""
        card = self.card
        # An editor that numbers lines numbers the blank ones too.
        blank = card.blank or (
            card.sequenced and card.is_empty() and self.layouts.extent <= SEQUENCE_START
        )
        self.blank_cards += blank
        if not self.drop_second:
            return blank and self.drop_all
        if self.blank_due and not blank:
            card.flag("uneven_spacing", 0, card.start, card.end, 0.0, 0.0)
        self.blank_due = not self.blank_due
        return not self.blank_due

    def _special_card(self, count: int) -> bool:
        """Deal with what few decks have: margins, labels and lists. True if the card is read."""
        card = self.card
        if self.realigned:
            card.realign(self.layout.ends())
        elif self.indent and card.start == card.margin and not card.blank:
            card.flag("bad_indent", 0, card.start, card.opening + 1, 0.0, 0.0)
        if self.layout.label_end:
            self._take_labels()
        if card.section == TRIPLETS:
            self._triplet_card(count)
        elif card.section == MATRIX and self.wrapped:
            self._wrapped_card()
        else:
            return False
        return True

    def _take_labels(self) -> None:
        """Keep the text of the card's A fields, and clear it out of the way of the numbers."""
        card, layout = self.card, self.layout
        is_named = card.section in (VARIABLES, ROWS)
        if is_named or self.free or not card.is_ascii(layout.label_end):
            if self.labels is None:
                from lpdeck.formats.deck.labels import Labels

                self.labels = Labels()
            line = self.labels.split(card.text[card.start : card.end], layout.described, self.free)
            if is_named:
                self.labels.keep(layout.described, card.section, card.item, self.due)
            card.replace(line)

    def _triplet_card(self, count: int) -> None:
        """Read a card of triplets. In free fields it may hold any number of them."""
        card, cells, triplets = self.card, self.cells, self.triplets
        assert triplets is not None
        if self.free:
            for _ in range(max((cells.count_values() + 2) // 3, 1)):
                if cells.store_triplet():
                    triplets.take(3)
                card.item += 3
            card.item -= 3
            cells.finish(3, 3)
            card.item += 3
        else:
            self.fixed.split(self.layout, count)
            triplets.take(count)
        if triplets.ended:
            self.blank_tail = 0  # a blank card is a usual end, and no sign of a missing one
            self.due = (card.item + count + 2) // 3 * 3
        if not self.free:
            self._advance(count)
        elif triplets.ended:
            self._next_read()

    def _body_card(self, count: int) -> None:
        card = self.card
        fatal, card_offset = card.fatal, card.ordinal - self.first_card
        if self.free:
            self.cells.split(count, self.layout.count)
        else:
            self.fixed.split(self.layout, count)
        if card.section == MATRIX:
            self.values.coefficients(count)
            if card.values[count - 1] == 0.0 and not self.free and card.is_blank(count - 1):
                self.has_short_card = True
                if self.fixed.writes_zeros:
                    card.flag_field("short_card", count - 1, 0.0)
        elif card.section == VARIABLES:
            self.values.variables(count, card_offset, card.fatal == fatal)
        else:
            self.values.rows(count, card_offset)

    def _check_ending(self, k: int) -> None:
        """Flag a last card that has no line end and stops before the end of field k."""
        card = self.card
        # A card of one value has no comma to show that it is like the deck's others.
        by_commas = self.fixed.by_commas or (k == 0 and "comma_fields" in card.counts)
        by_columns = not self.free and not by_commas
        if by_columns and card.end < card.last[k] and self.buffer.unterminated == self.block_index:
            card.flag_field("truncated", k, 0.0)

    def _header_card(self) -> bool:
        card = self.card
        # Counts of five digits touch, even in a deck whose other cards are free.
        free = self.free_header
        if free and not self._is_header(True):
            text, margin, start, end = card.text, card.margin, card.start, card.end
            free = not (self._is_header(False) and self._is_aligned())
            card.text, card.margin, card.start, card.end = text, margin, start, end
        self._read_header(free)
        return not card.fatal

    def _read_header(self, free: bool) -> None:
        card, count = self.card, self.layout.count
        if not card.item:
            card.sequenced = card.has_sequence_field()
            self.eps = 0.0
        if free:
            count = 3 if count == self.due else count  # EPS needs no field of the FORMAT
            self.cells.split(count, count)
        else:
            self.fixed.split(self.layout, count)
        for k in range(count):
            item, value = card.item + k, card.values[k]
            if card.fatal:
                return
            if item == 2:
                self.eps = value
                if value < 0.0:
                    card.flag_field("negative_eps", k, 0.0)
            # A blank NCONS is refused, or any variable card could pass for a header.
            elif not item <= value <= MAX_SIZE or card.is_blank(k):
                card.flag_field("bad_count", k, MAX_SIZE)
            elif item:
                card.columns = int(value)
            else:
                card.rows = int(value)

    def _is_header(self, free: bool) -> bool:
        """Whether the card is a valid header. No finding is recorded."""
        card = self.card
        card.quiet = True
        self._read_header(free)
        valid = not card.fatal and (free or not card.misaligned)
        card.quiet = False
        card.fatal = card.misaligned = 0
        card.serial = card.series = -1
        return valid

    def _wrapped_card(self) -> None:
        """Read a matrix card of a column that wraps at another count than the FORMAT's.

        The matrix's first card sets the count. Empty cells count only where one card has the whole
        column. An unbroken matrix is one list, whose cards may hold any number of values.
        """
        card, cells = self.card, self.cells
        count = cells.count_cells()
        if card.item == 0 and card.blank and not card.unbroken:
            self._next_read()
            return
        if card.item or count < self.due:
            count = max(cells.filled, 1)
        if card.unbroken or count < min(self.per_card, self.due - card.item):
            count = max(count, cells.count_values())
        self.per_card = count if card.unbroken else self.per_card or count
        due = min(self.per_card, self.due - card.item)
        count, fatal = min(count, due), card.fatal
        for _ in range(count):
            cells.store_next(0)
            self.values.coefficients(1)
            card.item += 1
        card.item -= count
        if count < due and card.fatal == fatal:
            card.flag("too_few_values", count, card.end, card.end + 1, count, due)
        cells.finish(count, count)
        card.item += count
        if card.item == self.due:
            self._next_read()

    def next_card(self, start: Position, keep: bool, timeout: float = -1.0) -> Position:
        """The first card from `start` on that is neither empty nor a comment, or the end.

        Unless `keep` is set, the buffer releases the cards before it. With a `timeout`, it stops
        where no more cards arrive within that many seconds. `title_comment` becomes the first
        comment on the way that may be a title.
        """
        card = self.card
        self.title_comment = None
        self._move_to(start)
        while True:
            if self.offset == len(card.block):
                if not keep:
                    self.buffer.release(self.block_index + 1)
                if timeout >= 0.0 and not self.buffer.ready(self.block_index + 1, timeout):
                    return self._position()
            if not self._take():
                return self._position()
            if not card.comment and not card.is_empty():
                if not keep:
                    self.buffer.release(self.block_index)
                return Position(self.block_index, card.start, card.ordinal)
            if self.title_comment is None and card.comment and card.may_be_title():
                self.title_comment = card.text[card.start : card.end]

    def header_at(self, start: Position) -> str:
        """How much the card there looks like a header.

        It is `certain` if the counts end in their columns and EPS is small and positive, `aligned`
        if only the first holds, and `likely` if only the second. Otherwise it is `possible`, or
        `none`.
        """
        self._begin(ParseMode())
        self._move_to(start)
        return self._header_likeness(True) if self._take() else "none"

    def _header_likeness(self, expect_fixed: bool) -> str:
        card = self.card
        text, start, end = card.text, card.start, card.end
        free = False
        for style in range(3):
            self.cells.reset(style == 1, style == 2)
            free = free or self._is_header(True)
        sizes = (card.rows, card.columns) if free else None
        free_eps = self.eps if free else 0.0
        fixed = self._is_header(False) and not self.fixed.by_commas
        aligned = fixed and self._is_aligned()
        card.text, card.margin, card.start, card.end = text, start, start, end
        if not free and not fixed:
            return "none"
        usual = 0.0 < (self.eps if aligned else free_eps) < MAX_HEADER_EPS
        if usual:
            return "certain" if aligned else "likely"
        same = sizes == (card.rows, card.columns)
        return "aligned" if expect_fixed and aligned and same else "possible"

    def _is_aligned(self) -> bool:
        """Whether NCONS and NVAR, just read by columns, end where their fields do."""
        card = self.card
        first, second = card.last[0], card.last[min(1, self.layout.count - 1)]
        if self.fixed.by_commas or second > card.end:
            return False
        return card.text[first - 1] != ord(" ") and card.text[second - 1] != ord(" ")

    def seek_header(
        self, start: Position, expect_fixed: bool, due: int, last_card: int
    ) -> tuple[str, Position, Position, int]:
        """Skip cards up to one that is more than a `possible` header.

        Returns four things. First, why it ended: as `header_at` rates the header, `end` at the end
        of the input, or `stopped` at `last_card` or where it would wait for more than `due` cards.
        Then where it ended, the position after the last card of numbers, and the number of
        non-blank cards up to that position.
        """
        card = self.card
        self._begin(ParseMode())
        self._move_to(start)
        block, offset, ordinal = start
        passed = filled = counted = 0
        why = "stopped"
        while card.ordinal != last_card:
            exhausted = self.offset == len(card.block)
            if exhausted and passed >= due and not self.buffer.ready(self.block_index + 1, 0.0):
                break
            if not self._take():
                why = "end"
                break
            if card.comment:
                continue
            if not card.blank:
                likeness = self._header_likeness(expect_fixed)
                if likeness in HEADER_LIKE:
                    header = Position(self.block_index, card.start, card.ordinal)
                    return likeness, header, Position(block, offset, ordinal), counted
                filled += 1
            passed += 1
            if card.opens_with_number():
                block, offset, ordinal = self.block_index, self.offset, card.ordinal + 1
                counted = filled
        return why, self._position(), Position(block, offset, ordinal), counted
