"""Printouts read back, in either layout and however a scan or an editor has spaced them."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import TYPE_CHECKING

from lpdeck.solution import INFEASIBLE, OPTIMAL, STATUS, UNBOUNDED
from lpdeck.text.diagnostics import located, refusal
from lpdeck.text.lines import lines_of

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.text.source import Source

DECIMALS = 4
_KEYWORD = re.compile(
    r"I\s*O\s*P\s*T\s*=\s*(?P<iopt>\d{1,5})|OPTIMAL\s*(?P<part>VAL|SOL)\s*=", re.IGNORECASE
)
_NUMBER = re.compile(r"[-+]?(?=\.?\d)\d*(?:\.(\d*))?(?:[ED]([-+]?\d{1,2}))?", re.IGNORECASE)
# Full fields touch: each then ends four digits after its point, or is ten stars.
_FIELD = re.compile(r"\*{1,10}|[-+]?\d{0,309}\.\d{4}|0\.0(?![\d.])")
_AS_PRINTED = re.compile(r"(?:\s*(?:-?\d*\.\d{4}|0\.0(?!\S)|\*{10}))++\s*")
_DATE = re.compile(r"\d+\.\d\d?\.\d\d?")
_MESSAGE = re.compile(r"[01+]?\s*(?:(INFEASIBLE)|UNBOUNDED)\s*SOLUTION\s*", re.IGNORECASE)
# A job's listing may hold the program, whose statements say IOPT= and OPTIMAL VAL= too. It runs
# from a comment or a telling statement to a line that only a printout has.
_PROGRAM = re.compile(
    r"^\s*(?:\d+\s+)?C\s|\b(?:FORMAT|READ|WRITE|IF|(?:SUBROUTINE|CALL|DIMENSION)\s+\w+)\s*\(",
    re.IGNORECASE,
)
_RESULT = re.compile(r"[01+]?\s*(?:IOPT=\s+\d(?!\S)|OPTIMAL\s*VAL\s*=)", re.IGNORECASE)
_CARRIAGE_CONTROL = re.compile(r"[01+](?=\s+[-+]?\d*[.*]|\s*$)")
_MINUS = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014", "-" * 6)


class Printed:
    """One printout. A field of stars is NaN, and a `rounding` is half a unit of the last digit."""

    def __init__(self, iopt: int, line: int) -> None:
        self.iopt, self.line = iopt, line
        self.objective: float | None = None
        self.objective_rounding = 0.0
        self.x: list[float] = []
        self.x_rounding: list[float] = []
        # The counts of values after which came a line that may belong to the listing instead.
        self.possible_ends: set[int] = set()

    def end_at(self, count: int) -> None:
        """Drop what follows `count` values, if the printout may have ended there."""
        if count in self.possible_ends:
            del self.x[count:], self.x_rounding[count:]


def read_printouts(source: Source) -> Iterator[Printed]:
    """Each printout in the source. What else a listing holds, such as page headings, is skipped."""
    reader = _Reader(source.name)
    for text in lines_of(source):
        yield from reader.feed(text)
    if reader.current is None:
        raise refusal(source.name, "holds no printout: no line says IOPT= or OPTIMAL VAL=")
    yield reader.current


class _Reader:
    def __init__(self, name: str) -> None:
        self.name, self.line, self.text = name, 0, ""
        self.current: Printed | None = None
        self.part: str | None = None  # "VAL" or "SOL" while their numbers are due
        self.in_program = False
        # Of the current printout: it has had its message, its OPTIMAL VAL=, text among its values.
        self.has_message = self.has_optimum = self.interrupted = False

    def feed(self, text: str) -> Iterator[Printed]:
        self.line += 1
        self.text = text = unicodedata.normalize("NFKC", text).translate(_MINUS)
        if text.startswith("==> "):
            self.part = None
            return
        if message := _MESSAGE.fullmatch(text):
            yield from self._message(INFEASIBLE if message[1] else UNBOUNDED)
            return
        if _RESULT.match(text):
            self.in_program = False
        elif self.in_program or _PROGRAM.search(text):
            self.in_program, self.part = True, None
            return
        start = 1 if _CARRIAGE_CONTROL.match(text) and self.current else 0
        for keyword in _KEYWORD.finditer(text):
            if text[start : keyword.start()].strip() not in ("0", "1", "+"):
                self._numbers(start, keyword.start())
            start = keyword.end()
            yield from self._keyword(keyword)
        self._numbers(start, len(text))

    def _keyword(self, keyword: re.Match[str]) -> Iterator[Printed]:
        part = keyword["part"] and keyword["part"].upper()
        iopt = int(keyword["iopt"] or OPTIMAL)
        if iopt not in STATUS:
            raise self._fault(keyword.span("iopt"), f"IOPT is {iopt}, but must be 1, 2, 3 or 4")
        # A main program of the user's own may not have printed IOPT.
        if self.current is None or part is None or (part == "VAL" and self.has_optimum):
            yield from self._begin(iopt)
        self.has_optimum |= part == "VAL"
        # Under another verdict, the 1976 program printed whatever its arrays held.
        self.part = part if self.current and self.current.iopt == OPTIMAL else None

    def _message(self, iopt: int) -> Iterator[Printed]:
        if self.current is None or self.current.iopt != iopt or self.has_message:
            yield from self._begin(iopt)
        self.has_message, self.in_program, self.part = True, False, None

    def _begin(self, iopt: int) -> Iterator[Printed]:
        if self.current is not None:
            yield self.current
        self.current = Printed(iopt, self.line)
        self.has_message = self.has_optimum = self.interrupted = False

    def _numbers(self, start: int, end: int) -> None:
        printed = self.current
        if self.part is None or printed is None:
            return
        text = self.text[start:end]
        if not (words := list(re.finditer(r"[^\s,]+", text))):
            return
        fields = [_fields(word[0]) for word in words]
        if self.part == "VAL":
            if len(fields[0]) != 1:
                raise self._not_a_number(words[0], start)
            printed.objective, printed.objective_rounding = fields[0][0]
            self.part = None
        elif self.interrupted and not _AS_PRINTED.fullmatch(text):
            printed.possible_ends.add(len(printed.x))
        elif all(fields):
            # Without a point it may be a row of stars, or a page's number.
            if "." not in text and (len(words) == 1 or "*" in text):
                printed.possible_ends.add(len(printed.x))
            for value, rounding in (field for word in fields for field in word):
                printed.x.append(value)
                printed.x_rounding.append(rounding)
        elif all(field or _is_damaged_number(w[0]) for w, field in zip(words, fields, strict=True)):
            raise self._not_a_number(words[fields.index([])], start)
        else:
            printed.possible_ends.add(len(printed.x))
            self.interrupted = not re.search(r"\bPAGE\b", text, re.IGNORECASE)

    def _not_a_number(self, word: re.Match[str], offset: int) -> Exception:
        span = offset + word.start(), offset + word.end()
        return self._fault(span, f"{word[0][:40]!r} is not a number")

    def _fault(self, span: tuple[int, int], cause: str) -> Exception:
        return located(self.name, "line", self.line, self.text, (span[0] + 1, span[1]), cause)


def _is_damaged_number(word: str) -> bool:
    mostly_digits = 2 * sum(map(str.isdigit, word)) >= len(word) - 1
    return "." in word and mostly_digits and not _DATE.fullmatch(word)


def _fields(word: str) -> list[tuple[float, float]]:
    """The value and rounding of each field in a run of non-blanks; none if it is anything else."""
    if _NUMBER.fullmatch(word):
        return [_field(word)] if len(word) < 200 else []
    parts, end = [], 0
    while part := _FIELD.match(word, end):
        parts.append(part[0])
        end = part.end()
    return list(map(_field, parts)) if end == len(word) else []


def _field(text: str) -> tuple[float, float]:
    number = _NUMBER.fullmatch(text)
    if number is None:
        return math.nan, 0.0
    value = float(text.upper().replace("D", "E"))
    # F10.4 printed four decimals even where the page, or a copy of it, drops their zeros.
    decimals = max(len(number[1] or ""), 0 if number[2] and value else DECIMALS)
    return value, 0.5 * 10.0 ** (int(number[2] or 0) - decimals)
