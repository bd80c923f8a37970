"""The numbers of a printout, with the precision that their FORMAT gave them.

Columns are not relied on, as a scan or an editor changes the spacing. Fields that touch are split
by their digits instead: the FORMAT says how many follow each point and each E.
"""

import math
import re
from collections.abc import Iterator
from functools import cache
from itertools import chain, count, pairwise, repeat

from lpdeck.audit.printout import PrintedNumber, Printout
from lpdeck.text.fortran_format import REAL, TEXT, Field, OutputFormat, parse_format

_REPORT_FIELD = Field("F", 0, 10, 4)
_AS_SHOWN = Field("F", 0, 10, 0)  # adds no decimals to those of a number
_WIDTHS = (10, *range(16, 5, -1))  # of a field of stars, the likeliest first
_NUMBER = re.compile(
    r"""(?P<digits> [-+]? (?=\.?\d) \d* (?: \. (?P<decimals>\d*) )? )
    (?: (?: [ED] | (?(decimals) (?=[-+]\d{3}$) | (?!) ) )  # three digits take the place of the E
        (?P<power> [-+]?\d{1,3} ) )?""",
    re.VERBOSE | re.IGNORECASE,
)


class NumberReader:
    """Reads the values after OPTIMAL SOL=. Without a FORMAT, their digits stand in for one."""

    def __init__(self, solution_format: OutputFormat | None) -> None:
        self.has_format = solution_format is not None
        self._opening = self._repeated = [_REPORT_FIELD]
        self._literals: re.Pattern[str] | None = None
        if solution_format is not None:
            opening, repeated = ([*chain(*part)] for part in parse_format(solution_format.text))
            self._opening = [field for field in opening if field.kind in REAL]
            self._repeated = [field for field in repeated if field.kind in REAL]
            self._literals = _literals(opening)

    def optimum(self, word: str) -> PrintedNumber | None:
        return _parse(word, _REPORT_FIELD if "*" in word else _AS_SHOWN)

    def expect_like(self, line: str) -> None:
        """Without a FORMAT, take the field of this line's last number for that of the next."""
        if not self.has_format:
            words = (word for word in reversed(line.split()) if word != "0.0")
            field = next(filter(None, map(_field_of, words)), None)
            self._opening = self._repeated = [field] if field else self._opening

    def sharpen_zeros(self, printed: Printout) -> None:
        """The report's machine wrote zero as 0.0 in any field, so the others tell its decimals."""
        numbered = [number for pairs in printed.numbered.values() for _, number in pairs]
        optimum = [printed.objective] if printed.objective else []
        others = [one for one in numbered or printed.x if abs(one.value) > 0] or optimum
        finest = min((one.rounding for one in others if abs(one.value) > 0), default=0.0)

        def sharpened(one: PrintedNumber) -> PrintedNumber:
            is_bare = one.value == 0 and one.rounding >= 0.05
            return one._replace(rounding=min(one.rounding, max(finest, 5e-5))) if is_bare else one

        printed.objective = printed.objective and sharpened(printed.objective)
        if not self.has_format:
            printed.x = [*map(sharpened, printed.x)]
            for pairs in printed.numbered.values():
                pairs[:] = [(j, sharpened(number)) for j, number in pairs]

    def without_literals(self, line: str) -> str:
        """The line with blanks in place of the FORMAT's literal text."""
        return self._literals.sub(lambda c: " " * len(c[0]), line) if self._literals else line

    def value(self, word: str, before: int) -> PrintedNumber | None:
        """The one number that `word` is, after `before` values."""
        if self.has_format:
            return _parse(word, self._field(before))
        return _parse(word, self._guess(word) if "*" in word else _AS_SHOWN)

    def values(self, word: str, before: int) -> list[PrintedNumber]:
        """The numbers in `word`, which follows `before` values. Empty if it is not numeric."""
        if "*" not in word and (parsed := self.value(word, before)):
            return [parsed]
        if self.has_format:
            return self.strict_values(word, before)
        # A field that touches the one before it is full, so it does not start with its point.
        return (
            [] if re.search(r"\.\d\d?\.\d\d?$", word) else _split(word, repeat(self._guess(word)))
        )

    def strict_values(self, word: str, before: int) -> list[PrintedNumber]:
        """As `values`, but each must have exactly the digits that its field prints."""
        return _split(word, map(self._field, count(before)))

    def _guess(self, word: str) -> Field:
        """The field that printed `word`. Stars fill theirs, and so show its width."""
        field = _field_of(word) or self._field(0)
        stars = max(map(len, re.findall(r"\*+", word)), default=0)
        return field._replace(width=next((w for w in _WIDTHS if not stars % w), field.width))

    def _field(self, before: int) -> Field:
        if before < len(self._opening):
            return self._opening[before]
        return self._repeated[(before - len(self._opening)) % len(self._repeated)]


