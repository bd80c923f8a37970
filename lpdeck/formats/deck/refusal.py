"""Why a deck is refused, and where the stream goes on after it."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING, NamedTuple

from lpdeck.formats.deck import messages
from lpdeck.formats.deck.boundaries import (
    Gap,
    after,
    is_confirmed,
    is_damaged_header,
    is_title,
    next_gap,
    sequel,
)
from lpdeck.formats.deck.choice import refusals
from lpdeck.formats.deck.doubts import BY_ROWS, fits_by_rows
from lpdeck.formats.deck.terms import MATRIX
from lpdeck.text.diagnostics import located

if TYPE_CHECKING:
    from lpdeck.errors import InputError
    from lpdeck.formats.deck.scanner import Scanner
    from lpdeck.formats.deck.tape import Tape
    from lpdeck.formats.deck.terms import Attempt, Position, Reading
    from lpdeck.formats.options import ReadOptions

# Two filled cells after the first. Prose has a blank after its commas.
_CELLS = re.compile(r"[,;\t][^\s,;].*[,;\t][^\s,;]")


class Refusal(NamedTuple):
    errors: list[InputError]
    resume: Position
    lost: bool  # the next deck's start has still to be found


class Refuser:
    def __init__(
        self, tape: Tape, scanner: Scanner, options: ReadOptions, every_fault: bool
    ) -> None:
        self.tape, self.scanner, self.options = tape, scanner, options
        self.every_fault = every_fault

    def surplus(self, start: Position, before: tuple[Position, Reading] | None) -> Refusal:
        """Cards from `start` on belong to no deck. `before` is the last deck, if it was read."""
        error = self._at(
            start,
            "surplus card: the deck before it is complete, and this card is no header",
            "that deck may have been misread; look for a doubled card, and check NCONS and NVAR",
        )
        refused = self._skipping(error, start)
        if before and fits_by_rows(self.scanner, *before, refused.resume):
            refused.errors[0] = messages.extended(refused.errors[0], f"note: {BY_ROWS}")
        return refused

    def header(self, start: Position, attempt: Attempt) -> Refusal:
        """The card at `start` should be a header, and is not."""
        found = refusals(attempt, self.options)[0]
        return self._skipping(messages.error(self.tape.name, found), start)

    def not_a_deck(self, start: Position, last: Position) -> Refusal:
        """The cards from `start` to `last` are words."""
        error = self._at(
            start,
            "no deck header follows this text, and it is neither MPS nor LP",
            "a deck starts with NCONS, NVAR and EPS; --format names another format",
        )
        return Refusal([error], after(self.tape, last), True)

    def perhaps_a_sheet(
        self, errors: list[InputError], titles: list[tuple[Position, str]]
    ) -> list[InputError]:
        """The first `errors` of an input. Titles in cells suggest a sheet in another layout."""
        if errors and any(_CELLS.search(text) for _, text in titles):
            from lpdeck.formats.sheet.words import LAYOUT

            return [messages.extended(errors[0], f"note: is it a sheet? {LAYOUT}"), *errors[1:]]
        return errors

    def title_alone(self, start: Position) -> InputError:
        return self._at(
            start,
            "surplus card: it follows the last deck, and no header follows it",
            "a deck may be missing after this title; a comment card starts with * or C",
        )

    def _at(self, position: Position, cause: str, mend: str) -> InputError:
        text = self.tape.text(position) or ""
        return located(self.tape.name, "card", position.card, text, None, cause, mend)

    def _skipping(self, error: InputError, start: Position) -> Refusal:
        gap = next_gap(self.scanner, after(self.tape, start), fixed=True)
        if gap.reached == "stopped":
            error = messages.extended(error, "note: cards are skipped up to the next header")
        elif gap.cards:
            skipped = f"note: cards {start.card} to {gap.position.card - 1} are skipped"
            error = messages.extended(error, skipped)
        return Refusal([error], gap.position, gap.reached == "stopped")

    def swallowed_header(self, start: Position, attempt: Attempt) -> bool:
        """Whether the next deck starts among the cards that `attempt` took for its own."""
        body, last = after(self.tape, start), attempt.end.card - 1
        gap = next_gap(self.scanner, body, fixed=not attempt.reading.free, last_card=last)
        return gap.reached == "header"

    def deck(self, start: Position, attempt: Attempt) -> Refusal:
        """The deck at `start` has a valid header, but does not stand under its best reading."""
        assert attempt.shape is not None
        called_for = self.scanner.cards_called_for(*attempt.shape)
        gap, whole = self._extent(start, attempt, sum(called_for))
        # This finding comes from comparing two modes, so the new scan lacks it.
        if implied := attempt.first("ambiguous_fields"):
            found = sorted([*whole.findings, implied], key=lambda finding: finding.card)
            whole = whole._replace(findings=found, tally=whole.tally | {"ambiguous_fields": 1})
        findings = refusals(whole, self.options)
        if not findings and gap is None:
            gap = next_gap(self.scanner, after(self.tape, start), fixed=not attempt.reading.free)
        if self.every_fault:
            errors = messages.folded_errors(self.tape.name, whole, findings)
        else:
            errors = [messages.error(self.tape.name, found) for found in findings[:1]]
        end = whole.end if gap is None else gap.position
        # Short cards are valid, so a deck that merely lacks a card could fit by rows too.
        in_matrix = findings[0].section == MATRIX if findings else whole.complete
        by_rows = in_matrix and fits_by_rows(self.scanner, start, attempt.reading, end)
        if gap is not None:
            kept = whole.blank_cards if whole.reading.spacing == "keep" else 0
            cards = 1 + gap.cards + kept
            count = messages.card_count(called_for, attempt.shape, cards)
            if whole.reading.flow:
                count = "the cards do not give the values that NCONS and NVAR call for"
            if not errors or (self.every_fault and gap.reached != "stopped"):
                errors.append(self._miscount(start, whole, gap, count))
            elif gap.reached != "stopped" and not by_rows and cards != 1 + sum(called_for):
                lapse = "missing" if cards <= sum(called_for) else "doubled"
                errors[0] = messages.extended(errors[0], f"note: {count}; is a card {lapse}?")
        if by_rows:
            errors[0] = messages.extended(errors[0], f"note: {BY_ROWS}")
        if self.every_fault:
            for warning in messages.warnings(self.tape.name, whole, findings):
                errors[-1] = messages.extended(errors[-1], str(warning))
        if gap is None:
            return Refusal(errors, whole.end, False)
        return Refusal(errors, max(gap.position, whole.end), gap.reached == "stopped")

    def _extent(self, start: Position, attempt: Attempt, due: int) -> tuple[Gap | None, Attempt]:
        """The deck read past its faults, and the gap after it unless its count comes out."""
        body, fixed = after(self.tape, start), not attempt.reading.free
        gap = next_gap(self.scanner, body, fixed=fixed, due=due, last_card=start.card + 3 * due + 9)
        last = -1 if gap.reached == "stopped" else self._last_card(gap)
        whole = self.scanner.scan(start, attempt.reading, "", last, True)
        if not whole.complete:
            return gap, whole
        if self._ends_at(whole.end):
            return None, whole
        return next_gap(self.scanner, body, fixed=fixed), whole

    def _ends_at(self, end: Position) -> bool:
        """Whether what follows is another deck, and not the rest of the refused one."""
        ends = sequel(self.tape, self.scanner, end, 0.0)
        if ends != "perhaps":
            return ends == "surely"
        following = self.scanner.next_card(end, True, 0.0)
        damaged = is_damaged_header(self.tape.text(following) or "")
        return damaged or is_confirmed(self.scanner, following)

    def _last_card(self, gap: Gap) -> int:
        """The last card that can be the deck's: blank and damaged ones may follow its numbers."""
        position = gap.position
        while True:
            position = self.scanner.next_card(position, True, 0.0)
            text = self.tape.text(position)
            if text is None or self.scanner.header_at(position) != "none":
                return position.card - 1
            if is_title(text) and not (gap.reached == "end" and any(map(str.isdigit, text[:72]))):
                return position.card - 1
            position = after(self.tape, position)

    def _miscount(self, start: Position, whole: Attempt, gap: Gap, count: str) -> InputError:
        if whole.complete:
            return self._at(
                self.scanner.next_card(whole.end, True, 0.0),
                f"surplus card: {count}",
                "the cards before it may have been misread; look for a doubled card, or for "
                "blank lines beside blank cards",
            )
        if gap.reached == "end" and self.tape.failure:
            failure, self.tape.failure = self.tape.failure, None
            return failure
        return self._at(
            start,
            f"cards are missing after card {whole.end.card - 1}: {count}",
            "check NCONS, NVAR and --matrix-format; each column starts a new card, and a card of "
            "zeros counts",
        )
