"""The card under the reader: where it lies, what kind it is, and what was found on it."""

from __future__ import annotations

from lpdeck.formats.deck import terms
from lpdeck.formats.deck.number import Number
from lpdeck.formats.deck.terms import FAULTS, MISFITS, Finding
from lpdeck.memory.native import Arena

HEADER, VARIABLES, ROWS = terms.HEADER, terms.VARIABLES, terms.ROWS
SEQUENCE_START, SEQUENCE_END = terms.SEQUENCE_START, terms.SEQUENCE_END
KEPT_OF_A_KIND = 50


class Card:
    """`text[start:end]`, without its line end. Field k lies in `text[first[k]:last[k]]`."""

    def __init__(self, most_fields: int, lettered_comments: bool) -> None:
        self.arena = Arena()
        self.number = Number()
        self.values = self.arena.floats(most_fields)
        self.first = self.arena.integers(most_fields)
        self.last = self.arena.integers(most_fields)
        self.lettered_comments = lettered_comments
        self.run = self.expanded = b""
        self.text = self.run
        self.start = self.end = self.opening = self.ordinal = 0
        self.section = self.item = self.column = 0
        self.blank = self.comment = self.quiet = False
        self.clear()

    def clear(self) -> None:
        self.findings: list[Finding] = []
        self.tally: dict[str, int] = {}
        self.faults = self.misfits = 0
        self.serial = self.series = -1
        self.sequenced = self.rising = False

    def take(self, offset: int) -> int:
        """Move to the card at `offset` in `run`, and return the offset of the next."""
        self.text = self.run
        text = self.text
        p = offset
        while text[p] in b' \t,;"':
            p += 1
        self.start, self.opening = offset, p
        self.blank = text[p] == ord("\n")
        while text[p] != ord("\n"):
            p += 1
        self.end = p
        self.ordinal += 1
        self.comment = not self.blank and not self.opens_with_number() and self._is_comment()
        return p + 1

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

    def ends_in_group(self, count: int, size: int) -> bool:
        """Whether the last `size` of the card's `count` fields are one variable or row."""
        return count >= size and self.is_code(count - size)

    def is_gap(self, k: int) -> bool:
        """Whether field k is blank."""
        p, last = self.first[k], min(self.last[k], self.end)
        while p < last and self.text[p] in b" \t,;":
            p += 1
        return p >= last

    def expand_tabs(self) -> None:
        self.expanded = self.text[self.start : self.end + 1].expandtabs()
        self.text = self.expanded
        self.start, self.end = 0, len(self.expanded) - 1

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
        if kind in FAULTS:
            self.faults += 1
        if self.quiet:
            self.misfits += kind in MISFITS
            return
        seen = self.tally[kind] = self.tally.get(kind, 0) + 1
        if seen <= KEPT_OF_A_KIND:
            self.findings.append(
                Finding(
                    kind,
                    self.ordinal,
                    self.text[self.start : self.end],
                    (first - self.start + 1, last - self.start),
                    self.section,
                    self.item + k,
                    self.column,
                    (one, other),
                )
            )

    def flag_field(self, kind: str, k: int, other: float) -> None:
        self.flag(kind, k, self.first[k], self.last[k], self.values[k], other)

    def forget(self, kind: str) -> None:
        if self.tally.pop(kind, 0):
            self.findings = [found for found in self.findings if found.kind != kind]

    def check_sequence(self) -> None:
        """Columns 73-80 end in a serial number, which rises while the text before it stays."""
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
                self.flag("sequence", 0, first, last, serial, self.serial)
        self.serial, self.series = serial, series


_CELL_ERRORS = (b"#N/A", b"#DIV/0", b"#REF!", b"#VALUE!", b"#NUM!", b"#NAME?")
