"""A file or pipe as blocks of whole UTF-8 lines, whatever its compression and encoding."""

import os
import sys
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property
from typing import IO, Any, TypeAlias

from lpdeck.errors import Note
from lpdeck.text.compression import (
    CHUNK_SIZE,
    ZIP,
    ZIP_ADVICE,
    Unreadable,
    compression_of,
    decompressed,
)
from lpdeck.text.decoding import peek_head, text_lines
from lpdeck.text.diagnostics import file_error, printable

File: TypeAlias = "str | os.PathLike[str] | IO[Any] | Source"

STANDARD_INPUT = "<stdin>"
_MAX_LAYERS = 2


class Source:
    """Lines from an open stream. `notes` says what had to be guessed; failures are InputError."""

    def __init__(self, stream: IO[Any], name: str, encoding: str | None = None) -> None:
        self.name = name
        self.notes: list[Note] = []
        self.before_waiting: Callable[[], None] = lambda: None  # whenever the stream may block
        self._stream = stream
        self._pushed_back: deque[bytes] = deque()
        self._blocks = self._lines(encoding)
        self._unterminated = False

    def read(self) -> bytes:
        """The next block of whole lines, or b"" at the end. Of a pipe, those that have arrived."""
        if self._pushed_back:
            return self._pushed_back.popleft()
        self.before_waiting()
        return self._next()

    def unread(self, block: bytes) -> None:
        """Put back whole lines, which the next `read` returns."""
        if block:
            self._pushed_back.appendleft(block)

    def lacked_line_end(self) -> bool:
        """Whether the block just read was the last, and the input had no line end after it."""
        return self._unterminated and not self._pushed_back

    def ready(self, timeout: float) -> bool:
        """Whether `read` would return at once, after waiting up to `timeout` seconds for that."""
        if self._pushed_back or self._chunk_pending:
            return True
        import select

        self.before_waiting()
        try:
            return bool(select.select([self._stream], [], [], timeout)[0])
        except (OSError, ValueError, TypeError):
            return True

    # A full chunk may have more behind it inside a decompressor, where `select` cannot see.
    _chunk_pending = False

    def is_archive(self) -> bool:
        """Whether this is a zip archive, as a workbook is. It has no lines."""
        with self._as_input_error():
            return self._content[0].startswith(ZIP)

    def archive(self) -> bytes:
        """The whole of such an archive."""
        with self._as_input_error():
            return b"".join(self._content[1])

    def _next(self) -> bytes:
        with self._as_input_error():
            return next(self._blocks, b"")

    @contextmanager
    def _as_input_error(self) -> Iterator[None]:
        try:
            yield
        except Unreadable as error:
            raise file_error(self.name, str(error)) from None
        except OSError as error:
            raise file_error(self.name, f"cannot be read: {error.strerror or error}") from None
        except UnicodeError as error:
            raise file_error(self.name, f"cannot be read as text: {error}") from None

    @cached_property
    def _content(self) -> tuple[bytes, Iterator[bytes]]:
        """The first bytes, and the whole stream, after decompression."""
        head, chunks = peek_head(self._chunks())
        for _ in range(_MAX_LAYERS):
            if method := compression_of(head):
                head, chunks = peek_head(self._noting_full_chunks(decompressed(chunks, method)))
        return head, chunks

    def _lines(self, encoding: str | None) -> Iterator[bytes]:
        if self.is_archive():
            raise Unreadable(f"this is {ZIP_ADVICE}; an .xlsx file is read as --format sheet")
        yield from filter(
            None, text_lines(self._content[1], encoding, self._note, self._mark_unterminated)
        )

    def _mark_unterminated(self) -> None:
        self._unterminated = True

    def _chunks(self) -> Iterator[bytes]:
        read = getattr(self._stream, "read1", self._stream.read)
        # A pipe does not fill even this, and malloc would map new pages for each full chunk.
        size = small = 3 * CHUNK_SIZE // 8
        while (chunk := read(size)) is None or chunk:
            if chunk is None:  # a non-blocking pipe with nothing in it yet
                self.ready(1.0)
            else:
                size = CHUNK_SIZE if len(chunk) >= small else small
                yield chunk.encode() if isinstance(chunk, str) else chunk

    def _noting_full_chunks(self, chunks: Iterator[bytes]) -> Iterator[bytes]:
        for chunk in chunks:
            self._chunk_pending = len(chunk) == CHUNK_SIZE
            yield chunk

    def _note(self, text: str) -> None:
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
            raise file_error(name or STANDARD_INPUT, "standard input is closed")
        yield Source(getattr(sys.stdin, "buffer", sys.stdin), name or STANDARD_INPUT, encoding)
    else:
        name = name or os.fspath(file)
        with _opened(file, name) as stream:
            yield Source(stream, name, encoding)


def _opened(path: str | os.PathLike[str], name: str) -> IO[bytes]:
    try:
        return open(path, "rb", buffering=0)
    except (OSError, ValueError) as error:
        raise file_error(name, f"cannot be read: {getattr(error, 'strerror', error)}") from None
