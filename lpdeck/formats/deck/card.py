"""The current card: its place in the input, its fields, and the findings so far."""

import re

from lpdeck.formats.deck.datatypes import (
    HEADER,
    MATRIX,
    ROWS,
    SEQUENCE_END,
    SEQUENCE_START,
    TRIPLETS,
    VARIABLES,
    Finding,
)
from lpdeck.formats.deck.findings import FATAL, MISALIGNED
from lpdeck.formats.deck.number import Number
from lpdeck.memory.native import Arena

MAX_PER_KIND = 50


class Card:
    """`text[start:end]`, without its line end. Field k lies in `text[first[k]:last[k]]`.

    The line begins at `margin`, which is not `start` where the card has been shifted. Field 0 is
    value `item` of its READ, and in the MATRIX `reads` READs came before that one.
    """

    def __init__(self, most_fields: int, lettered_comments: bool) -> None:
        self.arena = Arena()
        self.number = Number()
        self.values = self.arena.floats(most_fields)
        self.first = self.arena.integers(most_fields)
        self.last = self.arena.integers(most_fields)
        self.lettered_comments = lettered_comments
        self.block = self.expanded = b""
        self.text = self.block
        self.margin = self.start = self.end = self.opening = self.ordinal = 0
        self.section = self.item = self.reads = self.indent = 0
        self.rows = self.columns = 0  # NCONS and NVAR
        self.by_rows = self.unbroken = False  # the order of the MATRIX
        self.blank = self.comment = self.quiet = False
        self.clear()

    def clear(self) -> None:
        self.findings: list[Finding] = []
        self.counts: dict[str, int] = {}
        self.fatal = self.misaligned = self.exponents = 0
        self.serial = self.series = -1
        self.sequenced = self.rising = False

    def take(self, offset: int) -> int:
        """Move to the card at `offset` in `block`, and return the offset of the next."""
        self.text = self.block
        text = self.text
        p = offset
        while text[p] in b' \t,;"':
            p += 1
        self.margin, self.start, self.opening = offset, offset, p
        self.blank = text[p] == ord("\n")
        while text[p] != ord("\n") and text[p + 1] != ord("\n"):  # in pairs, which is quicker
            p += 2
        if text[p] != ord("\n"):
            p += 1
        self.end = p
        self.ordinal += 1
        if self.indent and not self.blank:
            self._undo_indent()
        self.comment = not self.blank and not self.opens_with_number() and self._is_comment()
        return p + 1

    def _undo_indent(self) -> None:
        """Start the card after `indent` columns of blanks and tabs, if it has them."""
        p, column = self.start, 0
        while column < self.indent and self.text[p] in b" \t":
            column += 8 - column % 8 if self.text[p] == ord("\t") else 1
            p += 1
        if column == self.indent:
            self.start = p

    def opens_with_number(self) -> bool:
        return self.text[self.opening] in b"0123456789+-."

    def may_be_title(self) -> bool:
        """Whether a comment card starts with a word, as CATTLE FEED does."""
        word = self.text[self.start : min(self.start + 7, self.end)].upper()
        if len(word) < 2 or word[0] != ord("C") or word.startswith((b"CC", b"COMMENT")):
            return False
        return word[1:2].isalpha() or word[1] > 127

    def is_empty(self) -> bool:
        """Whether the card holds at most a sequence number."""
        return self.blank or (
            self.opening - self.start >= SEQUENCE_START and self.end - self.start <= SEQUENCE_END
        )

    def has_sequence_field(self) -> bool:
        border = self.start + SEQUENCE_START
        if not border < self.end <= self.start + SEQUENCE_END:
            return False
        return self.text[border - 1] == ord(" ") and self.text[self.end - 1] != ord(" ")

    def is_code(self, k: int) -> bool:
        """Whether field k is an IXTYPE or an INEQ."""
        k += self.item
        return (self.section == VARIABLES and k % 4 == 0) or (self.section == ROWS and k % 2 == 0)

    def is_count(self, k: int) -> bool:
        """Whether field k is NCONS or NVAR."""
        return self.section == HEADER and self.item + k < 2

    def largest_index(self, k: int) -> int:
        """NCONS if field k is the row of a triplet, NVAR if it is the variable, or else -1."""
        if self.section != TRIPLETS or (self.item + k) % 3 == 2:
            return -1
        return self.columns if (self.item + k) % 3 else self.rows

    def is_faulty(self, k: int) -> bool:
        """Whether field k reads as zero only because it holds no integer."""
        if self.values[k] != 0.0 or not self.fatal or self.is_blank(k):
            return False
        return bool(self.text[self.first[k] : min(self.last[k], self.end)].strip(b" \t,;+-0"))

    def ends_in_group(self, count: int, size: int) -> bool:
        """Whether the last `size` of the card's `count` fields are one variable or row."""
        return count >= size and self.is_code(count - size)

    def is_blank(self, k: int) -> bool:
        """Whether field k is blank."""
        p, last = self.first[k], min(self.last[k], self.end)
        while p < last and self.text[p] in b" \t,;":
            p += 1
        return p >= last

    def expand_tabs(self) -> None:
        self.replace(self.text[self.start : self.end].expandtabs())

    def replace(self, line: bytes) -> None:
        """Read `line` in place of the card."""
        self.expanded = line + b"\n"
        self.text = self.expanded
        self.margin, self.start, self.end = 0, 0, len(line)

    def is_ascii(self, width: int) -> bool:
        """Whether the first `width` columns are."""
        p, last = self.start, min(self.start + width, self.end)
        while p < last and self.text[p] < 128:
            p += 1
        return p == last

    def realign(self, ends: list[int]) -> None:
        """Shift the card so that its numbers end at the field `ends`, if one shift does that.

        A card with tabs between its numbers, or with a lone number in column 1, is left alone: it
        shows no spacing to go by.
        """
        line = self.text[self.start : self.end + 1]
        if b"\t" in line.strip() or not re.match(rb"\s|\S+ +\S", line):
            return
        line = line.expandtabs()
        stops = [number.end() for number in re.finditer(rb"\d(?=\s)", line)]
        if not stops or stops[0] in ends:
            return
        shift = ends[0] - stops[0]
        if {stop + shift for stop in stops} <= {*ends} and not line[: max(-shift, 0)].strip():
            self.margin, self.start = max(shift, 0), max(-shift, 0)
            self.expanded = b" " * self.margin + line
            self.text, self.end = self.expanded, len(self.expanded) - 1

    def _is_comment(self) -> bool:
        text, p = self.text, self.opening
        if p - self.start >= 5:
            return False
        c, following = text[p], text[p + 1]
        if c in b"Cc":
            return p == self.start and self.lettered_comments
        if c == ord("/"):
            return following in b"/*"
        if c in b"$@\\":
            return following not in b"0123456789.-"
        if c == ord("#"):
            return not text[p : self.end].startswith(_CELL_ERRORS)
        if c == ord("*"):
            # Stars among numbers are a field that overflowed when the card was punched.
            rest = text[p : self.end].lstrip(b"*")
            overflowed = len(rest) <= self.end - p - 5 and b"." in rest
            return not overflowed or bool(rest.translate(None, b"0123456789+-.* "))
        return c in b"!%"

    def flag(self, kind: str, k: int, first: int, last: int, one: float, other: float) -> None:
        """Record a finding about field k, or the text around it, at `text[first:last]`."""
        if kind in FATAL:
            self.fatal += 1
        if self.quiet:
            self.misaligned += kind in MISALIGNED
            return
        seen = self.counts[kind] = self.counts.get(kind, 0) + 1
        if seen <= MAX_PER_KIND:
            section, item, column = self.section, self.item + k, self.reads
            if section == MATRIX and self.unbroken:
                length = self.columns if self.by_rows else self.rows
                item, column = item % length, item // length
            if section == MATRIX and self.by_rows:
                item, column = column, item
            if section == TRIPLETS and item % 3 == 2 and self._has_indices(k):
                section = MATRIX
                item, column = int(self.values[k - 2]) - 1, int(self.values[k - 1]) - 1
            self.findings.append(
                Finding(
                    kind,
                    self.ordinal,
                    self.text[self.margin : self.end],
                    (max(first - self.margin, 0) + 1, last - self.margin),
                    section,
                    item,
                    column,
                    (one, other),
                )
            )

    def _has_indices(self, k: int) -> bool:
        """Whether a valid row and variable stand before field k."""
        if k < 2:
            return False
        return 1 <= self.values[k - 2] <= self.rows and 1 <= self.values[k - 1] <= self.columns

    def flag_field(self, kind: str, k: int, other: float) -> None:
        self.flag(kind, k, self.first[k], self.last[k], self.values[k], other)

    def count_exponent(self, k: int) -> None:
        """Field k, just read, has an exponent. With no letter it may be a stray sign, as in 0.-5.

        That is so if its number is zero, or if no other value of the deck has an exponent.
        """
        if self.section == HEADER:
            return
        self.exponents += 1
        if self.exponents == 2:
            self.forget("lone_exponent")
        if self.number.lettered:
            return
        if self.number.value == 0.0 and self.number.exponent:
            self.flag_field("zero_exponent", k, 0.0)
        elif self.exponents == 1:
            self.flag_field("lone_exponent", k, 0.0)

    def forget(self, kind: str) -> None:
        """Drop all findings of one kind."""
        if self.counts.pop(kind, 0):
            self.findings = [found for found in self.findings if found.kind != kind]

    def check_sequence(self) -> None:
        """Flag a serial number in columns 73-80 that fails to rise under an unchanged prefix."""
        text = self.text
        first, last = self.start + SEQUENCE_START, self.end
        while last > first and text[last - 1] == ord(" "):
            last -= 1
        if last > self.start + SEQUENCE_END:
            return
        serial = series = 0
        ceiling = 1
        p = last
        while p > first and ord("0") <= text[p - 1] <= ord("9"):
            p -= 1
            serial += ceiling * (text[p] - ord("0"))
            ceiling *= 10
        if p == last:
            return
        while p > first:
            p -= 1
            if text[p] != ord(" "):
                series = 256 * series + text[p]
        if series == self.series:
            wrapped = 100 * self.serial >= 99 * ceiling and 100 * serial <= ceiling
            if serial > self.serial:
                self.rising = True
            elif (serial < self.serial and not wrapped) or (serial == self.serial and self.rising):
                self.flag("out_of_sequence", 0, first, last, serial, self.serial)
        self.serial, self.series = serial, series


_CELL_ERRORS = (b"#N/A", b"#DIV/0", b"#REF!", b"#VALUE!", b"#NUM!", b"#NAME?")
