"""A source as lines of text, for the readers that need no scanner."""

from collections.abc import Iterator

from lpdeck.errors import InputError
from lpdeck.text.diagnostics import error_at
from lpdeck.text.source import Source


def lines_of(source: Source) -> Iterator[str]:
    while block := source.read():
        yield from block[:-1].decode(errors="replace").split("\n")


def cut_short(source: str, line: int, closing: str) -> InputError:
    """The error for a file that ends, after `line`, without its closing word."""
    hint = f"it may have been cut short; if it is whole, add a last line {closing}"
    return error_at(source, "line", max(line, 1), "", None, f"the file ends before {closing}", hint)
