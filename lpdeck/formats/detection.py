"""Tells decks, MPS and LP files apart by their first lines."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.text.source import Source

_MAX_LINES = 60  # not counting comments
_MAX_BYTES = 1 << 22
_PACKED_COUNTS = 8  # after NAME in Netlib's compressed form, which the MPS reader refuses by name
_SENSES = {"max", "maximize", "maximise", "maximum", "min", "minimize", "minimise", "minimum"}
_LP_SECTIONS = {"subject", "such", "st", "st.", "s.t.", "bounds", "end"}
_MPS_OPENINGS = {"name", "objsense", "objsence", "objname"}


def format_in(source: Source) -> str:
    """`deck`, `mps` or `lp`. Nothing is consumed, and nothing past a deck's header awaited."""
    taken: list[bytes] = []
    found = _told_by(_first_lines(source, taken))
    for run in reversed(taken):
        source.unread(run)
    return found


def _first_lines(source: Source, taken: list[bytes]) -> Iterator[str]:
    size = count = 0
    while size < _MAX_BYTES and (run := source.read()):
        taken.append(run)
        size += len(run)
        start = 0
        while (end := run.find(b"\n", start)) >= 0:
            line = run[start : min(end, start + 200)].decode(errors="replace").strip()
            start = end + 1
            if line and not line.startswith(("*", "#", "//", "/*")):
                yield line
                count += not line.startswith("\\")
                if count == _MAX_LINES:
                    return


def _told_by(lines: Iterator[str]) -> str:
    """A deck's title may start like the other formats, so their openings are only hints."""
    hint = found = None
    for line in lines:
        words = line.lower().translate({ord(c): " " for c in ',;:"'}).split() or [""]
        if found:
            return "deck" if _like_header(words) and not {*line} & {*":<=>"} else found
        if line.lower() == "rows" or (hint == "mps" and words[0] in ("rows", "columns", "endata")):
            found = "mps"
        elif words[0] in _LP_SECTIONS and hint == "lp":
            found = "lp"
        elif hint == "mps" and len(words) == _PACKED_COUNTS and all(map(str.isdigit, words)):
            return "mps"
        elif words[0][:1].isdigit() and (hint is None or _like_header(words)):
            return "deck"
        elif hint is None and words[0] in _MPS_OPENINGS:
            hint = "mps"
        elif hint is None and (words[0] in _SENSES or line.startswith("\\")):
            hint = "lp"
    return found or hint or "deck"


def _like_header(words: list[str]) -> bool:
    """Two counts, which touch where they are filled out with zeros."""
    if words[0].startswith("0") and len(words[0]) >= 10 and words[0][:10].isdigit():
        return True
    return words[0].isdigit() and len(words) > 1 and words[1][0].isdigit()
