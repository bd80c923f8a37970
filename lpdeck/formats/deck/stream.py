"""The decks of a source, one after another."""

from __future__ import annotations

import re
from typing import TYPE_CHECKING

from lpdeck.errors import Note
from lpdeck.formats.deck import doubts
from lpdeck.formats.deck.boundaries import after, is_damaged_header, is_title, next_gap, title_of
from lpdeck.formats.deck.choice import Chooser, refusals
from lpdeck.formats.deck.scanner import Scanner
from lpdeck.formats.deck.tape import Tape
from lpdeck.formats.deck.terms import HEADER_LIKE, Position, Reading
from lpdeck.problem import altered
from lpdeck.text.diagnostics import place, refusal

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.errors import InputError
    from lpdeck.formats.deck.refusal import Refusal, Refuser
    from lpdeck.formats.deck.terms import Attempt
    from lpdeck.formats.options import ReadOptions
    from lpdeck.problem import Problem
    from lpdeck.text.source import Source

MAX_TITLES = 200
_END_WORDS = ("END", "EOF", "EOD", "EOJ", "FIN", "STOP", "ENDATA")
# The end of the deck before, or a spreadsheet's word on its separator.
_NO_TITLE = re.compile(rf"(?i)({'|'.join(_END_WORDS)})( OF .*| DATA| DECK| JOB)?|sep=.?")


def read_decks(
    source: Source, options: ReadOptions, every_fault: bool
) -> Iterator[Problem | InputError]:
    """Each deck as soon as its last card has arrived, or the errors that refuse it."""
    stream = _Stream(source, options, every_fault)
    try:
        yield from stream.decks()
    finally:
        stream.tape.close()
        stream.scanner.close()


