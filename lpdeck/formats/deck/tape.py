"""The cards of the deck in hand, kept so that they can be read again in another way."""

from __future__ import annotations

import re
from typing import IO, TYPE_CHECKING

from lpdeck.errors import InputError
from lpdeck.formats.deck.terms import SEQUENCE_START
from lpdeck.memory.scratch import Scratch, write_all
from lpdeck.text.decoding import LOOK_ALIKES

if TYPE_CHECKING:
    from lpdeck.formats.deck.terms import Position
    from lpdeck.text.source import Source

# Bytes kept in memory, without and with a scratch folder. The rest goes to a scratch file.
CORE_ROOM = 1 << 25
FILE_ROOM = 1 << 21

# Japanese machines have the yen sign in the backslash's place.
_STANDS_FOR = LOOK_ALIKES | {"\u00a5": "\\"}


class Tape:
    """Numbered runs of cards. A run stays until it is released."""

    def __init__(self, source: Source, scratch: Scratch | None) -> None:
        self.name = source.name
        self.failure: InputError | None = None  # what ended the input early
        self.unended = -1  # the run whose last card had no line end
        self._source, self._scratch = source, scratch
        self._room = CORE_ROOM if scratch is None else FILE_ROOM
        self._runs: dict[int, bytes | tuple[int, int]] = {}  # a run, or its place in the file
        self._released = self._count = self._held = 0
        self._ended = False
        self._file: IO[bytes] | None = None
        self._latest: tuple[int, bytes] = (-1, b"")

    def run(self, number: int) -> bytes:
        """A run not yet released, or the next to arrive; b"" at the end."""
        if number != self._latest[0]:
            if number == self._count and not self._fetch():
                return b""
            if number != self._latest[0]:
                kept = self._runs[number]
                self._latest = number, kept if isinstance(kept, bytes) else self._load(*kept)
        return self._latest[1]

    def keeps(self, position: Position) -> bool:
        return position.run >= self._released

    def ready(self, number: int, patience: float) -> bool:
        return number < self._count or self._ended or self._source.ready(patience)

    def release(self, number: int) -> None:
        """Give up the runs before this one."""
        while self._released < number:
            kept = self._runs.pop(self._released)
            self._released += 1
            self._held -= len(kept) if isinstance(kept, bytes) else 0
            if self._file and all(isinstance(run, bytes) for run in reversed(self._runs.values())):
                self.close()

    def close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None

    def text(self, position: Position) -> str | None:
        """The card at `position`; None at the end, or if it has not arrived."""
        run = self.run(position.run) if position.run < self._count else b""
        if not run:
            return None
        return run[position.offset : run.find(b"\n", position.offset)].decode(errors="replace")

    def holds(self, byte: bytes, start: Position, end: Position) -> bool:
        """Whether `byte` occurs between two positions."""
        for number in range(start.run, end.run + (end.offset > 0)):
            first = start.offset if number == start.run else 0
            if self.run(number).find(byte, first, end.offset if number == end.run else None) >= 0:
                return True
        return False

    def _fetch(self) -> bool:
        try:
            run = b"" if self._ended else _folded(self._source.read())
        except InputError as error:
            run, self.failure = b"", error
        if not run:
            self._ended = True
            return False
        if self._held and self._held + len(run) > self._room:
            self._runs[self._count] = self._save(run)
        else:
            self._runs[self._count] = run
            self._held += len(run)
        if self._source.broke_off():
            self.unended = self._count
        self._latest = self._count, run
        self._count += 1
        return True

    def _folder(self) -> Scratch:
        return self._scratch or Scratch()

    def _save(self, run: bytes) -> tuple[int, int]:
        with self._folder().guard():
            self._file = self._file or self._folder().open()
            start = self._file.seek(0, 2)
            write_all(self._file, memoryview(run))
        return start, len(run)

    def _load(self, start: int, size: int) -> bytes:
        assert self._file is not None
        with self._folder().guard():
            self._file.seek(start)
            return self._file.read(size)


def _folded(run: bytes) -> bytes:
    """Look-alike digits, signs and blanks as what they stand for, and page breaks removed."""
    if b"\f" in run:
        run = re.sub(rb"(?m)^\f+", b"", re.sub(rb"(?m)^\f+$", b"*", run))
    if run.isascii():
        return run
    original = text = run.decode(errors="replace")
    for character, meaning in _STANDS_FOR.items():
        if character in text:
            text = text.replace(character, meaning)
    # A title keeps its spelling.
    cards = zip(original.split("\n"), text.split("\n"), strict=True)
    return "\n".join([old if _is_worded(old, new) else new for old, new in cards]).encode()


def _is_worded(original: str, folded: str) -> bool:
    """Whether a card starts with a word, and is no comment that only folding would reveal."""
    if folded[:1] in "Cc" and original[:1] not in "Cc":
        return False
    return folded[:SEQUENCE_START].lstrip()[:1].isalpha()
