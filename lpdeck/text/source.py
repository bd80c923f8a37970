"""A file or pipe as runs of whole UTF-8 lines, whatever its packing, encoding and line ends."""

from __future__ import annotations

import os
import sys
from collections import deque
from contextlib import contextmanager
from functools import cached_property
from typing import IO, TYPE_CHECKING, Any, TypeAlias

from lpdeck.errors import Note
from lpdeck.text.decoding import text_lines, with_head
from lpdeck.text.diagnostics import printable, refusal
from lpdeck.text.unpacking import PIECE, ZIP, ZIP_ARCHIVE, Unreadable, packing_of, unpacked

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

File: TypeAlias = "str | os.PathLike[str] | IO[Any] | Source"

STANDARD_INPUT = "<stdin>"
_MAX_PACKINGS = 2


class Source:
    """Lines from an open stream. `notes` says what had to be guessed; failures are InputError."""

    def __init__(self, stream: IO[Any], name: str, encoding: str | None = None) -> None:
        self.name = name
        self.notes: list[Note] = []
        self.before_waiting: Callable[[], None] = lambda: None  # whenever the stream may block
        self._stream = stream
        self._ahead: deque[bytes] = deque()
        self._runs = self._lines(encoding)
        self._unended = False

    def read(self) -> bytes:
        """The next run of whole lines, or b"" at the end. Of a pipe, those that have arrived."""
        if self._ahead:
            return self._ahead.popleft()
        self.before_waiting()
        return self._next()

    def unread(self, run: bytes) -> None:
        """Put back whole lines, which the next `read` returns."""
        if run:
            self._ahead.appendleft(run)

    def broke_off(self) -> bool:
        """Whether the run just read was the last, and the input had no line end after it."""
        return self._unended and not self._ahead

    def ready(self, patience: float) -> bool:
        """Whether `read` would return at once, after waiting up to `patience` seconds for that."""
        if self._ahead or self._piece_pending:
            return True
        import select

        self.before_waiting()
        try:
            return bool(select.select([self._stream], [], [], patience)[0])
        except (OSError, ValueError, TypeError):
            return True

    # A full piece may have more behind it inside an unpacker, where `select` cannot see.
    _piece_pending = False

    def is_archive(self) -> bool:
        """Whether this is a zip archive, as a workbook is. It has no lines."""
        with self._refusing():
            return self._content[0].startswith(ZIP)

    def archive(self) -> bytes:
        """The whole of such an archive."""
        with self._refusing():
            return b"".join(self._content[1])

    def _next(self) -> bytes:
        with self._refusing():
            return next(self._runs, b"")

    @contextmanager
    def _refusing(self) -> Iterator[None]:
        try:
            yield
        except Unreadable as error:
            raise refusal(self.name, str(error)) from None
        except OSError as error:
            raise refusal(self.name, f"cannot be read: {error.strerror or error}") from None
        except UnicodeError as error:
            raise refusal(self.name, f"cannot be read as text: {error}") from None

    @cached_property
    def _content(self) -> tuple[bytes, Iterator[bytes]]:
        """The start and the whole of the unpacked bytes."""
        head, chunks = with_head(self._chunks())
        for _ in range(_MAX_PACKINGS):
            if packing := packing_of(head):
                head, chunks = with_head(self._watched(unpacked(chunks, packing)))
        return head, chunks

    def _lines(self, encoding: str | None) -> Iterator[bytes]:
        if self.is_archive():
            raise Unreadable(f"this is {ZIP_ARCHIVE}; an .xlsx file is read as --format sheet")
        yield from filter(
            None, text_lines(self._content[1], encoding, self._remark, self._break_off)
        )

    def _break_off(self) -> None:
        self._unended = True

    def _chunks(self) -> Iterator[bytes]:
        read = getattr(self._stream, "read1", self._stream.read)
        # A pipe does not fill even this, and malloc would map new pages for each full piece.
        size = small = 3 * PIECE // 8
        while (chunk := read(size)) is None or chunk:
            if chunk is None:  # a non-blocking pipe with nothing in it yet
                self.ready(1.0)
            else:
                size = PIECE if len(chunk) >= small else small
                yield chunk.encode() if isinstance(chunk, str) else chunk

    def _watched(self, pieces: Iterator[bytes]) -> Iterator[bytes]:
        for piece in pieces:
            self._piece_pending = len(piece) == PIECE
            yield piece

    def _remark(self, text: str) -> None:
        self.notes.append(Note("note", printable(f"{self.name}: {text}")))


@contextmanager
def open_source(
    file: File, encoding: str | None = None, name: str | None = None
) -> Iterator[Source]:
    """A path, "-" for standard input, or an open stream or source, which is left open."""
    if isinstance(file, Source):
        yield file
    elif not isinstance(file, str | os.PathLike):
        label = getattr(file, "name", None)
        yield Source(file, name or (label if isinstance(label, str) else "<stream>"), encoding)
    elif file == "-":
        if sys.stdin is None:
            raise refusal(name or STANDARD_INPUT, "standard input is closed")
        yield Source(getattr(sys.stdin, "buffer", sys.stdin), name or STANDARD_INPUT, encoding)
    else:
        name = name or os.fspath(file)
        with _opened(file, name) as stream:
            yield Source(stream, name, encoding)


def _opened(path: str | os.PathLike[str], name: str) -> IO[bytes]:
    try:
        return open(path, "rb", buffering=0)
    except (OSError, ValueError) as error:
        raise refusal(name, f"cannot be read: {getattr(error, 'strerror', error)}") from None
