"""One pass over a deck's cards, section by section, under one reading."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.formats.deck import terms
from lpdeck.formats.deck.card import Card
from lpdeck.formats.deck.fixed import FixedFields
from lpdeck.formats.deck.free import FreeFields
from lpdeck.formats.deck.layout import layouts_of
from lpdeck.formats.deck.store import Store
from lpdeck.formats.deck.terms import Attempt, Position, Reading
from lpdeck.formats.deck.values import Values
from lpdeck.problem import MAX_COUNT

if TYPE_CHECKING:
    from lpdeck.formats.deck.tape import Tape
    from lpdeck.formats.options import ReadOptions

HEADER, VARIABLES, ROWS = terms.HEADER, terms.VARIABLES, terms.ROWS
MATRIX, DONE = terms.MATRIX, terms.DONE
SEQUENCE_START = terms.SEQUENCE_START
MAX_SIZE = MAX_COUNT // 2
USUAL_EPS = 0.1  # a header's EPS is below this, unlike most values in its place on other cards


class Scanner:
    """Reads decks off a tape."""

    def __init__(self, tape: Tape, options: ReadOptions) -> None:
        formats = options.header_format, options.variable_format, options.row_format
        self.layouts = layouts_of((*formats, options.matrix_format), options.blanks)
        self.tape = tape
        # Where a FORMAT skips column 1, a C there may start a label.
        self.card = Card(self.layouts.most_fields, not self.layouts.skip_column_1)
        self.fixed, self.cells = FixedFields(self.card), FreeFields(self.card)
        self.store = Store(options.scratch)
        self.values = Values(self.card, self.store)
        self.layout = self.layouts.header  # of the next card
        self.rows = self.columns = self.due = self.blank_tail = 0
        self.caption: bytes | None = None
        self.reading: Reading | None = None
        self._begin(Reading())

    def close(self) -> None:
        self.store.clear()

    def cards_called_for(self, rows: int, columns: int) -> tuple[int, int, int]:
        """How many variable, row and matrix cards a header calls for."""
        return (
            self.layouts.variable.cards(4 * columns),
            self.layouts.row.cards(2 * rows) if rows else 0,
            self.layouts.matrix.cards(rows) * columns if rows else 0,
        )

    def scan(
        self, start: Position, reading: Reading, name: str, last_card: int, past_faults: bool
    ) -> Attempt:
        """Read the deck whose header is at `start`, but no further than `last_card` if given."""
        card = self.card
        self._begin(reading)
        self._move_to(start)
        self.first_card = card.ordinal + 1
        card.indent = self.indent
        while card.section != DONE and (past_faults or not card.faults):
            if card.ordinal == last_card or not self._take():
                break
            count = min(self.layout.count, self.due - card.item)
            if not count:  # the FORMAT passes over this card, whatever it holds
                if not (self.drop_second and self._drops()):
                    self._advance(0)
                continue
            if card.comment or self._drops():
                continue
            self.blank_tail = self.blank_tail + 1 if card.blank else 0
            if card.section == MATRIX and self.flow:
                self._flowing_card()
                continue
            if card.section != HEADER:
                if self.indent or self.realigned:
                    self._check_margin()
                at_end = self.offset == len(card.run)
                if at_end or self.free or not self.fixed.repeats_zeros(self.layout, count):
                    self._body_card(count)
                if at_end:
                    self._check_ending(count - 1)
            elif not self._header_card():
                break
            self._advance(count)
        if card.section != DONE and card.item == self.due:  # only cards to pass over are missing
            self._next_read()
        card.indent = 0
        return self._attempt(reading, name)

    def _advance(self, count: int) -> None:
        """Move on in the FORMAT, after a card of `count` values."""
        if self.layout.is_last(count, self.due - self.card.item):
            self._next_read()
        else:
            self.card.item += count
            self.layout = self.layout.following

    def _next_read(self) -> None:
        """Start the READ of the variables, the rows or a column, for which values are `due`."""
        card = self.card
        card.item = 0
        if card.section == HEADER:
            card.number.points = 0
            card.section, self.layout, self.due = VARIABLES, self.layouts.variable, 4 * self.columns
        elif not self.rows:
            for column in range(self.columns):
                self.store.end_column(column)
            card.section = DONE
        elif card.section == VARIABLES:
            card.section, self.layout, self.due = ROWS, self.layouts.row, 2 * self.rows
        else:
            if card.section == MATRIX:
                if not self.by_rows:
                    self.store.end_column(card.column)
                card.column += 1
            reads, self.due = (
                (self.rows, self.columns) if self.by_rows else (self.columns, self.rows)
            )
            card.section = DONE if card.column == reads else MATRIX
            self.layout = self.layouts.matrix

    def _begin(self, reading: Reading) -> None:
        self.store.clear()
        self.card.clear()
        if reading is not self.reading:
            self._adopt(reading)
        self.cells.reset(self.fixed.decimal_comma, self.tab_cells)
        self.card.section = HEADER
        self.card.item = self.card.column = 0
        self.layout, self.due = self.layouts.header, self.layouts.header_values
        self.rows = self.columns = self.blank_cards = self.blank_tail = self.wrap = 0
        self.eps = 0.0
        self.blank_due = False

    def _adopt(self, reading: Reading) -> None:
        self.reading = reading
        self.free, self.flow, self.by_rows = reading.free, reading.flow, reading.by_rows
        self.free_header, self.indent = reading.free_header or reading.free, reading.indent
        self.drop_all, self.drop_second = reading.spacing == "drop", reading.spacing == "second"
        self.fixed.zero_counts, self.realigned = reading.zero_counts, reading.realigned
        self.fixed.decimal_comma, self.tab_cells = reading.decimal_comma, reading.tab_cells

    def _attempt(self, reading: Reading, name: str) -> Attempt:
        card = self.card
        if self.cells.mark_is_sure:
            card.forget("thousands_comma")
        problem = None
        if card.section == DONE and not card.faults and not self.by_rows:
            problem = self.store.problem(name, self.eps, self.tape.name, self.first_card)
        shape = (self.rows, self.columns) if card.section != HEADER or card.item >= 2 else None
        return Attempt(
            reading,
            self._position(),
            card.section == DONE,
            problem,
            card.findings,
            card.tally,
            shape,
            card.number.points,
            self.blank_cards,
            self.blank_tail,
            self.wrap,
        )

    def _move_to(self, position: Position) -> None:
        run, self.offset, ordinal = position
        self.card.ordinal = ordinal - 1
        self.run = run
        self.card.run = self.tape.run(run) if self.offset else b""
        if not self.offset:
            self.run -= 1  # so that nothing is awaited before a card is asked for

    def _position(self) -> Position:
        if self.offset == len(self.card.run):
            return Position(self.run + 1, 0, self.card.ordinal + 1)
        return Position(self.run, self.offset, self.card.ordinal + 1)

    def _take(self) -> bool:
        """Move on to the next card, waiting for it. False at the end of the tape."""
        if self.offset == len(self.card.run):
            run = self.tape.run(self.run + 1)
            if not run:
                return False
            self.card.run, self.offset = run, 0
            self.run += 1
        self.offset = self.card.take(self.offset)
        return True

    def _drops(self) -> bool:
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

    def _check_margin(self) -> None:
        card = self.card
        if self.realigned:
            card.realign(self.layout.ends())
        elif card.start == card.margin and not card.blank:
            card.flag("bad_indent", 0, card.start, card.opening + 1, 0.0, 0.0)

    def _body_card(self, count: int) -> None:
        card = self.card
        faults, place = card.faults, card.ordinal - self.first_card
        if self.free:
            self.cells.split(count, self.layout.count)
        else:
            self.fixed.split(self.layout, count)
        if card.section == MATRIX:
            self.values.coefficients(count)
        elif card.section == VARIABLES:
            self.values.variables(count, place, card.faults == faults)
        else:
            self.values.rows(count, place)

    def _check_ending(self, k: int) -> None:
        """A file that was cut short ends before field k does, which would read as zeros."""
        card = self.card
        # A card of one value has no comma to show that it is like the deck's others.
        by_commas = self.fixed.by_commas or (k == 0 and "comma_fields" in card.tally)
        by_columns = not self.free and not by_commas
        if by_columns and card.end < card.last[k] and self.tape.unended == self.run:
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
        return not card.faults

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
            if card.faults:
                return
            if item == 2:
                self.eps = value
                if value < 0.0:
                    card.flag_field("negative_eps", k, 0.0)
            # A blank NCONS is refused, or any variable card could pass for a header.
            elif not item <= value <= MAX_SIZE or card.is_gap(k):
                card.flag_field("bad_count", k, MAX_SIZE)
            elif item:
                self.columns = int(value)
            else:
                self.rows = int(value)

    def _is_header(self, free: bool) -> bool:
        """Whether the card is a valid header. No finding is recorded."""
        card = self.card
        card.quiet = True
        self._read_header(free)
        valid = not card.faults and (free or not card.misfits)
        card.quiet = False
        card.faults = card.misfits = 0
        card.serial = card.series = -1
        return valid

    def _flowing_card(self) -> None:
        """As many of a column's values as the matrix's first card had, or the rest of them.

        Empty cells count only where one card has the whole column.
        """
        card, cells = self.card, self.cells
        count = cells.count_cells()
        if card.item == 0 and card.blank:
            self._next_read()
            return
        if card.item or count < self.due:
            count = max(cells.filled, 1)
        self.wrap = self.wrap or count
        due = min(self.wrap, self.due - card.item)
        if count < due:
            card.flag("too_few_values", count, card.end, card.end + 1, count, due)
        count = min(count, due)
        for _ in range(count):
            cells.store_next(0)
            self.values.coefficients(1)
            card.item += 1
        card.item -= count
        cells.finish(count, count)
        card.item += count
        if card.item == self.due:
            self._next_read()

    def next_card(self, start: Position, keep: bool, patience: float = -1.0) -> Position:
        """The first card from `start` on that is neither empty nor a comment, or the end.

        Unless they are to `keep`, all cards before it are given up. With `patience`, it stops
        where no more cards arrive within that many seconds. `caption` becomes the first comment
        on the way that may be a title.
        """
        card = self.card
        self.caption = None
        self._move_to(start)
        while True:
            if self.offset == len(card.run):
                if not keep:
                    self.tape.release(self.run + 1)
                if patience >= 0.0 and not self.tape.ready(self.run + 1, patience):
                    return self._position()
            if not self._take():
                return self._position()
            if not card.comment and not card.is_empty():
                if not keep:
                    self.tape.release(self.run)
                return Position(self.run, card.start, card.ordinal)
            if self.caption is None and card.comment and card.may_be_title():
                self.caption = card.text[card.start : card.end]

    def header_at(self, start: Position) -> str:
        """How much the card there looks like a header.

        It is `certain` with counts in their columns and a usual EPS, `aligned` with only the first,
        and `likely` with only the second. Otherwise it is `possible`, or `none`.
        """
        self._begin(Reading())
        self._move_to(start)
        return self._header_grade(True) if self._take() else "none"

    def _header_grade(self, expect_fixed: bool) -> str:
        card = self.card
        text, start, end = card.text, card.start, card.end
        free = False
        for style in range(3):
            self.cells.reset(style == 1, style == 2)
            free = free or self._is_header(True)
        sizes = (self.rows, self.columns) if free else None
        free_eps = self.eps if free else 0.0
        fixed = self._is_header(False) and not self.fixed.by_commas
        aligned = fixed and self._is_aligned()
        card.text, card.margin, card.start, card.end = text, start, start, end
        if not free and not fixed:
            return "none"
        usual = 0.0 < (self.eps if aligned else free_eps) < USUAL_EPS
        if usual:
            return "certain" if aligned else "likely"
        same = sizes == (self.rows, self.columns)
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
        """Pass cards up to one that is more than a `possible` header, or to the tape's `end`.

        It has `stopped` at `last_card`, or where more cards would have to be awaited after the
        first `due`. Returns why it ended, where, the position after the last card of numbers, and
        how many cards that are not blank it passed up to there.
        """
        card = self.card
        self._begin(Reading())
        self._move_to(start)
        run, offset, ordinal = start
        passed = filled = counted = 0
        why = "stopped"
        while card.ordinal != last_card:
            exhausted = self.offset == len(card.run)
            if exhausted and passed >= due and not self.tape.ready(self.run + 1, 0.0):
                break
            if not self._take():
                why = "end"
                break
            if card.comment:
                continue
            if not card.blank:
                grade = self._header_grade(expect_fixed)
                if grade in terms.HEADER_LIKE:
                    header = Position(self.run, card.start, card.ordinal)
                    return grade, header, Position(run, offset, ordinal), counted
                filled += 1
            passed += 1
            if card.opens_with_number():
                run, offset, ordinal, counted = self.run, self.offset, card.ordinal + 1, filled
        return why, self._position(), Position(run, offset, ordinal), counted
