"""Tells decks, MPS files, LP files and sheets apart by their first lines."""

from __future__ import annotations

import re
from itertools import tee
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.text.source import Source

_MAX_LINES = 60  # not counting comments
_MAX_WIDTH = 1000
_MAX_BYTES = 1 << 22
_PACKED_COUNTS = 8  # after NAME in Netlib's compressed form, which the MPS reader refuses by name
_SENSES = {"max", "maximize", "maximise", "maximum", "min", "minimize", "minimise", "minimum"}
_LP_SECTIONS = {"subject", "such", "st", "st.", "s.t.", "bounds", "end"}
_MPS_OPENINGS = {"name", "objsense", "objsence", "objname"}
_LP_SOLVE_ROW = r"[<=>][^;<=>]*\w\.?\s*;\s*($|//|/\*)"
_DATE = r"(\d{4}|\d\d?([-./]\d\d?)?[-./]\d{2,4}|\d{4}([-./]\d\d?){1,2})[,;\t]*"  # a sheet's title
_RELATIONS = "<=>\u2264\u2265\u2266\u2267"
_SHEET_SIGNS = ("max", "min", *_RELATIONS)  # a line without any is not worth a closer look


def format_in(source: Source) -> str:
    """`deck`, `mps`, `lp` or `sheet`. Nothing is consumed, and no deck's third card awaited."""
    if source.is_archive():
        return "sheet"
    taken: list[bytes] = []
    lines, again = tee(_first_lines(source, taken))
    found = _shown_by(lines) or _told_by(again)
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
            line = run[start : min(end, start + _MAX_WIDTH)].decode(errors="replace").strip()
            start = end + 1
            if line.strip(",;") and not line.startswith(("*", "#", "//", "/*")):
                yield line
                count += not line.startswith("\\")
                if count == _MAX_LINES:
                    return


def _shown_by(lines: Iterator[str]) -> str | None:
    """Sheets, and lp_solve's files that the LP reader refuses, may open as a deck does.

    So a later line has to show them, unless that is a deck's title, such as `Max, 1976`.
    """
    numeric = 0
    has_sense = False
    above = ""
    for count, line in enumerate(line for line in lines if not line.startswith("\\")):
        separated = {*line} & {*",;\t"}
        word = _words(line)[0]
        if (word == "rows" and not separated) or (word in _LP_SECTIONS and has_sense):
            break
        has_sense = has_sense or word in _SENSES
        if separated and any(sign in line.lower() for sign in _SHEET_SIGNS):
            from lpdeck.formats.sheet.detection import shows_sheet

            if shows_sheet(line, first=not count):
                if any(line.count(mark) == above.count(mark) > 2 for mark in ",;"):
                    return "sheet"  # a spreadsheet fills its rows out to one length
                return None if _is_numeric(next(lines, "")) else "sheet"
            if re.search(_LP_SOLVE_ROW, line):
                return None if _is_numeric(next(lines, "")) else "lp"
        if _is_numeric(line) and (count or not re.fullmatch(_DATE, line)):
            numeric += 1
            if numeric == 2 or not separated:
                break
        above = line
    return None


def _is_numeric(line: str) -> bool:
    """Whether a line starts as a deck's cards do, and has no relation."""
    starts = (word.lstrip("+-.")[:1] for word in _words(line)[:2])
    return all(map(str.isdigit, starts)) and not {*line} & {*_RELATIONS}


def _words(line: str) -> list[str]:
    return line.lower().translate({ord(c): " " for c in ',;:"'}).split() or [""]


def _told_by(lines: Iterator[str]) -> str:
    """A deck's title may start like the other formats, so their openings are only hints."""
    hint = found = None
    for line in lines:
        words = _words(line)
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
        elif hint is None and (line[0] == "\\" or (words[0] in _SENSES and line[0] not in ",;")):
            hint = "lp"
    return found or hint or "deck"


def _like_header(words: list[str]) -> bool:
    """Two counts, which touch where they are filled out with zeros."""
    if words[0].startswith("0") and len(words[0]) >= 10 and words[0][:10].isdigit():
        return True
    return words[0].isdigit() and len(words) > 1 and words[1][0].isdigit()
