"""Printouts read back, in either layout and however a scan or an editor has spaced them."""

from __future__ import annotations

import math
import re
import unicodedata
from typing import TYPE_CHECKING

from lpdeck.formats.diagnostics import located, refusal
from lpdeck.solution import OPTIMAL, STATUS

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.formats.source import Source

DECIMALS = 4
_KEYWORD = re.compile(
    r"I\s*O\s*P\s*T\s*=\s*(?P<iopt>\d{1,5})|OPTIMAL\s*(?P<part>VAL|SOL)\s*=", re.IGNORECASE
)
_NUMBER = re.compile(r"[-+]?(?=\.?\d)\d*(?:\.(\d*))?(?:[ED]([-+]?\d{1,2}))?", re.IGNORECASE)
# Full fields touch: each then ends four digits after its point, or is ten stars.
_FIELD = re.compile(r"\*{1,10}|[-+]?\d{0,309}\.\d{4}|0\.0(?![\d.])")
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


def read_printouts(source: Source) -> Iterator[Printed]:
    """Each printout in the source. What else a listing holds, such as page headings, is skipped."""
    reader = _Reader(source.name)
    while run := source.read():
        for text in run.decode(errors="replace").split("\n")[:-1]:
            yield from reader.feed(text)
    if reader.current is None:
        raise refusal(source.name, "holds no printout: no line says IOPT= or OPTIMAL VAL=")
    yield reader.current


class _Reader:
    def __init__(self, name: str) -> None:
        self.name, self.line, self.text = name, 0, ""
        self.current: Printed | None = None
        self.part: str | None = None  # "VAL" or "SOL" while their numbers are due

    def feed(self, text: str) -> Iterator[Printed]:
        self.line += 1
        self.text = text = unicodedata.normalize("NFKC", text).translate(_MINUS)
        if text.startswith("==> "):
            self.part = None
            return
        start = 1 if _CARRIAGE_CONTROL.match(text) and self.current else 0
        for keyword in _KEYWORD.finditer(text):
            if text[start : keyword.start()].strip() not in ("0", "1", "+"):
                self._numbers(start, keyword.start())
            start = keyword.end()
            yield from self._keyword(keyword)
        self._numbers(start, len(text))

    def _keyword(self, keyword: re.Match[str]) -> Iterator[Printed]:
        self.part = keyword["part"] and keyword["part"].upper()
        iopt = int(keyword["iopt"] or OPTIMAL)
        if iopt not in STATUS:
            raise self._fault(keyword.span("iopt"), f"IOPT is {iopt}, but must be 1, 2, 3 or 4")
        current = self.current
        # A main program of the user's own may not have printed IOPT.
        again = self.part == "VAL" and current is not None and current.objective is not None
        if current is None or self.part is None or again:
            if current is not None:
                yield current
            self.current = Printed(iopt, self.line)

    def _numbers(self, start: int, end: int) -> None:
        printed = self.current
        if self.part is None or printed is None:
            return
        words = list(re.finditer(r"[^\s,]+", self.text[start:end]))
        fields = [_fields(word[0]) for word in words]
        if self.part == "VAL":
            if words and (not fields[0] or len(fields[0]) > 1):
                raise self._not_a_number(words[0], start)
            if words:
                printed.objective, printed.objective_rounding = fields[0][0]
                self.part = None
        elif all(fields):
            for value, rounding in (field for word in fields for field in word):
                printed.x.append(value)
                printed.x_rounding.append(rounding)
        elif all(field or _is_damaged_number(w[0]) for w, field in zip(words, fields, strict=True)):
            raise self._not_a_number(words[fields.index([])], start)
        elif not re.search(r"\bPAGE\b", self.text, re.IGNORECASE):
            self.part = None

    def _not_a_number(self, word: re.Match[str], offset: int) -> Exception:
        span = offset + word.start(), offset + word.end()
        return self._fault(span, f"{word[0][:40]!r} is not a number")

    def _fault(self, span: tuple[int, int], cause: str) -> Exception:
        return located(self.name, "line", self.line, self.text, (span[0] + 1, span[1]), cause)


def _is_damaged_number(word: str) -> bool:
    return "." in word and 2 * sum(map(str.isdigit, word)) >= len(word) - 1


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
