"""Output files that appear whole or not at all."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import contextmanager, suppress
from typing import TYPE_CHECKING, BinaryIO, TextIO

if TYPE_CHECKING:
    from collections.abc import Iterator

_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """A UTF-8 text file that replaces `path` only if the block ends without an exception."""
    draft = Draft(path)
    try:
        with naming(draft.path):
            yield draft.file
        draft.publish()
    finally:
        draft.discard()


@contextmanager
def naming(path: str) -> Iterator[None]:
    """Make an OSError name `path`, rather than a temporary file or none."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), path) from None


class Draft:
    """The next content of a file, out of sight until it is published.

    A symbolic link is followed and a replaced file keeps its mode. A device, a FIFO or an open
    descriptor cannot be replaced, so it is written `direct`.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self._hidden: str | None = None
        with naming(self.path):
            try:
                self._old: os.stat_result | None = os.stat(self.path)
            except FileNotFoundError:
                self._old = None
            self.direct = self._is_stream()
            self.file: TextIO = open(  # noqa: SIM115
                self.path if self.direct else self._create(),
                "a",
                encoding="utf-8",
                errors="backslashreplace",
                newline="\n",
            )

    @property
    def replaces(self) -> bool:
        """Whether publishing would overwrite a file."""
        return self._old is not None and not self.direct

    @contextmanager
    def reread(self) -> Iterator[BinaryIO]:
        """What has been written to a draft that is not `direct`, and is to get no more."""
        with naming(self.path):
            self.file.flush()
            with open(self.file.fileno(), "rb", closefd=False) as content:
                content.seek(0)
                yield content

    def publish(self, path: str | None = None) -> None:
        """Put the content in place, or under another `path` in the same folder."""
        with naming(path or self.path):
            self.file.flush()
            if self.direct:
                self.file.close()
                return
            hidden = self._hidden or self._link()
            self.file.close()
            if self._old is not None:
                _inherit(hidden, self._old)
            os.replace(hidden, os.path.realpath(path or self.path))
            self._hidden = None

    def discard(self) -> None:
        """Drop whatever was not published."""
        with suppress(OSError):
            self.file.close()
        if self._hidden is not None:
            with suppress(OSError):
                os.unlink(self._hidden)
            self._hidden = None

    def _is_stream(self) -> bool:
        if not os.path.basename(self.path):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        if self._old is None:
            return False
        named_descriptor = os.path.abspath(self.path).startswith(_DESCRIPTORS)
        return named_descriptor or not stat.S_ISREG(self._old.st_mode)

    def _create(self) -> int:
        if self._old is not None and not os.access(self.path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        self._folder = os.path.dirname(os.path.realpath(self.path))
        mode = 0o666 if self._old is None else 0o600
        # A file without a name leaves nothing behind, even after SIGKILL.
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):
                return os.open(self._folder, os.O_TMPFILE | os.O_RDWR, mode)
        hidden = self._unused_name()
        flags = os.O_CREAT | os.O_EXCL | os.O_RDWR | getattr(os, "O_BINARY", 0)
        descriptor = os.open(hidden, flags, mode)
        self._hidden = hidden
        return descriptor

    def _link(self) -> str:
        self._hidden = self._unused_name()
        descriptor = self.file.fileno()
        # Any src_dir_fd selects linkat(), which follows the link; an absolute path ignores it.
        os.link(f"/proc/self/fd/{descriptor}", self._hidden, src_dir_fd=descriptor)
        return self._hidden

    def _unused_name(self) -> str:
        return os.path.join(self._folder, f".lpdeck-{os.urandom(8).hex()}")


def _inherit(path: str, old: os.stat_result) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, old.st_uid, old.st_gid)
    with suppress(OSError):
        os.chmod(path, old.st_mode & 0o777)