def _field_of(word: str) -> Field | None:
    """A field that prints as the last number in `word`. None if it has only stars."""
    if not word.strip("*"):
        return None
    last = re.search(r"(?i)(?:\.(\d*)([ED][-+]?\d+)?)?\**$", word)
    assert last is not None
    return _REPORT_FIELD._replace(kind="E" if last[2] else "F", decimals=len(last[1] or ""))


def _split(word: str, fields: Iterator[Field]) -> list[PrintedNumber]:
    """The numbers of fields that touch, or none if `word` is not made of such fields."""
    numbers: list[PrintedNumber] = []
    end = 0
    while end < len(word):
        part = _pattern(field := next(fields)).match(word, end)
        if part is None or (parsed := _parse(part[0], field)) is None:
            return []
        numbers.append(parsed)
        end = part.end()
    return numbers


def _literals(fields: list[Field]) -> re.Pattern[str] | None:
    """A pattern for the FORMAT's literals. One that looks numeric must stand between blanks."""
    texts = {field.text.strip() for field in fields if field.kind == TEXT} - {""}
    patterns = []
    for control, field in pairwise(fields):
        # A carriage control may touch a full field, which then seems to have a digit too many.
        if control.text in ("0", "1", "+") and not control.first and field.kind in REAL:
            digits = max(field.width - field.decimals - 1, 1)
            patterns.append(rf"^[{control.text}](?=[-+*]|\d{{{digits}}}\.)")
    for text in sorted(texts, key=len, reverse=True):
        words = r"\s*".join(map(re.escape, text.split()))
        patterns.append(words if text.strip("0123456789+-.*ED") else rf"(?<!\S){words}(?!\S)")
    return re.compile("|".join(patterns)) if patterns else None


@cache
def _pattern(field: Field) -> re.Pattern[str]:
    """A pattern for what the field may print. The report's machine wrote zero as 0.0."""
    if field.kind == "F":
        number = rf"\d{{0,309}}\.\d{{{field.decimals}}}"
    else:
        number = rf"\d{{0,3}}\.\d*(?:[ED][-+]\d{{{field.exponent or 2}}}|[-+]\d{{3}})"
        number += r"|\d{0,99}\.\d*$" * (field.kind == "G")
    return re.compile(rf"\*{{1,{field.width}}}|[-+]?(?=\.?\d)(?:{number})|0\.0(?![\d.])")


def _parse(text: str, field: Field) -> PrintedNumber | None:
    scale = field.scale if field.kind == "F" else 0  # elsewhere the exponent makes up for it
    if not text.strip("*"):
        return _stars(field, scale)
    if (number := _NUMBER.fullmatch(text)) is None:
        return None
    power = int(number["power"] or 0) - scale
    value = float(f"{number['digits']}e{power}")
    decimals = len(number["decimals"] or "")
    # F printed all its decimals, even where the page or a copy of it drops their zeros.
    if not value or (field.kind == "F" and not number["power"]):
        decimals = max(decimals, field.decimals)
    rounding = 0.5 * _ten_to(power - decimals)
    return PrintedNumber(value, rounding) if math.isfinite(value + rounding) else None


def _stars(field: Field, scale: int) -> PrintedNumber:
    if field.kind != "F":  # with an exponent, its size is not what kept a value out
        return PrintedNumber(math.nan, 0.0, 0.0, 0.0)
    places, half = field.width - field.decimals - 1 - scale, 0.5 * _ten_to(-field.decimals - scale)
    least, most = min(half - _ten_to(places - 1), 0.0), _ten_to(places) - half
    return PrintedNumber(math.nan, 0.0, least, most)


def _ten_to(power: int) -> float:
    """Infinite or zero where `**` would raise."""
    return float(f"1e{power}")
