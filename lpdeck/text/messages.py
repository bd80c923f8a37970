"""Notes and warnings about the lines or cells of a file. Repeats are counted, not listed."""

from __future__ import annotations

from typing import Generic, Literal, TypeVar

from lpdeck.errors import Note
from lpdeck.text.diagnostics import location, printable

LONGEST_NAME = 60

At = TypeVar("At")


def quoted(name: str) -> str:
    """A user's word for a message: safe to print, and cut where it is long."""
    return f"'{printable(name[:LONGEST_NAME])}{'...' if len(name) > LONGEST_NAME else ''}'"


class Messages(Generic[At]):
    """Keeps the first message of each kind, and counts the rest. `At` is a place in the file."""

    def __init__(self, source: str) -> None:
        self.source = source
        self.first: dict[str, Note] = {}
        self.more: dict[str, int] = {}

    def where(self, at: At) -> str:
        raise NotImplementedError

    def warn(self, at: At, template: str, *names: str) -> None:
        """`template` identifies the kind of message; each `{}` in it takes one of the names."""
        self._add("warning", at, template, names)

    def note(self, at: At, template: str, *names: str) -> None:
        self._add("note", at, template, names)

    def _add(
        self, level: Literal["note", "warning"], at: At, template: str, names: tuple[str, ...]
    ) -> None:
        if template in self.first:
            self.more[template] = self.more.get(template, 0) + 1
            return
        text = template.format(*map(quoted, names))
        self.first[template] = Note(level, f"{self.where(at)}: {text}")

    def notes(self) -> tuple[Note, ...]:
        return tuple(
            note._replace(text=f"{note.text} (and {self.more[kind]:,} more like it)")
            if kind in self.more
            else note
            for kind, note in self.first.items()
        )


class LineMessages(Messages[int]):
    def where(self, at: int) -> str:
        return location(self.source, "line", at)
