"""The exceptions that lpdeck raises, and the notes that it gives without stopping."""

from typing import Literal, NamedTuple


class LpdeckError(Exception):
    """The base of every error that lpdeck raises on purpose."""


class InputError(LpdeckError):
    """A file was refused. `str(error)` is the whole message, safe to print on a terminal.

    `line` counts cards or lines from 1; `columns` is the first and last column at fault, from 1.
    """

    def __init__(
        self,
        message: str,
        source: str = "",
        line: int | None = None,
        columns: tuple[int, int] | None = None,
    ) -> None:
        super().__init__(message)
        self.source = source
        self.line = line
        self.columns = columns


class ProblemError(LpdeckError, ValueError):
    """An argument does not describe a linear program, a basis or a setting."""


class ConversionError(LpdeckError):
    """A problem cannot be written in the format asked for without changing it."""


class StorageError(LpdeckError):
    """A scratch file could not be made or filled."""


class Note(NamedTuple):
    """A message from reading, writing or solving. A warning may mean a mistake in the input."""

    level: Literal["note", "warning"]
    text: str

    def __str__(self) -> str:
        return f"{self.level}: {self.text}"
