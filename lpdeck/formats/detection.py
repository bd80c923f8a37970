"""Tells decks, MPS files, LP files and sheets apart by their first lines."""

import re
from collections.abc import Iterator
from itertools import tee

from lpdeck.text.source import Source

_MAX_LINES = 60  # not counting comments
_MAX_TITLES = 200  # as many as the deck reader takes
_MAX_WIDTH = 200  # of a line's words
_MAX_BYTES = 1 << 22
_PACKED_COUNTS = 8  # after NAME in Netlib's compressed form, which the MPS reader refuses by name
_SENSES = {"max", "maximize", "maximise", "maximum", "min", "minimize", "minimise", "minimum"}
_LP_SECTIONS = {"subject", "such", "st", "st.", "s.t.", "bounds", "end"}
_MPS_OPENINGS = {"name", "objsense", "objsence", "objname"}
_AFTER_ROWS = {"n", "l", "g", "e", "columns"}
_LP_SOLVE_ROW = r"[<=>][^;<=>]*\w\.?\s*;\s*($|//|/\*)"
# A line without one of these is no objective or constraint.
_ROW_MARKERS = ("max", "min", *"<=>\u2264\u2265\u2266\u2267")
_COMMENT_MARKS = tuple("Cc!%$@\u00a5")  # of a deck, but a sheet's row may start so too
_BLANKED = str.maketrans(',;:"', "    ")
_NUMBER = r"[-+.]*\d[-+.\de]*"
# Two numbers, or two counts that touch. NCONS is never empty, but a sheet's corner often is.
_HEADER = re.compile(rf'(?i)[\s"]*({_NUMBER}[\s,;"]+[-+.]*\d|\d{{6,}}\s*($|[,;]))')
_WITH_EPS = re.compile(r'[\s"]*(\d+[\s,;"]+){2}\d*[.,]\d')
_CARD = re.compile(r'[\s,;"]*[-+.]*\d')


def format_in(source: Source, own_formats: bool = False) -> str:
    """`deck`, `mps`, `lp` or `sheet`. It consumes nothing, and needs at most two cards of a deck.

    With the user's own FORMATs a card may look like anything, so no sheet is looked for.
    """
    if source.is_archive():
        return "sheet"
    taken: list[bytes] = []
    lines, again = tee(_first_lines(source, taken))
    found = (None if own_formats else _format_by_body(lines)) or _format_by_opening(again)
    for block in reversed(taken):
        source.unread(block)
    return found


def _first_lines(source: Source, taken: list[bytes]) -> Iterator[str]:
    size = 0
    while size < _MAX_BYTES and (block := source.read()):
        taken.append(block)
        size += len(block)
        start = 0
        while (end := block.find(b"\n", start)) >= 0:
            line = block[start:end].decode(errors="replace").rstrip()
            start = end + 1
            if line.lstrip().strip(",;") and not line.lstrip().startswith(("*", "#", "//", "/*")):
                yield line


def _format_by_body(lines: Iterator[str]) -> str | None:
    """The format that a line after the opening reveals, or None.

    Sheets and lp_solve's files may open as a deck does, so only one of their rows reveals them. But
    a title or a comment may look like such a row, so it counts only if no deck or MPS file starts
    later.
    """
    shown = None
    has_sense = False
    above, count = "", 0
    for k, line in enumerate(line for line in lines if not line.lstrip().startswith("\\")):
        word = _words(line)[0]
        if header := _header_of(above, line):
            # Without EPS, its numbers may as well be part of an LP or MPS file.
            return "deck" if _WITH_EPS.match(header) else None
        if _starts_mps(above, word):
            return None
        if not shown:
            is_lp = has_sense and word in _LP_SECTIONS
            shown = "lp" if is_lp else _row_of(line.strip(), first=not k)
            has_sense = has_sense or word in _SENSES
        if not line.lstrip(' \t,;"').startswith(_COMMENT_MARKS):
            above, count = line, count + 1
            if count > _MAX_TITLES + 1:
                break
    return shown


def _header_of(above: str, line: str) -> str | None:
    """Whichever line is a deck's header. One in cells needs a card below it to confirm it."""
    fields = _WITH_EPS.match(line)
    if _HEADER.match(line) and not _has_cells(fields[0] if fields else line):
        return line
    if not (_HEADER.match(above) and _CARD.match(line)):
        return None
    if not (_has_row_marker(above) or _has_row_marker(line)):
        return above
    from lpdeck.formats.sheet.detection import are_rows

    return None if are_rows(above, line) else above


def _starts_mps(above: str, word: str) -> bool:
    return word in _AFTER_ROWS and _words(above)[0] == "rows" and not _has_cells(above)


def _row_of(line: str, first: bool) -> str | None:
    """The format whose row a line looks like."""
    if not (_has_cells(line) and _has_row_marker(line)):
        return None
    from lpdeck.formats.sheet.detection import shows_sheet

    if shows_sheet(line, first):
        return "sheet"
    return "lp" if re.search(_LP_SOLVE_ROW, line) else None


def _has_cells(line: str) -> bool:
    return any(map(line.lstrip().__contains__, ",;\t"))


def _has_row_marker(line: str) -> bool:
    return any(map(line.lower().__contains__, _ROW_MARKERS))


def _words(line: str) -> list[str]:
    return line[:_MAX_WIDTH].lower().translate(_BLANKED).split() or [""]


def _format_by_opening(lines: Iterator[str]) -> str:
    """The format by its first keywords. They are only hints, as a deck's title may have them."""
    hint = found = None
    count = 0
    for whole in lines:
        line = whole[:_MAX_WIDTH].strip()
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
        elif hint is None and (line[:1] == "\\" or (words[0] in _SENSES and line[0] not in ",;")):
            hint = "lp"
        count += not line.startswith("\\")
        if count == _MAX_LINES:
            break
    return found or hint or "deck"


def _like_header(words: list[str]) -> bool:
    """Two counts, which touch where they are filled out with zeros."""
    if words[0].startswith("0") and len(words[0]) >= 10 and words[0][:10].isdigit():
        return True
    return words[0].isdigit() and len(words) > 1 and words[1][0].isdigit()
