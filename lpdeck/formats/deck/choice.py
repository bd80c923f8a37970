"""Which reading of a deck stands, when the plain one found something amiss.

Fixed columns come first, then the same without an indent or with a decimal comma in EPS, then free
fields. Blank cards as zeros come before blank lines dropped. A reading stands if it has no fault
and the deck then ends where another can begin.
"""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from lpdeck.formats.deck.boundaries import after, sequel
from lpdeck.formats.deck.findings import FATAL, IN_COLUMNS, MISALIGNED, refuses
from lpdeck.formats.deck.terms import MATRIX, SEQUENCE_START, Attempt, Finding, Position, Reading

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.formats.deck.scanner import Scanner
    from lpdeck.formats.deck.tape import Tape
    from lpdeck.formats.options import ReadOptions

# Seconds that a pipe is given to show that a deck with blank cards has more cards to come.
PATIENCE = 0.5
_SURVEYED_CARDS = 400


class Verdict(NamedTuple):
    attempt: Attempt
    ends: str  # what `sequel` says of the attempt's end; "no" if it has no problem
    fixed: Attempt | None  # the reading by columns that a free one has displaced


def refusals(attempt: Attempt, options: ReadOptions) -> list[Finding]:
    """The findings that refuse the deck under this reading. The others are at most warnings."""
    return [found for found in attempt.findings if refuses(found.kind, options)]