class _Stream:
    def __init__(self, source: Source, options: ReadOptions, every_fault: bool) -> None:
        self.source, self.options, self.every_fault = source, options, every_fault
        self.tape = Tape(source, options.scratch)
        self.scanner = Scanner(self.tape, options)
        self.plain = Reading(free=options.fields == "free")
        self.position = Position(0, 0, 1)
        self.count = 0  # decks met, refused or not
        self.lost = False
        self.titles: list[tuple[Position, str]] = []
        self.title = ""  # the name that the cards since the last deck give to the next
        self.heading = ""  # all that those cards say
        self.before: tuple[Position, Reading] | None = None  # the last deck, unless refused

    def decks(self) -> Iterator[Problem | InputError]:
        tape, scanner = self.tape, self.scanner
        while True:
            if self.lost:
                self._find_place()
            start = scanner.next_card(self.position, bool(self.titles))
            if not tape.run(start.run):
                break
            if scanner.caption:
                self._entitle(scanner.caption.decode(errors="replace"))
            name = self.title or self._default_name()
            attempt = scanner.scan(start, self.plain, name, -1, False)
            problem = attempt.problem
            amiss = attempt.findings or attempt.blank_cards or self.source.notes
            if problem and not amiss and not (self.heading and self._minimises(problem)):
                self._accept(start, attempt)
                yield problem
            else:
                yield from self._with_care(start, attempt, name)
        yield from self._ending()

    def _entitle(self, text: str) -> None:
        title = title_of(text)
        self.heading += f" {title}"
        if not self.title and any(map(str.isalnum, title)) and not _NO_TITLE.fullmatch(title):
            self.title = title

    def _minimises(self, problem: Problem) -> bool:
        return self.options.sense is None and doubts.asks_for_minimum(self.heading, problem)

    def _default_name(self) -> str:
        return f"{self.tape.name} (deck {self.count + 1})" if self.count else self.tape.name

    def _accept(self, start: Position, attempt: Attempt) -> None:
        self.position, self.before = attempt.end, (start, attempt.reading)
        self.count += 1
        self.titles.clear()
        self.title = self.heading = ""

    def _refuser(self) -> Refuser:
        from lpdeck.formats.deck.refusal import Refuser

        return Refuser(self.tape, self.scanner, self.options, self.every_fault)

    def _refuse(self, refused: Refusal, is_deck: bool = True) -> list[InputError]:
        errors, self.position, self.lost = refused
        if not self.count and self.options.format == "auto":
            errors = self._refuser().perhaps_a_sheet(errors, self.titles)
        self.count += is_deck
        self.titles.clear()
        self.title, self.heading, self.before = "", "", None
        return errors

    def _with_care(
        self, start: Position, plain: Attempt, name: str
    ) -> list[Problem] | list[InputError]:
        text = self.tape.text(start) or ""
        grade = self.scanner.header_at(start)
        if grade == "none" and not plain.shape and self._is_title(start, text):
            self.titles.append((start, text))
            self._entitle(text)
            self.position = after(self.tape, start)
            if len(self.titles) <= MAX_TITLES:
                return []
            return self._refuse(self._refuser().not_a_deck(self.titles[0][0], start))
        chooser = Chooser(self.tape, self.scanner, self.options, start, name)
        attempt, ends, fixed = chooser.verdict(plain)
        fits = ends != "no"
        if attempt.problem and not refusals(attempt, self.options):
            # With nothing else in doubt a surplus card is refused by itself, as on a live pipe.
            whole = fits or not attempt.blank_cards
            if ends == "surely" or (whole and not self._refuser().swallowed_header(start, attempt)):
                problem = self._annotated(attempt.problem, start, attempt, fixed)
                self._accept(start, attempt)
                return [problem]
        is_header = grade in HEADER_LIKE or is_damaged_header(text)
        if self.count and not (self.titles or is_header or fits or self._got_far(start, attempt)):
            before = self.before if self.before and self.tape.keeps(self.before[0]) else None
            return self._refuse(self._refuser().surplus(start, before), is_deck=False)
        if attempt.shape is None:
            return self._refuse(self._refuser().header(start, attempt))
        return self._refuse(self._refuser().deck(start, attempt))

    def _got_far(self, start: Position, attempt: Attempt) -> bool:
        """Whether enough cards were read after a doubtful header to show that it is one."""
        return attempt.end.card > start.card + 2

    def _is_title(self, start: Position, text: str) -> bool:
        if is_title(text):
            return True
        # A lone number, or numbers before a word, is a title where no deck can have left it over.
        words = text[:72].split()
        if self.count or not (len(words) == 1 or any(map(str.isalpha, words))):
            return False
        following = self.scanner.next_card(after(self.tape, start), True)
        return self.scanner.header_at(following) in HEADER_LIKE

    def _annotated(
        self, problem: Problem, start: Position, attempt: Attempt, fixed: Attempt | None
    ) -> Problem:
        from lpdeck.formats.deck.messages import reading_notes, warnings

        notes: list[Note] = [*self.source.notes]
        self.source.notes.clear()
        notes += reading_notes(self.tape.name, start.card, attempt, fixed)
        notes += warnings(self.tape.name, attempt, [])
        header = place(self.tape.name, "card", start.card)
        for doubt in self._doubts(problem, start, attempt):
            notes.append(Note("warning", f"{header}: {doubt}"))
        return altered(problem, notes=tuple(notes)) if notes else problem

    def _doubts(self, problem: Problem, start: Position, attempt: Attempt) -> Iterator[str]:
        if self._minimises(problem):
            yield doubts.MINIMISING
        if self.options.fields == "auto" and doubts.has_whole_numbers(attempt, problem):
            yield doubts.WHOLE_NUMBERS
        if doubts.wraps_like_rows(attempt, problem):
            yield doubts.MAY_BE_BY_ROWS

    def _find_place(self) -> None:
        """Wait for the next certain header, giving up the cards before it."""
        while self.lost:
            self.position = self.scanner.next_card(self.position, False)
            last = self.position.card + 10_000
            gap = next_gap(self.scanner, self.position, fixed=True, due=last, last_card=last)
            self.lost = gap.reached == "stopped"
            self.position = gap.position if gap.reached == "header" else gap.end

    def _ending(self) -> Iterator[InputError]:
        words = [(at, text) for at, text in self.titles if not _is_ending(text)]
        if self.tape.failure:
            yield self.tape.failure
        elif words and not self.count:
            yield from self._refuse(self._refuser().not_a_deck(words[0][0], self.titles[-1][0]))
        elif words:
            yield self._refuser().title_alone(words[0][0])
        elif not self.count:
            cause = "the input is empty: it holds no deck, sheet, MPS or LP problem"
            yield refusal(self.tape.name, cause)


def _is_ending(text: str) -> bool:
    """Whether a card after the last deck only marks the end, as `END` or a rule does."""
    words = title_of(text).upper().strip("=-_*. ").split()
    return not words or words[0] in _END_WORDS
