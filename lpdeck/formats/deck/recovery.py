"""Error recovery: report why a deck is refused, and find where the next one starts."""

import re
from typing import NamedTuple

from lpdeck.errors import InputError
from lpdeck.formats.deck import messages
from lpdeck.formats.deck.boundaries import (
    Boundary,
    after,
    can_end_at,
    is_confirmed,
    is_damaged_header,
    is_title,
    next_boundary,
)
from lpdeck.formats.deck.card_buffer import CardBuffer
from lpdeck.formats.deck.datatypes import MATRIX, ParseMode, ParseResult, Position
from lpdeck.formats.deck.mode_selection import refusing_findings
from lpdeck.formats.deck.plausibility import BY_ROWS, fits_by_rows
from lpdeck.formats.deck.scanner import Scanner
from lpdeck.formats.options import ReadOptions
from lpdeck.text.diagnostics import error_at

# Two filled cells after the first. Prose has a blank after its commas.
_CELLS = re.compile(r"[,;\t][^\s,;].*[,;\t][^\s,;]")


class Refusal(NamedTuple):
    errors: list[InputError]
    resume: Position
    skipping: bool  # the next header has not been found yet


class Recovery:
    def __init__(
        self, buffer: CardBuffer, scanner: Scanner, options: ReadOptions, all_errors: bool
    ) -> None:
        self.buffer, self.scanner, self.options = buffer, scanner, options
        self.all_errors = all_errors

    def surplus(self, start: Position, previous: tuple[Position, ParseMode] | None) -> Refusal:
        """Cards from `start` on belong to no deck. `previous` is the last deck, if it was read."""
        error = self._at(
            start,
            "surplus card: the deck before it is complete, and this card is no header",
            "that deck may have been misread; look for a doubled card, and check NCONS and NVAR",
        )
        refused = self._skip_cards(error, start)
        if previous and fits_by_rows(self.scanner, *previous, refused.resume):
            refused.errors[0] = messages.with_line(refused.errors[0], f"note: {BY_ROWS}")
        return refused

    def header(self, start: Position, parsed: ParseResult) -> Refusal:
        """The card at `start` should be a header, and is not."""
        found = refusing_findings(parsed, self.options)[0]
        return self._skip_cards(messages.error(self.buffer.name, found), start)

    def not_a_deck(self, start: Position, last: Position) -> Refusal:
        """The cards from `start` to `last` are all text."""
        error = self._at(
            start,
            "no deck header follows this text, and it is neither MPS nor LP",
            "a deck starts with NCONS, NVAR and EPS; --format names another format",
        )
        return Refusal([error], after(self.buffer, last), True)

    def perhaps_a_sheet(
        self, errors: list[InputError], titles: list[tuple[Position, str]]
    ) -> list[InputError]:
        """Add a hint to an input's first error if its titles look like a spreadsheet's cells."""
        if errors and any(_CELLS.search(text) for _, text in titles):
            from lpdeck.formats.sheet.words import LAYOUT

            return [messages.with_line(errors[0], f"note: is it a sheet? {LAYOUT}"), *errors[1:]]
        return errors

    def title_alone(self, start: Position) -> InputError:
        return self._at(
            start,
            "surplus card: it follows the last deck, and no header follows it",
            "a deck may be missing after this title; a comment card starts with * or C",
        )

    def _at(self, position: Position, cause: str, hint: str) -> InputError:
        text = self.buffer.text(position) or ""
        return error_at(self.buffer.name, "card", position.card, text, None, cause, hint)

    def _skip_cards(self, error: InputError, start: Position) -> Refusal:
        boundary = next_boundary(self.scanner, after(self.buffer, start), fixed=True)
        if boundary.reached == "stopped":
            error = messages.with_line(error, "note: cards are skipped up to the next header")
        elif boundary.cards:
            skipped = f"note: cards {start.card} to {boundary.position.card - 1} are skipped"
            error = messages.with_line(error, skipped)
        return Refusal([error], boundary.position, boundary.reached == "stopped")

    def overran_header(self, start: Position, parsed: ParseResult) -> bool:
        """Whether the next deck starts among the cards that `parsed` took for its own."""
        body, last = after(self.buffer, start), parsed.end.card - 1
        boundary = next_boundary(self.scanner, body, fixed=not parsed.mode.free, last_card=last)
        return boundary.reached == "header"

    def deck(self, start: Position, parsed: ParseResult) -> Refusal:
        """The deck at `start` has a valid header, but is refused even in its best mode."""
        assert parsed.shape is not None
        called_for = self.scanner.cards_called_for(*parsed.shape)
        boundary, full = self._extent(start, parsed, sum(called_for))
        # This finding comes from comparing two modes, so the new scan lacks it.
        if implied := parsed.first("ambiguous_fields"):
            found = sorted([*full.findings, implied], key=lambda finding: finding.card)
            full = full._replace(findings=found, counts=full.counts | {"ambiguous_fields": 1})
        findings = refusing_findings(full, self.options)
        if not findings and boundary is None:
            body = after(self.buffer, start)
            boundary = next_boundary(self.scanner, body, fixed=not parsed.mode.free)
        if self.all_errors:
            errors = messages.grouped_errors(self.buffer.name, full, findings)
        else:
            errors = [messages.error(self.buffer.name, found) for found in findings[:1]]
        end = full.end if boundary is None else boundary.position
        # Short cards are valid, so a deck that merely lacks a card could fit by rows too.
        in_matrix = findings[0].section == MATRIX if findings else full.complete
        by_rows = in_matrix and fits_by_rows(self.scanner, start, parsed.mode, end)
        if boundary is not None:
            kept = full.blank_cards if full.mode.spacing == "keep" else 0
            cards = 1 + boundary.cards + kept
            count = messages.card_count(called_for, parsed.shape, cards)
            if full.mode.wrapped:
                count = "the cards do not give the values that NCONS and NVAR call for"
            if not errors or (self.all_errors and boundary.reached != "stopped"):
                errors.append(self._miscount(start, full, boundary, count))
            elif boundary.reached != "stopped" and not by_rows and cards != 1 + sum(called_for):
                lapse = "missing" if cards <= sum(called_for) else "doubled"
                errors[0] = messages.with_line(errors[0], f"note: {count}; is a card {lapse}?")
        if by_rows:
            errors[0] = messages.with_line(errors[0], f"note: {BY_ROWS}")
        if self.all_errors:
            for warning in messages.warnings(self.buffer.name, full, findings):
                errors[-1] = messages.with_line(errors[-1], str(warning))
        if boundary is None:
            return Refusal(errors, full.end, False)
        return Refusal(errors, max(boundary.position, full.end), boundary.reached == "stopped")

    def _extent(
        self, start: Position, parsed: ParseResult, due: int
    ) -> tuple[Boundary | None, ParseResult]:
        """Scan the deck past its errors. The boundary is None if it has the right card count."""
        body, fixed = after(self.buffer, start), not parsed.mode.free
        limit = start.card + 3 * due + 9
        boundary = next_boundary(self.scanner, body, fixed=fixed, due=due, last_card=limit)
        last = -1 if boundary.reached == "stopped" else self._last_card(boundary)
        full = self.scanner.scan(start, parsed.mode, "", last, True)
        if not full.complete:
            return boundary, full
        if self._ends_at(full.end):
            return None, full
        return next_boundary(self.scanner, body, fixed=fixed), full

    def _ends_at(self, end: Position) -> bool:
        """Whether what follows is another deck, and not the rest of the refused one."""
        ends = can_end_at(self.buffer, self.scanner, end, 0.0)
        if ends != "maybe":
            return ends == "yes"
        following = self.scanner.next_card(end, True, 0.0)
        damaged = is_damaged_header(self.buffer.text(following) or "")
        return damaged or is_confirmed(self.scanner, following)

    def _last_card(self, boundary: Boundary) -> int:
        """The last card that can be the deck's: blank and damaged ones may follow its numbers."""
        position = boundary.position
        while True:
            position = self.scanner.next_card(position, True, 0.0)
            text = self.buffer.text(position)
            if text is None or self.scanner.header_at(position) != "none":
                return position.card - 1
            may_be_data = boundary.reached == "end" and any(map(str.isdigit, text[:72]))
            if is_title(text) and not may_be_data:
                return position.card - 1
            position = after(self.buffer, position)

    def _miscount(
        self, start: Position, full: ParseResult, boundary: Boundary, count: str
    ) -> InputError:
        if full.complete:
            return self._at(
                self.scanner.next_card(full.end, True, 0.0),
                f"surplus card: {count}",
                "the cards before it may have been misread; look for a doubled card, or for "
                "blank lines beside blank cards",
            )
        if boundary.reached == "end" and self.buffer.failure:
            failure, self.buffer.failure = self.buffer.failure, None
            return failure
        return self._at(
            start,
            f"cards are missing after card {full.end.card - 1}: {count}",
            "check NCONS, NVAR and --matrix-format; each column starts a new card, and a card of "
            "zeros counts",
        )
