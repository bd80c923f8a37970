"""A long stack of decks, read by the workers a stretch each.

Reading a light deck takes as long as solving it, and only reading tells where it ends. So the
command cuts the text at cards that look like headers, and the guesses are checked afterwards:

- A worker answers up to the first valid deck at or after the next cut, and says where that is.
- The next worker reads that same deck again without answering it, which leaves its reader as the
  other's was. Its stretch counts only if it starts exactly there, and is otherwise done again.
- A deck without a title is named by its number in the file. A worker counts from its own first
  deck, and the command corrects the numbers.

Whatever this cannot vouch for ends the relay, and the command reads on by itself.
"""

from __future__ import annotations

import re
from collections import deque
from contextlib import suppress
from itertools import accumulate, chain, islice
from typing import TYPE_CHECKING, NamedTuple, cast

from lpdeck.batch.answering import Answerer
from lpdeck.batch.bundle import Recorder, replay
from lpdeck.batch.executor import TICK_SECONDS, UNSOLVED
from lpdeck.batch.files import opened
from lpdeck.errors import InputError, StorageError
from lpdeck.formats.reading import read_stream
from lpdeck.problem import Problem
from lpdeck.text.source import Excerpt, Source

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.batch.bundle import Event
    from lpdeck.batch.executor import Executor, Ticket
    from lpdeck.batch.job import Job, Sink

_OVERLAP = 6  # headers that a worker sees beyond its stretch, in case the first decks are damaged
_LONGEST = 1 << 22  # bytes in which a cut must be found
# Two counts, with an EPS below 0.1 and no fourth value; or in their columns, with any EPS.
_HEADERS = (
    re.compile(
        rb"\n *\d+[ \t,;]+\d+[ \t,;]+(?:0?[.,]0\d*[1-9]\d*|[\d.]+[DEde]-\d+)(?![ \t,;]{0,12}[-.\d])"
    ),
    re.compile(rb"\n(?=[ \d]{4}\d[ \d]{4}\d) *\d+ +\d+\s"),
)
_NUMBERED = re.compile(r"\(deck (\d+)\)")
_LIKE_NUMBERED = re.compile(rb"deck\D{1,3}\d+(?:\)|\xef\xbc\x89)")  # a title, that must not change


class _OutOfText(Exception):
    """More cards are needed than a stretch has, or can be given."""


class Outcome(NamedTuple):
    events: list[Event]
    items: int  # problems and refusals answered
    card: int | None  # the header of the last deck answered; None if the file has ended
    number: int | None  # of that deck, where the stretch's first is 1


class Stretch(NamedTuple):
    source: str
    card: int  # the first of `runs`
    runs: list[bytes]  # parted as the file's own are, since a reader forgets run by run
    end: int | None  # the first card of the next stretch; None if `runs` end the file
    unended: bool = False  # whether the file's last card has no line end

    def run(self, job: Job) -> Outcome:
        recorder = Recorder()
        answerer = Answerer(job, recorder)
        count = 0
        card: int | None = self.card
        number: int | None = 1
        with suppress(_OutOfText, MemoryError, StorageError):
            for items, reached in self._legs(job):
                for item in items:
                    answerer.answer(item, self.source)
                    number = deck_number(item, self.source, number)
                count, card = count + len(items), reached
        return Outcome(recorder.events, count, card, number)

    def starting_at(self, card: int) -> Stretch:
        runs = iter(self.runs)
        _, rest = _skip(runs, card - self.card)
        return self._replace(card=card, runs=[rest, *runs])

    def _legs(self, job: Job) -> Iterator[tuple[list[Problem | InputError], int | None]]:
        """The items up to each valid deck, with its header: another stretch could start there."""
        source = Excerpt(self.runs, iter(self._beyond, b""), self.source, self.card, self.unended)
        items = read_stream(source, job.reading._replace(format="deck"))
        if _header(next(items, None)) != self.card:
            return
        leg: list[Problem | InputError] = []
        for item in items:
            leg.append(item)
            if header := _header(item):
                yield leg, header
                if self.end is not None and header >= self.end:
                    return
                leg = []
        yield leg, None

    def _beyond(self) -> bytes:
        if self.end is not None:
            raise _OutOfText
        return b""


def _header(item: Problem | InputError | None) -> int:
    """A valid deck's first card, or 0."""
    return item.origin.first if isinstance(item, Problem) and item.origin else 0


def deck_number(item: Problem | InputError, source: str, before: int | None) -> int | None:
    """The reader's count of decks after `item`. A refusal hides it until a name shows it again."""
    if isinstance(item, InputError):
        return None
    if item.name.startswith(source) and (found := _NUMBERED.search(item.name, len(source))):
        return int(found[1])
    return None if before is None else before + 1


