"""A card's values as cells between blanks, tabs, commas or semicolons. Here `50` is 50."""

import re

from lpdeck.formats.deck.card import Card
from lpdeck.formats.deck.datatypes import HEADER, MATRIX, SEQUENCE_END, SEQUENCE_START, VARIABLES

END, EMPTY, NUMBER, WORD = 0, 1, 2, 3
_EXPONENT = re.compile(rb"[EeDd][-+]\d+")  # no remark, but the end of 7.3 E+01


class FreeFields:
    """Fills `card.values`, `card.first` and `card.last`, or gives one cell after another."""

    def __init__(self, card: Card) -> None:
        self.card = card
        self.number = self.card.number
        self.comma_first = self.comma_last = 0
        self.reset(False, False)
        self.rewind()

    def reset(self, decimal_comma: bool, tab_cells: bool) -> None:
        """Start a deck."""
        self.decimal_comma, self.tab_cells = decimal_comma, tab_cells
        self.mark = 0  # the deck's decimal mark, once one has been seen
        self.mark_is_sure = False  # some comma cannot be grouping thousands

    def rewind(self) -> None:
        """Start a card."""
        self.at = self.first = self.last = self.card.start
        self.filled = 0
        self.open = False  # a delimiter has opened a cell
        self.empties = self.spaced = self.delimited = False
        self.comma_item = -1  # the first value that a decimal comma may have cut short

    def split(self, count: int, capacity: int) -> None:
        """Read `count` values from a card for which the FORMAT has `capacity` fields."""
        card = self.card
        self.rewind()
        k = 0
        kind = END
        while k < count:
            kind = self.cell()
            if kind == END or (kind == WORD and k == count - 2 and self._may_stop(k, count)):
                break
            self.store(kind, k)
            k += 1
        if k == count:
            self.finish(count, capacity)
            return
        self._check_split_decimal()
        if (k or not card.is_empty()) and not self._may_stop(k, count):
            card.flag("too_few_values", k, self.last, self.last + 1, k, count)
        while k < count:
            card.values[k] = 0.0
            card.first[k], card.last[k] = self.last, self.last + 1
            k += 1
        self._check_sequence()

    def _may_stop(self, k: int, count: int) -> bool:
        """Whether the card may end after k values: before EPS, or bounds that IXTYPE ignores."""
        card = self.card
        if card.section == HEADER:
            return card.item + k == 2
        if card.section != VARIABLES or not card.ends_in_group(count, 4):
            return False
        if k < count - 3 or card.values[count - 4] == 1.0:
            return False
        if k != count - 2:
            return self.delimited or k == count - 3
        # After a wide gap, the second value may be a bound whose C was left blank.
        gap = 0
        for p in range(card.last[k - 2], card.first[k - 1]):
            gap += 5 if card.text[p] == ord("\t") else 1
        return gap < 10 or (self.delimited and not self.spaced)

    def store_next(self, k: int) -> None:
        kind = self.cell()
        self.store(WORD if kind == END else kind, k)

    def count_values(self) -> int:
        """Start a card and count its values. A damaged one must not pass for a remark."""
        cells = self.count_cells()
        count, numbers = self.filled, 0
        for _ in range(cells):
            self.cell()
        kind = self.cell()
        is_damaged = kind == WORD and self.card.text[self.first] in b"0123456789"
        while kind != END:
            kind = self.cell()
            numbers += kind == NUMBER
        self.rewind()
        return cells + 1 if is_damaged or numbers > 1 else count

    def store_triplet(self) -> bool:
        """Store the next three cells, if there are three. A row of 0 needs no others after it."""
        card = self.card
        for k in range(3):
            kind = self.cell()
            is_end = card.values[0] == 0.0 if k else card.is_empty()
            if kind == END and not is_end:
                card.flag("too_few_values", k, self.last, self.last + 1, k, 3)
                return False
            self.store(EMPTY if is_end and kind != NUMBER else kind, k)
        return True

    def store(self, kind: int, k: int) -> None:
        """Store the cell just read as field k."""
        card, number = self.card, self.number
        card.first[k], card.last[k] = self.first, max(self.last, self.first + 1)
        card.values[k] = number.value if kind == NUMBER else 0.0
        if kind == WORD:
            card.flag_field("out_of_range" if number.out_of_range else "not_a_number", k, 0.0)
        elif kind == NUMBER and self._is_whole(k) and not self._looks_whole():
            card.values[k] = 0.0
            card.flag_field("not_an_integer", k, 0.0)
        elif kind == NUMBER:
            if number.mark:
                self._check_mark(k)
                if number.has_exponent:
                    card.count_exponent(k)
            if card.text[self.last] == ord(",") and self.comma_item < 0 and not self._is_whole(k):
                self._look_for_decimals(k)

    def _look_for_decimals(self, k: int) -> None:
        """Remember field k if a comma joins it to more digits, as in 1,5."""
        number, text = self.number, self.card.text
        p = self.last + 1
        while text[p] in b"0123456789":
            p += 1
        if p > self.last + 1 and (not number.mark or (number.has_exponent and not number.lettered)):
            self.comma_item, self.comma_first, self.comma_last = self.card.item + k, self.first, p

    def _is_whole(self, k: int) -> bool:
        card = self.card
        return card.section != MATRIX and (
            card.is_count(k) or card.is_code(k) or card.largest_index(k) >= 0
        )

    def _looks_whole(self) -> bool:
        """Whether the cell can be an integer. 2.0 can between delimiters, as sheets write it."""
        if not self.number.mark and not self.number.has_exponent:
            return True
        return self.delimited and self.number.value % 1.0 == 0.0

    def _check_mark(self, k: int) -> None:
        """Flag a second kind of decimal mark, and a comma that may be grouping thousands."""
        number, card = self.number, self.card
        if self.mark and number.mark != self.mark:
            card.flag_field("mixed_marks", k, 0.0)
            return
        self.mark = number.mark
        if number.mark == ord(",") and not self.mark_is_sure:
            comma = number.end - 4
            grouped = comma > number.begin and card.text[comma] == ord(",")
            if grouped and abs(number.value) >= 1.0:
                card.flag_field("thousands_comma", k, 0.0)
            else:
                self.mark_is_sure = True

    def finish(self, count: int, capacity: int) -> None:
        """Check the rest of the card: only empty cells, padding zeros and a remark may follow."""
        card = self.card
        gaps = self.empties
        taken = count
        first = last = 0
        zeros = True
        kind = self.cell()
        while kind in (EMPTY, NUMBER):
            if kind == NUMBER:
                first = first or self.first
                last = self.last
                zeros = zeros and self.number.value == 0.0
                taken += 1
            kind = self.cell()
        if kind == WORD and _EXPONENT.fullmatch(card.text[self.first : self.last]):
            card.flag("dropped_number", count - 1, self.first, self.last, 0.0, 0.0)
        self._check_split_decimal()
        if taken > count and not (zeros and taken == capacity):
            card.flag("too_many_values", count - 1, first, last, taken, count)
        elif gaps and self.spaced:
            card.flag("blank_in_cell", 0, card.start, card.end, 0.0, 0.0)
        self._check_sequence()

    def _check_split_decimal(self) -> None:
        """Where blanks separate the values, a comma between digits is probably a decimal mark."""
        if self.comma_item >= 0 and self.spaced:
            k = self.comma_item - self.card.item
            self.card.flag("split_decimal", k, self.comma_first, self.comma_last, 0.0, 0.0)

    def _check_sequence(self) -> None:
        card = self.card
        if card.sequenced and card.end - card.start > SEQUENCE_START:
            card.check_sequence()

    def count_cells(self) -> int:
        """Start a card and count its cells; `filled` counts them up to the last number."""
        self.rewind()
        count = filled = 0
        kind = self.cell()
        while kind in (EMPTY, NUMBER):
            count += 1
            if kind == NUMBER:
                filled = count
            kind = self.cell()
        self.rewind()
        self.filled = filled
        return count

    def cell(self) -> int:
        """Move to the next cell, at `text[first:last]`, and return its kind."""
        text, end = self.card.text, self._data_end()
        was_open = self.open
        p = self._past_blanks(self.at, end)
        if p >= end and not was_open:
            return END
        follows_number = self.last > self.first
        quoted = p < end and text[p] == ord('"')
        self.first = p = p + 1 if quoted else p
        if quoted:
            while p < end and text[p] != ord('"'):
                p += 1
        else:
            while p < end and text[p] not in b" \t" and not self._is_delimiter(text[p]):
                p += 1
        self.last = p
        p = self._past_blanks(p + 1 if quoted else p, end)
        self.open = p < end and self._is_delimiter(text[p])
        self.delimited = self.delimited or self.open
        self.at = p + 1 if self.open else p
        if self.first == self.last:
            self.empties = True
            return EMPTY
        if not self._read_cell():
            return WORD
        self.spaced = self.spaced or (follows_number and not was_open)
        return NUMBER

    def _read_cell(self) -> bool:
        number = self.number
        if not number.read(self.card.text, self.first, self.last, 0, 0, 0, False):
            return False
        # Fortran's 5.+1 needs its point here, or a date or a range would pass for a number.
        return not number.inner_blank and (
            number.lettered or number.mark != 0 or not number.has_exponent
        )

    def _data_end(self) -> int:
        """In a deck with sequence numbers, data ends before them."""
        card = self.card
        border = card.start + SEQUENCE_START
        if card.sequenced and border < card.end <= card.start + SEQUENCE_END:
            return border if card.text[border - 1] == ord(" ") else card.end
        return card.end

    def _past_blanks(self, p: int, end: int) -> int:
        text = self.card.text
        while p < end and (text[p] == ord(" ") or (text[p] == ord("\t") and not self.tab_cells)):
            p += 1
        return p

    def _is_delimiter(self, c: int) -> bool:
        if c == ord(","):
            return not self.decimal_comma
        return c == ord(";") or (c == ord("\t") and self.tab_cells)
