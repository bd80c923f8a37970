"""Where one deck ends and the next begins: titles, headers, surplus cards and lost places."""

from __future__ import annotations

import re
from itertools import takewhile
from typing import TYPE_CHECKING, NamedTuple

from lpdeck.formats.deck.findings import FATAL, MISALIGNED
from lpdeck.formats.deck.terms import HEADER_LIKE, Position, Reading
from lpdeck.text.diagnostics import printable

if TYPE_CHECKING:
    from lpdeck.formats.deck.scanner import Scanner
    from lpdeck.formats.deck.tape import Tape

_SEPARATORS = str.maketrans(',;"', "   ")
_NUMERALS = "0123456789+-.*EeDdOoIl"  # with what is mistaken for 0 and 1
_NO_VARIABLE_CARD = ("too_few_values", "too_many_values", "bad_ixtype", "not_an_integer")
_CONFIRMING_CARDS = 20
_CONFIRMING_READINGS = (
    Reading("drop", free=True),
    Reading("drop", free=True, decimal_comma=True),
    Reading("drop", free=True, tab_cells=True),
    Reading("drop", free=True, decimal_comma=True, tab_cells=True),
    Reading("drop"),
)


class Gap(NamedTuple):
    """The place before a deck's titles, or before the end."""

    position: Position
    end: Position  # the header, or where the search ended
    cards: int  # not blank, passed on the way there
    reached: str  # "header", "end", or "stopped" where the search was cut off


def is_title(text: str) -> bool:
    """Whether a card is words. One of numbers, however damaged, must never pass for a title.

    Values come before any word, and a title starts with one number at most. So a card is data if
    it has two numbers before its first word without a digit, or has nothing but one. Only three
    words are looked at, and a number with a point that is set off as in a field counts twice.
    """
    words = _words(text)[:3]
    punched = re.search(r"\d\.|\.\d", text) is not None
    leading = takewhile(lambda word: _is_numeral(word, punched) or re.search(r"\d", word), words)
    numbers = [_is_numeral(word, punched) for word in leading]
    in_field = numbers[:1] == [True] and text[0] == " " and "." in words[0]
    return sum(numbers) + in_field < min(2, len(words))


def _words(text: str) -> list[str]:
    return text[:72].translate(_SEPARATORS).split()


def _is_numeral(word: str, punched: bool = False) -> bool:
    """On a card that is `punched` with points, a bare point and a field of stars are numbers."""
    if punched and re.fullmatch(r"[-+]?\.|\*{5,}", word):
        return True
    if word.lower().lstrip("+-") in ("nan", "inf", "infinity", "o", "o.", "l", "l."):
        return True
    if word[0] in "EeDd":
        return False
    is_date = re.fullmatch(r"\d{1,4}-\d\d?-\d{1,4}", word)
    return not word.strip(_NUMERALS) and any(map(str.isdigit, word)) and not is_date


def title_of(text: str) -> str:
    """A title card without its sequence number, or a spreadsheet's quotes and empty cells."""
    words, _, last = text.rstrip().rpartition("  ")
    if words.strip() and len(text.encode()) > 72 and len(last) <= 8 and last[-1].isdigit():
        text = words
    text = text.strip().strip(",; \t")
    if len(text) > 1 and text[0] == text[-1] == '"':
        text = text[1:-1].replace('""', '"')
    return printable(text.replace("\t", " ").replace("\u00a0", " ").strip())


def is_damaged_header(text: str) -> bool:
    """Whether a card that is no valid header has the look of one: two counts and a small EPS."""
    words = text[:72].replace(";", " ").replace(",", " ").split()
    try:
        return "." not in words[0] + words[1] and 0 < abs(float(words[2])) < 0.1
    except (IndexError, ValueError):
        return False


def after(tape: Tape, position: Position) -> Position:
    """The position of the next card."""
    run = tape.run(position.run)
    offset = run.index(b"\n", position.offset) + 1
    if offset == len(run):
        return Position(position.run + 1, 0, position.card + 1)
    return Position(position.run, offset, position.card + 1)


def sequel(tape: Tape, scanner: Scanner, end: Position, patience: float) -> str:
    """Whether a deck can end here: `surely`, `perhaps`, or `no` if a surplus card follows."""
    following = scanner.next_card(end, True, patience)
    text = tape.text(following)
    if text is None:
        return "surely"
    grade = scanner.header_at(following)
    if grade in HEADER_LIKE:
        return "surely"
    if grade == "none" and is_title(text):
        if not _is_numeral(_words(text)[0]):
            return "surely"
        # `1976 BUDGET` could as well be a value and a remark.
        header = scanner.next_card(after(tape, following), True)
        return "surely" if scanner.header_at(header) in HEADER_LIKE else "perhaps"
    return "perhaps" if grade == "possible" or is_damaged_header(text) else "no"


def next_gap(
    scanner: Scanner, start: Position, *, fixed: bool, due: int = 0, last_card: int = -1
) -> Gap:
    """Where the next deck certainly starts. Only the first `due` cards are waited for."""
    cards = 0
    while True:
        why, header, gap, passed = scanner.seek_header(start, fixed, due - cards, last_card)
        cards += passed
        if why in ("end", "stopped"):
            return Gap(gap, header, cards, why)
        if why == "certain" or is_confirmed(scanner, header):
            return Gap(gap, header, cards, "header")
        start = scanner.scan(header, Reading(), "", header.card, False).end
        cards += 1


def is_confirmed(scanner: Scanner, header: Position) -> bool:
    """Two or three values could be a row or a column, unless variable cards follow."""
    for reading in _CONFIRMING_READINGS:
        shape = scanner.scan(header, reading, "", header.card, False).shape
        if shape:
            last = header.card + min(shape[1] + shape[0], _CONFIRMING_CARDS)
            attempt = scanner.scan(header, reading, "", last, False)
            against = _NO_VARIABLE_CARD if reading.free else FATAL | MISALIGNED
            if attempt.end.card > last and not attempt.first(*against):
                return True
    return False
