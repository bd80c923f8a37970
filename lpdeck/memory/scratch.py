"""Arrays that live in scratch files: the storage of the report's LPFILE.

A file has no name from the moment it is made, so it is private and goes with the process however
that ends. Its blocks are reserved before it is mapped, so a full disk is an error here and never
a bus error later. A small array stays in memory, as making its file would take longer than
solving the problem that it belongs to.
"""

from __future__ import annotations

import errno
import mmap
import os
from collections.abc import Iterator
from contextlib import contextmanager
from typing import IO, TYPE_CHECKING, Any

import numpy as np

from lpdeck.errors import ProblemError, StorageError

if TYPE_CHECKING:
    from numpy.typing import DTypeLike, NDArray

SMALL = 1 << 16  # bytes. A solve holds some dozens of arrays, so a few megabytes stay in memory.

_usable: set[str] = set()  # the folders in which this process has filled a file


class Scratch:
    """A folder for scratch files; by default the system's temporary folder."""

    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        import tempfile  # slow to import, and most runs make no scratch file

        self.folder = os.fspath(tempfile.gettempdir() if folder is None else folder)
        self._checked = False

    def check(self) -> None:
        """Refuse a folder that is unusable, though the problem in hand may need no file."""
        if self._checked:
            return
        if self.folder not in _usable or not os.access(self.folder, os.W_OK | os.X_OK):
            with self.guard(), self.open() as file:
                _reserve(file, mmap.PAGESIZE)
            _usable.add(self.folder)
        self._checked = True

    def zeros(self, count: int, dtype: DTypeLike) -> NDArray[Any]:
        size = max(count, 1) * np.dtype(dtype).itemsize
        if size <= SMALL:
            self.check()
            return np.zeros(count, dtype)
        with self.guard(), self.open() as file:
            _reserve(file, size)
            return np.frombuffer(mmap.mmap(file.fileno(), size), dtype, count)

    def open(self) -> IO[bytes]:
        import tempfile

        return tempfile.TemporaryFile(prefix="lpdeck-", dir=self.folder, buffering=0)

    @contextmanager
    def guard(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
            raise StorageError(
                f"cannot keep a scratch file in {self.folder!r}: {error.strerror or error}; "
                f"{'make room there, or ' * full}name another folder with --scratch (or scratch=)"
            ) from None


def scratch_for(storage: str, folder: str | os.PathLike[str] | None) -> Scratch | None:
    """What the public arguments `storage` and `scratch` ask for; None is memory."""
    if storage not in ("core", "file"):
        raise ProblemError(f"storage is {storage!r}; it must be core or file")
    return Scratch(folder) if storage == "file" else None


class ArrayBuilder:
    """An array of unknown length that is written once, front to back, in memory."""

    def __init__(self, dtype: DTypeLike) -> None:
        self.dtype, self.data = dtype, bytearray()  # it grows in place where the system can

    def append(self, items: NDArray[Any]) -> None:
        self.data += np.ascontiguousarray(items, self.dtype).data

    def finish(self) -> NDArray[Any]:
        return np.frombuffer(self.data, self.dtype)

    def close(self) -> None:
        self.data = bytearray()


class Spool(ArrayBuilder):
    """An array builder that moves to a scratch file when it is no longer small."""

    def __init__(self, scratch: Scratch, dtype: DTypeLike) -> None:
        super().__init__(dtype)
        scratch.check()
        self.scratch, self.count = scratch, 0
        self.file: IO[bytes] | None = None

    def append(self, items: NDArray[Any]) -> None:
        self.count += len(items)
        if self.count * np.dtype(self.dtype).itemsize <= SMALL:
            super().append(items)
            return
        with self.scratch.guard():
            if self.file is None:
                self.file = self.scratch.open()
                write_all(self.file, memoryview(self.data))
            write_all(self.file, np.ascontiguousarray(items, self.dtype).view(np.uint8).data)

    def finish(self) -> NDArray[Any]:
        """Everything appended. The spool is closed."""
        if self.file is None:
            return super().finish()
        with self.scratch.guard(), self.file:
            return np.frombuffer(mmap.mmap(self.file.fileno(), 0), self.dtype, self.count)

    def close(self) -> None:
        if self.file is not None:
            self.file.close()


def array_builder(scratch: Scratch | None, dtype: DTypeLike) -> ArrayBuilder:
    return ArrayBuilder(dtype) if scratch is None else Spool(scratch, dtype)


def _reserve(file: IO[bytes], size: int) -> None:
    if hasattr(os, "posix_fallocate"):
        os.posix_fallocate(file.fileno(), 0, size)
        return
    block = memoryview(bytes(1 << 20))
    for done in range(0, size, len(block)):
        write_all(file, block[: size - done])


def write_all(file: IO[bytes], data: memoryview) -> None:
    while data:
        data = data[file.write(data) :]