class Relay:
    """Has the workers answer what follows the deck with this header `card` and `number`."""

    def __init__(
        self, job: Job, sink: Sink, executor: Executor, card: int, number: int | None
    ) -> None:
        self.job, self.sink, self.executor = job, sink, executor
        self.card, self.number = card, number
        self.ended = False
        self.items = 0  # problems and refusals passed on
        self.lost_worker = False

    def run(self, path: str, least: int) -> None:
        """Go as far as can be vouched for, if there are at `least` so many stretches."""
        with opened(path) as file:
            if file is None or _NUMBERED.search(path):
                return
            self.sink.follow(file)
            cuts = _stretches(Source(file, path, self.job.reading.encoding), self.card)
            first = list(islice(cuts, least))
            if len(first) < least:
                return
            ahead = ((cut, self.executor.submit(cut)) for cut in chain(first, cuts))
            in_order: deque[tuple[Stretch, Ticket[Outcome]]] = deque()
            while True:
                room = (UNSOLVED + 1) * self.executor.workers - len(in_order)
                in_order += islice(ahead, max(room, 0))
                if not in_order or not self._pass_on(*in_order.popleft()):
                    return

    def _pass_on(self, stretch: Stretch, ticket: Ticket[Outcome]) -> bool:
        """Whether the next stretch can follow."""
        if self.card < stretch.card:  # the one before ran out of text
            return False
        if stretch.end is not None and self.card >= stretch.end:
            return True
        if self.card > stretch.card:
            ticket = self.executor.submit(stretch.starting_at(self.card))
        self.executor.wait(0)
        while not ticket.done:
            self.executor.wait(TICK_SECONDS)
            self.sink.tick()
        outcome = ticket.result
        self.lost_worker = outcome is None
        if outcome is None or (self.number is None and _names_a_number(outcome.events)):
            return False
        shift = (self.number or 1) - 1
        list(replay([_renumbered(event, shift) for event in outcome.events], self.sink))
        self.items += outcome.items
        self.number = self.number and outcome.number and outcome.number + shift
        self.card, self.ended = outcome.card or 0, outcome.card is None
        return not self.ended


def _text_of(event: Event) -> str:
    return event if isinstance(event, str) else event[0] if event else ""


def _names_a_number(events: list[Event]) -> bool:
    return any(_NUMBERED.search(_text_of(event)) for event in events)


def _renumbered(event: Event, shift: int) -> Event:
    text = _text_of(event)
    if "(deck " not in text:
        return event
    text = _NUMBERED.sub(lambda found: f"(deck {int(found[1]) + shift})", text)
    return cast("Event", (text, *event[1:])) if isinstance(event, tuple) else text


def _stretches(source: Source, card: int) -> Iterator[Stretch]:
    """The text from `card` on, in stretches about as long as the text before it."""
    coming = _unnumbered(source)
    with suppress(InputError, _OutOfText):
        size, text = _skip(coming, card - 1)
        runs = [text]
        source.notes.clear()
        header = next((like for like in _HEADERS if like.match(b"\n" + text[:200])), None)
        while header and (held := sum(map(len, runs))) < _LONGEST:
            text = b"".join(runs) if held > size else b""
            cuts = [found.start() + 1 for found in islice(header.finditer(text, size), _OVERLAP)]
            if len(cuts) == _OVERLAP:
                end = card + text.count(b"\n", 0, cuts[0])
                yield Stretch(source.name, card, _between(runs, 0, cuts[-1]), end)
                card, runs = end, _between(runs, cuts[0], len(text))
                continue
            run = next(coming, b"")
            if source.notes:  # they go with whichever deck a single reader would have in hand
                return
            if not run:
                yield Stretch(source.name, card, runs, None, source.broke_off())
                return
            runs.append(run)


def _unnumbered(source: Source) -> Iterator[bytes]:
    for run in iter(source.read, b""):
        if b"k" in run and _LIKE_NUMBERED.search(run):  # one byte is found far sooner than four
            raise _OutOfText
        yield run


def _skip(runs: Iterator[bytes], cards: int) -> tuple[int, bytes]:
    """The size of so many cards, and what is left of the run that has the next."""
    size = 0
    while (run := next(runs, b"")) and (count := run.count(b"\n")) <= cards:
        size, cards = size + len(run), cards - count
    rest = run.split(b"\n", cards)[-1]
    return size + len(run) - len(rest), rest


def _between(runs: list[bytes], start: int, stop: int) -> list[bytes]:
    """The parts of `runs` between two offsets into them all."""
    places = zip(runs, accumulate(map(len, runs), initial=0), strict=False)
    return [part for run, at in places if (part := run[max(start - at, 0) : max(stop - at, 0)])]
