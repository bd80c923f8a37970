"""Output files that appear whole or not at all."""

import errno
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO, TextIO

_DESCRIPTORS = ("/dev/stdout", "/dev/stderr", "/dev/fd/", "/proc/")


@contextmanager
def atomic_output(path: str | os.PathLike[str]) -> Iterator[TextIO]:
    """A UTF-8 text file that replaces `path` only if the block ends without an exception."""
    pending = AtomicFile(path)
    try:
        with errors_naming(pending.path):
            yield pending.file
        pending.commit()
    finally:
        pending.discard()


@contextmanager
def errors_naming(path: str) -> Iterator[None]:
    """Make an OSError name `path`, rather than a temporary file or none."""
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), path) from None


def is_replaceable(path: str) -> bool:
    """Whether writing to `path` replaces a file, and neither creates one nor feeds a stream."""
    return os.path.isfile(path) and not os.path.abspath(path).startswith(_DESCRIPTORS)


class AtomicFile:
    """A temporary file that replaces `path` when it is committed.

    A symbolic link is followed and a replaced file keeps its mode. A device, a FIFO or an open
    descriptor cannot be replaced, so it is written `direct`.
    """

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self.path = os.fspath(path)
        self._temporary: str | None = None
        with errors_naming(self.path):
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
        """Whether committing would overwrite a file."""
        return self._old is not None and not self.direct

    @contextmanager
    def reread(self) -> Iterator[BinaryIO]:
        """Read back what was written. The file must not be `direct`, and must get no more."""
        with errors_naming(self.path):
            self.file.flush()
            with open(self.file.fileno(), "rb", closefd=False) as content:
                content.seek(0)
                yield content

    def commit(self, path: str | None = None) -> None:
        """Put the content in place, or under another `path` in the same folder."""
        with errors_naming(path or self.path):
            self.file.flush()
            if self.direct:
                self.file.close()
                return
            temporary = self._temporary or self._link()
            self.file.close()
            if self._old is not None:
                _inherit(temporary, self._old)
            os.replace(temporary, os.path.realpath(path or self.path))
            self._temporary = None

    def discard(self) -> None:
        """Drop whatever was not committed."""
        with suppress(OSError):
            self.file.close()
        if self._temporary is not None:
            with suppress(OSError):
                os.unlink(self._temporary)
            self._temporary = None

    def _is_stream(self) -> bool:
        if not os.path.basename(self.path):
            raise OSError(errno.EISDIR, os.strerror(errno.EISDIR))
        return self._old is not None and not is_replaceable(self.path)

    def _create(self) -> int:
        if self._old is not None and not os.access(self.path, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        self._folder = os.path.dirname(os.path.realpath(self.path))
        mode = 0o666 if self._old is None else 0o600
        # A file without a name leaves nothing behind, even after SIGKILL.
        if hasattr(os, "O_TMPFILE") and os.path.isdir("/proc/self/fd"):
            with suppress(OSError):
                return os.open(self._folder, os.O_TMPFILE | os.O_RDWR, mode)
        temporary = self._unused_name()
        flags = os.O_CREAT | os.O_EXCL | os.O_RDWR | getattr(os, "O_BINARY", 0)
        descriptor = os.open(temporary, flags, mode)
        self._temporary = temporary
        return descriptor

    def _link(self) -> str:
        self._temporary = self._unused_name()
        descriptor = self.file.fileno()
        # Any src_dir_fd selects linkat(), which follows the link; an absolute path ignores it.
        os.link(f"/proc/self/fd/{descriptor}", self._temporary, src_dir_fd=descriptor)
        return self._temporary

    def _unused_name(self) -> str:
        return os.path.join(self._folder, f".lpdeck-{os.urandom(8).hex()}")


def _inherit(path: str, old: os.stat_result) -> None:
    if hasattr(os, "chown"):
        with suppress(OSError):
            os.chown(path, old.st_uid, old.st_gid)
    with suppress(OSError):
        os.chmod(path, old.st_mode & 0o777)