class Chooser:
    """Tries the readings of the deck whose header is at `start`."""

    def __init__(
        self, tape: Tape, scanner: Scanner, options: ReadOptions, start: Position, name: str
    ) -> None:
        self.tape, self.scanner, self.options = tape, scanner, options
        self.start, self.name = start, name
        self.tried: list[Attempt] = []

    def verdict(self, first: Attempt) -> Verdict:
        """`first` is the deck under the plain reading for these options."""
        doubtful: Verdict | None = None
        overrun: Verdict | None = None
        refused: Verdict | None = None  # unless its blank lines are what made it so
        for spacing in ("keep", "drop", "second"):
            for attempt, fixed in self._valid(spacing, first):
                kept_blanks = spacing == "keep" and attempt.blank_cards > 0
                ends = sequel(self.tape, self.scanner, attempt.end, PATIENCE * kept_blanks)
                if ends == "surely" and kept_blanks and refusals(attempt, self.options):
                    refused = Verdict(attempt, ends, fixed)
                    break
                if ends == "surely" or (ends == "perhaps" and not attempt.blank_cards):
                    return Verdict(attempt, ends, fixed)
                if ends == "perhaps":
                    if not (doubtful and refusals(attempt, self.options)):
                        doubtful = Verdict(attempt, ends, fixed)
                    break
                overrun = overrun or Verdict(attempt, ends, fixed)
            if not any(attempt.blank_cards for attempt in self.tried):
                break
        found = refused or doubtful or overrun
        return found or Verdict(max(self.tried, key=self._merit), "no", None)

    def _scan(self, reading: Reading, first: Attempt) -> Attempt:
        if reading != first.reading:
            first = self.scanner.scan(self.start, reading, self.name, -1, False)
        self.tried.append(first._replace(problem=None))
        return first

    def _valid(self, spacing: str, first: Attempt) -> Iterator[tuple[Attempt, Attempt | None]]:
        """The readings with this spacing that reach the deck's end, best first."""
        if self.options.fields == "free":
            yield from ((attempt, None) for attempt in self._free(spacing, first))
            return
        fixed = self._scan(Reading(spacing), first)
        may_be_free = self.options.fields == "auto"
        misfit = may_be_free and fixed.first(*MISALIGNED) is not None
        if fixed.problem and not misfit:
            yield fixed, None
        for reading in self._mended(spacing):
            mended = self._scan(reading, first)
            if mended.problem and not mended.first(*MISALIGNED, "ambiguous_blanks", "comma_fields"):
                yield mended, None
                return
        if may_be_free and (misfit or not fixed.problem):
            for attempt in self._free(spacing, first):
                yield self._surveyed(attempt), fixed._replace(problem=None)
        if fixed.problem and misfit:
            yield fixed, None
        if fixed.first("padded_count"):
            padded = self._scan(Reading(spacing, zero_counts=True), first)
            if padded.problem:
                yield padded, None

    def _mended(self, spacing: str) -> Iterator[Reading]:
        """Fixed columns after all, if the header shows an indent or a decimal comma."""
        header = self.tape.text(self.start) or ""
        ncons = re.match(r" *\d+", header.expandtabs())
        indent = max(ncons.end() - self.scanner.layouts.header.ends()[0], 0) if ncons else 0
        comma = re.match(r"[\s\d]*\d\s+\d*,\d+([Ee][-+]?\d+)?(\s|$)", header) is not None
        if indent or comma:
            yield Reading(spacing, decimal_comma=comma, indent=indent)

    def _free(self, spacing: str, first: Attempt) -> Iterator[Attempt]:
        """Free readings, each tried only if the cards hold what would make it differ."""
        header = self.tape.text(self.start) or ""
        comma = ";" in header or "\t" in header or header[:72].count(",") == 1 < len(header.split())
        queue = [Reading(spacing, free=True, decimal_comma=comma)]
        seen = set(queue)
        while queue:
            reading = queue.pop(0)
            attempt = self._scan(reading, first)
            if attempt.problem:
                yield attempt
                return
            queue += [other for other in self._variants(attempt) if other not in seen]
            seen.update(queue)
            # Flowing columns fit almost any cards, so every stricter reading comes first.
            queue.sort(key=lambda other: other.flow)

    def _variants(self, attempt: Attempt) -> Iterator[Reading]:
        reading, fault = attempt.reading, attempt.first(*FATAL)
        if fault is None:
            return
        miscounted = fault.section == MATRIX and fault.kind in ("too_few_values", "too_many_values")
        if miscounted and (fault.column == 0 or self.tape.ready(attempt.end.run, 0.0)):
            yield reading._replace(flow=True)
        if self.tape.holds(b"\t", self.start, attempt.end):
            yield reading._replace(tab_cells=True)
        # Commas part values only if one parts NCONS and NVAR, or `0,00l1` would be 0 and a remark.
        parted = re.match(r'[\s"]*\d+[\s"]*,', self.tape.text(self.start) or "")
        if (parted or not reading.decimal_comma) and self.tape.holds(b",", self.start, attempt.end):
            yield reading._replace(decimal_comma=not reading.decimal_comma)

    def _surveyed(self, free: Attempt) -> Attempt:
        """`free`, with a finding if most cards are spaced as the FORMATs are, and imply points.

        One shifted card must not turn every 5000 of such a deck from 50.00 into 5000. The finding
        refuses the deck where there is little doubt, and is otherwise a warning.
        """
        aligned = self.scanner.header_at(self.start) in ("aligned", "certain")
        second = self.tape.text(self.scanner.next_card(after(self.tape, self.start), True)) or ""
        if not aligned and "   " not in second[:SEQUENCE_START].rstrip():
            return free
        last = min(free.end.card - 1, self.start.card + _SURVEYED_CARDS)
        by_columns = Reading(
            free.reading.spacing,
            decimal_comma=free.reading.decimal_comma,
            free_header=not aligned,
            realigned=not free.reading.flow,
        )
        fixed = self.scanner.scan(self.start, by_columns, "", last, True)
        against = [found for found in fixed.findings if found.kind not in IN_COLUMNS]
        astray = {found.card for found in against}
        implied = [found for found in fixed.findings if found.kind == "implied_point"]
        implied = [found for found in implied if found.card not in astray]
        cut_off = sum(n for kind, n in fixed.tally.items() if kind not in IN_COLUMNS) > len(against)
        cards = last - self.start.card + 1
        if not implied or cut_off or 2 * len(astray) >= cards:
            return free
        justified = aligned or second.expandtabs().startswith("    ")
        mostly_implied = fixed.tally["implied_point"] > fixed.points
        sure = justified and 4 * len(astray) <= cards and mostly_implied
        kind = "ambiguous_fields" if sure else "read_as_free"
        findings = sorted([*free.findings, implied[0]._replace(kind=kind)], key=lambda f: f.card)
        return free._replace(findings=findings, tally=free.tally | {kind: 1})

    def _merit(self, attempt: Attempt) -> tuple[bool, int, bool]:
        """A refusal is worded by the reading that got furthest; on a tie, by the earliest."""
        fault = attempt.first(*FATAL, *MISALIGNED)
        # Tabs put a typed header into columns only by accident.
        suits = attempt.reading.free or not re.match(r"\d+\t", self.tape.text(self.start) or "")
        reached = fault.card if fault else attempt.end.card
        return suits, reached, attempt.first("comma_fields") is None
