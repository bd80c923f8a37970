"""An input that calls back before each read, so that work goes on while a pipe is silent."""

from __future__ import annotations

import os
import select
import stat
from typing import IO, TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Callable


class Escape(BaseException):
    """Carries an error of ours through the reader, which would take it for the input's."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class Watched:
    def __init__(self, stream: Any, before_read: Callable[[IO[bytes]], None]) -> None:
        self._stream, self._before_read = stream, before_read
        self.fileno = stream.fileno

    def read(self, size: int) -> Any:
        try:
            self._before_read(self._stream)
        except Exception as error:
            raise Escape(error) from None
        return self._stream.read1(size)


def readable(stream: IO[bytes], patience: float) -> bool:
    try:
        return bool(select.select([stream], [], [], patience)[0])
    except (OSError, ValueError):  # Windows can ask this of sockets alone
        try:
            return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
        except (OSError, ValueError):
            return stream.seekable()
