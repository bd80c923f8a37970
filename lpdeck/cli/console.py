"""Standard output for results, standard error for the rest, and the exit codes."""

import errno
import io
import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from typing import TextIO

# Where several apply, the lowest is the exit code. click gives 2 for usage.
REFUSED, NO_VERDICT, NOT_AS_REQUIRED = 1, 3, 4


def write(text: str) -> None:
    """Print results at once."""
    try:
        _send(sys.stdout, text)
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        closed = sys.platform == "win32" and error.errno == errno.EINVAL
        code = errno.EPIPE if closed else error.errno
        raise OSError(code, error.strerror, "standard output") from None


def write_utf8() -> None:
    """From now on print results in UTF-8 with LF line ends, unless they go to a terminal."""
    if isinstance(sys.stdout, io.TextIOWrapper) and not sys.stdout.isatty():
        sys.stdout.reconfigure(encoding="utf-8", errors="backslashreplace", newline="\n")


def log(text: str) -> None:
    """Print on standard error. Losing that stream does not stop the results."""
    with suppress(OSError):
        _send(sys.stderr, text)


def log_notes(notes: Iterable[object]) -> None:
    log("".join(f"{note}\n" for note in notes))


def log_error(error: BaseException) -> None:
    from lpdeck.text.diagnostics import printable

    if isinstance(error, OSError):
        place = f"cannot write {printable(str(error.filename))}: " if error.filename else ""
        log(f"error: {place}{error.strerror or error}\n")
    else:
        log(f"error: {'out of memory' if isinstance(error, MemoryError) else error}\n")


class StatusLine:
    """A line of progress on standard error, which each `draw` overwrites."""

    width = 0  # of what is on the screen

    def draw(self, text: str) -> None:
        self.width = max(self.width, len(text))
        log("\r" + text.ljust(self.width))

    def clear(self) -> None:
        if self.width:
            log(f"\r{'':{self.width}}\r")
            self.width = 0


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def file_status(stream: TextIO | None) -> os.stat_result | None:
    """What a standard stream is connected to, if it has a descriptor."""
    try:
        return None if stream is None else os.fstat(stream.fileno())
    except (OSError, ValueError):
        return None


def is_terminal(stream: TextIO | None) -> bool:
    return stream is not None and stream.isatty()


def _send(stream: TextIO | None, text: str) -> None:
    if stream is None:
        raise OSError(errno.EBADF, "it is closed")
    try:
        try:
            stream.write(text)
        except UnicodeEncodeError:
            stream.write(text.encode(stream.encoding, "backslashreplace").decode(stream.encoding))
        stream.flush()
    except OSError:
        # What stays in the buffer would fail again, noisily, when Python exits.
        with suppress(OSError), open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), stream.fileno())
        raise
