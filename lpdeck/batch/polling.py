"""An input that calls back before each read, so that work goes on while a pipe is silent."""

import os
import select
import stat
from collections.abc import Callable
from typing import IO, Any


class CallbackError(BaseException):
    """Wraps a callback's exception, so that the reader does not report it as an input error."""

    def __init__(self, error: Exception) -> None:
        self.error = error


class CallbackStream:
    def __init__(self, stream: Any, before_read: Callable[[IO[bytes]], None]) -> None:
        self._stream, self._before_read = stream, before_read
        self.fileno = stream.fileno

    def read(self, size: int) -> Any:
        try:
            self._before_read(self._stream)
        except Exception as error:
            raise CallbackError(error) from None
        return self._stream.read1(size)


def readable(stream: IO[bytes], timeout: float) -> bool:
    try:
        return bool(select.select([stream], [], [], timeout)[0])
    except (OSError, ValueError):  # Windows can ask this of sockets alone
        try:
            return stat.S_ISREG(os.fstat(stream.fileno()).st_mode)
        except (OSError, ValueError):
            return stream.seekable()
