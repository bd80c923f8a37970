"""The cards of the current deck, kept so that they can be scanned again in another mode."""

import re
from typing import IO

from lpdeck.errors import InputError
from lpdeck.formats.deck.datatypes import SEQUENCE_START, Position
from lpdeck.memory.scratch import Scratch, write_all
from lpdeck.text.decoding import LOOK_ALIKES
from lpdeck.text.source import Source

# Bytes kept in memory, without and with a scratch folder. The rest goes to a scratch file.
CORE_CAPACITY = 1 << 25
FILE_CAPACITY = 1 << 21

# Japanese machines have the yen sign in the backslash's place.
_STANDS_FOR = LOOK_ALIKES | {"\u00a5": "\\"}


class CardBuffer:
    """Numbered blocks of cards, as `Source.read` gave them. Each stays until it is released."""

    def __init__(self, source: Source, scratch: Scratch | None) -> None:
        self.name = source.name
        self.failure: InputError | None = None  # what ended the input early
        self.unterminated = -1  # the block whose last card had no line end
        self._source, self._scratch = source, scratch
        self._capacity = CORE_CAPACITY if scratch is None else FILE_CAPACITY
        self._blocks: dict[int, bytes | tuple[int, int]] = {}  # a block, or its place on disk
        self._released = self._count = self._held = 0
        self._ended = False
        self._file: IO[bytes] | None = None
        self._latest: tuple[int, bytes] = (-1, b"")

    def block(self, number: int) -> bytes:
        """A block not yet released, or the next to arrive; b"" at the end."""
        if number != self._latest[0]:
            if number == self._count and not self._fetch():
                return b""
            if number != self._latest[0]:
                kept = self._blocks[number]
                self._latest = number, kept if isinstance(kept, bytes) else self._load(*kept)
        return self._latest[1]

    def keeps(self, position: Position) -> bool:
        return position.block >= self._released

    def ready(self, number: int, timeout: float) -> bool:
        return number < self._count or self._ended or self._source.ready(timeout)

    def release(self, number: int) -> None:
        """Free the blocks before this one."""
        while self._released < number:
            kept = self._blocks.pop(self._released)
            self._released += 1
            self._held -= len(kept) if isinstance(kept, bytes) else 0
            if self._file and all(isinstance(b, bytes) for b in reversed(self._blocks.values())):
                self.close()

    def close(self) -> None:
        if self._file:
            self._file.close()
            self._file = None

    def text(self, position: Position) -> str | None:
        """The card at `position`; None at the end, or if it has not arrived."""
        block = self.block(position.block) if position.block < self._count else b""
        if not block:
            return None
        return block[position.offset : block.find(b"\n", position.offset)].decode(errors="replace")

    def holds(self, byte: bytes, start: Position, end: Position) -> bool:
        """Whether `byte` occurs between two positions."""
        for number in range(start.block, end.block + (end.offset > 0)):
            first = start.offset if number == start.block else 0
            last = end.offset if number == end.block else None
            if self.block(number).find(byte, first, last) >= 0:
                return True
        return False

    def _fetch(self) -> bool:
        try:
            block = b"" if self._ended else _to_ascii(self._source.read())
        except InputError as error:
            block, self.failure = b"", error
        if not block:
            self._ended = True
            return False
        if self._held and self._held + len(block) > self._capacity:
            self._blocks[self._count] = self._save(block)
        else:
            self._blocks[self._count] = block
            self._held += len(block)
        if self._source.lacked_line_end():
            self.unterminated = self._count
        self._latest = self._count, block
        self._count += 1
        return True

    def _folder(self) -> Scratch:
        return self._scratch or Scratch()

    def _save(self, block: bytes) -> tuple[int, int]:
        with self._folder().guard():
            self._file = self._file or self._folder().open()
            start = self._file.seek(0, 2)
            write_all(self._file, memoryview(block))
        return start, len(block)

    def _load(self, start: int, size: int) -> bytes:
        assert self._file is not None
        with self._folder().guard():
            self._file.seek(start)
            return self._file.read(size)


def _to_ascii(block: bytes) -> bytes:
    """Replace look-alike digits, signs and blanks by ASCII, and remove page breaks."""
    if b"\f" in block:
        block = re.sub(rb"(?m)^\f+", b"", re.sub(rb"(?m)^\f+$", b"*", block))
    if block.isascii():
        return block
    original = text = block.decode(errors="replace")
    for character, meaning in _STANDS_FOR.items():
        if character in text:
            text = text.replace(character, meaning)
    # A title keeps its spelling.
    cards = zip(original.split("\n"), text.split("\n"), strict=True)
    return "\n".join([old if _starts_with_word(old, new) else new for old, new in cards]).encode()


def _starts_with_word(original: str, converted: str) -> bool:
    """Whether a card starts with a letter, other than a look-alike of a comment's C."""
    if converted[:1] in "Cc" and original[:1] not in "Cc":
        return False
    return converted[:SEQUENCE_START].lstrip()[:1].isalpha()
