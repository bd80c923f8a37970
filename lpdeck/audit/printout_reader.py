"""Printouts read back, in either layout and however a scan or an editor has spaced them."""

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import chain, dropwhile

from lpdeck.audit.number_reader import NumberReader
from lpdeck.audit.numbering import indexed, is_solution, labelled
from lpdeck.audit.printout import PrintedNumber, Printout
from lpdeck.solution import INFEASIBLE, OPTIMAL, STATUS, UNBOUNDED
from lpdeck.text.diagnostics import error_at, file_error
from lpdeck.text.fortran_format import OutputFormat
from lpdeck.text.lines import lines_of
from lpdeck.text.source import Source

_KEYWORD = re.compile(
    r"I\s*O\s*P\s*T \s*=\s* (?P<iopt>\d{1,5}) | OPTIMAL\s* (?P<part>VAL|SOL) (?:UE|UTION)? \s*=",
    re.VERBOSE | re.IGNORECASE,
)
# What announces the values where OPTIMAL SOL= does not, as in `J  X(J)`. Here and below, a word
# may touch the digit that is its line's carriage control.
_HEADING = re.compile(r"(?i)[01+]?\D*?(?<![A-Z])(X|XSOLUT|VARIABLES?|SOLUTION)\b(?!.*\d\.)")
_UNSIGNED_POWER = re.compile(r"(?<=\d[ED]) (?=\d\d(?![\d.]))")  # as in IBM's 0.1441E 02
_PAGE = re.compile(r"(?<![A-Z])PAGE\b", re.IGNORECASE)
_DATE = re.compile(r"\d+\.\d\d?\.\d\d?")
_MESSAGE = re.compile(r"[01+]?\s*(?:(INFEASIBLE)|UNBOUNDED)\s*SOLUTION\s*", re.IGNORECASE)
# A job's listing may hold the program, whose statements say IOPT= and OPTIMAL VAL= too. It runs
# from a comment or a Fortran statement to a line that only a printout has.
_PROGRAM = re.compile(
    r"""^\s* (?:\d+\s+)? C\s  # a comment, perhaps after the listing's line number
    | \b (?: FORMAT | READ | WRITE | IF | (?:SUBROUTINE|CALL|DIMENSION)\s+\w+ ) \s*\(""",
    re.VERBOSE | re.IGNORECASE,
)
_RESULT = re.compile(r"[01+]?\s*(?:IOPT=\s+\d(?!\S)|OPTIMAL\s*VAL\s*=)", re.IGNORECASE)
_CARRIAGE_CONTROL = re.compile(r"[01+](?=\s+[-+]?\d*[.*]|\s*$)")
_MINUS = str.maketrans("\u2212\u2010\u2011\u2012\u2013\u2014", "-" * 6)


def read_printouts(
    source: Source, solution_format: OutputFormat | None = None
) -> Iterator[Printout]:
    """Each printout in the source. What else a listing holds, such as page headings, is skipped."""
    lines = dropwhile(lambda line: not line[1].strip(), enumerate(lines_of(source), 1))
    first = next(lines, (1, ""))
    if re.match(r'\s*\{\s*("|$)', first[1]):
        from lpdeck.audit.result_reader import read_results

        yield from read_results(chain([first], lines), source.name)
        return
    reader = _Reader(source.name, NumberReader(solution_format))
    for line, text in chain([first], lines):
        yield from reader.feed(line, text)
    if reader.current is None:
        raise file_error(source.name, "holds no printout: no line says IOPT= or OPTIMAL VAL=")
    yield from reader.finish()


class _Reader:
    def __init__(self, name: str, reader: NumberReader) -> None:
        self.name, self.reader, self.line, self.text = name, reader, 0, ""
        self.current: Printout | None = None
        self.part: str | None = None  # "VAL" or "SOL" while their numbers are due
        self.in_program = False
        self.labels_due = False  # from a verdict of optimal to the first values without numbers
        self.headings: set[str] = set()  # the text above the values, which a new page may repeat
        self.index_ended = False  # text has come between the lines of an index column
        # Whether the current printout has had its message, OPTIMAL VAL=, or text among its values.
        self.has_message = self.has_optimum = self.interrupted = False

    def feed(self, line: int, text: str) -> Iterator[Printout]:
        self.line = line
        self.text = text = unicodedata.normalize("NFKC", text).translate(_MINUS)
        text = _UNSIGNED_POWER.sub("+", text)
        if text.startswith("==> "):
            self.part, self.labels_due = None, False
            return
        if message := _MESSAGE.fullmatch(text):
            yield from self._message(INFEASIBLE if message[1] else UNBOUNDED)
            return
        if self.part == "SOL" and not _KEYWORD.search(text):
            text = self.reader.without_literals(text)
        if _RESULT.match(text):
            self.in_program = False
        elif self.in_program or _PROGRAM.search(text):
            self.in_program, self.part, self.labels_due = True, None, False
            return
        start = 1 if _CARRIAGE_CONTROL.match(text) and self.current else 0
        for keyword in _KEYWORD.finditer(text):
            if text[start : keyword.start()].strip() not in ("0", "1", "+"):
                self._numbers(text[start : keyword.start()], start)
            start = keyword.end()
            yield from self._keyword(keyword)
        self._numbers(text[start:], start)

    def _keyword(self, keyword: re.Match[str]) -> Iterator[Printout]:
        part = keyword["part"] and keyword["part"].upper()
        iopt = int(keyword["iopt"] or OPTIMAL)
        if iopt not in STATUS:
            raise self._error(keyword.span("iopt"), f"IOPT is {iopt}, but must be 1, 2, 3 or 4")
        # A main program of the user's own may not have printed IOPT.
        if self.current is None or part is None or (part == "VAL" and self.has_optimum):
            yield from self._begin(iopt)
        self.has_optimum |= part == "VAL"
        # Under another verdict, the 1976 program printed whatever its arrays held.
        self.part = part if self.current and self.current.iopt == OPTIMAL else None

    def _message(self, iopt: int) -> Iterator[Printout]:
        if self.current is None or self.current.iopt != iopt or self.has_message:
            yield from self._begin(iopt)
        self.has_message, self.in_program, self.part = True, False, None

    def finish(self) -> Iterator[Printout]:
        if self.current is not None:
            self.reader.sharpen_zeros(self.current)
            yield self.current

    def _begin(self, iopt: int) -> Iterator[Printout]:
        yield from self.finish()
        self.current = Printout(iopt, self.line)
        self.has_message = self.has_optimum = self.interrupted = self.index_ended = False
        self.labels_due, self.headings = iopt == OPTIMAL, set()

    def _numbers(self, text: str, start: int) -> None:
        printed = self.current
        if printed is None or not (words := list(re.finditer(r"[^\s,]+", text))):
            return
        if self.part == "VAL":
            printed.objective, self.part = self.reader.optimum(words[0][0]), None
            if printed.objective is None:
                raise self._not_a_number(words[0], start)
            self.reader.expect_like(words[0][0])
        elif self.labels_due and self._labelled(printed, text, start):
            pass
        elif self.part == "SOL":
            self._values(printed, text, words, start)
        elif self.labels_due and self.has_optimum:
            if not self.headings and not printed.numbered and indexed(text):
                self.part = "SOL"
                self._values(printed, text, words, start)
            else:
                self.part = "SOL" if _HEADING.match(text) else None
                self.headings.add(text.strip())

    def _labelled(self, printed: Printout, text: str, start: int) -> bool:
        """Take the values of a line such as `X(  1)=  14.41`, and say whether it had any."""
        found = False
        for name, index, word in labelled(text):
            number = self.reader.value(word[0], 0)
            if number is None and is_solution(name) and _is_damaged_number(word[0]):
                raise self._not_a_number(word, start)
            if number is not None and (is_solution(name) or self.part == "SOL"):
                printed.numbered.setdefault(name, []).append((index, number))
                self.reader.expect_like(word[0])
                found = True
        return found

    def _indexed(self, printed: Printout, text: str, start: int) -> bool:
        """Note the values of an index column, and say whether the line was part of one."""
        # What was cut off as a carriage control may be the index 1.
        words = indexed(text) or (indexed(self.text) if start and self.text[0] == "1" else [])
        pairs = [(j, number) for j, word in words if (number := self.reader.value(word, 0))]
        if not pairs or len(pairs) < len(words) or not self.labels_due:
            return False
        column = printed.numbered.setdefault("", [])
        # After text may come another table, as of the rows, which numbers its lines afresh.
        if not self.index_ended or pairs[0][0] == max(j for j, _ in column) + 1:
            column += pairs
            self.index_ended = False
        return True

    def _values(self, printed: Printout, text: str, words: list[re.Match[str]], start: int) -> None:
        """Take a line's numbers as values. Whether they alternate with indices is decided later."""
        count, is_indexed = len(printed.x), self._indexed(printed, text, start)
        fields = _read_words(self.reader.values, words, count)
        if all(fields) and "." in text and not (is_indexed or self.interrupted):
            printed.numbered.pop("", None)
            self.labels_due = False
        if self.interrupted and not all(_read_words(self.reader.strict_values, words, count)):
            printed.possible_ends.add(count)
        elif all(fields):
            # Without a point it may be a row of stars, or a page's number.
            if "." not in text and (len(words) == 1 or "*" in text):
                printed.possible_ends.add(count)
            else:
                self.reader.expect_like(text)
            printed.x += chain(*fields)
        elif all(field or _is_damaged_number(w[0]) for w, field in zip(words, fields, strict=True)):
            raise self._not_a_number(words[fields.index([])], start)
        elif printed.x or printed.numbered:
            printed.possible_ends.add(count)
            self.interrupted = not _PAGE.search(text)
        if not (is_indexed or all(fields)):
            if "" not in printed.numbered:
                self.headings.add(text.strip())
            elif text.strip() not in self.headings and not _PAGE.search(text):
                self.index_ended = True

    def _not_a_number(self, word: re.Match[str], offset: int) -> Exception:
        span = offset + word.start(), offset + word.end()
        return self._error(span, f"{word[0][:40]!r} is not a number")

    def _error(self, span: tuple[int, int], cause: str) -> Exception:
        return error_at(self.name, "line", self.line, self.text, (span[0] + 1, span[1]), cause)


def _is_damaged_number(word: str) -> bool:
    mostly_digits = 2 * sum(map(str.isdigit, word)) >= len(word) - 1
    return "." in word and mostly_digits and not _DATE.fullmatch(word)


def _read_words(
    read: Callable[[str, int], list[PrintedNumber]], words: list[re.Match[str]], before: int
) -> list[list[PrintedNumber]]:
    """The numbers in each word of a line that follows `before` values."""
    numbers = []
    for word in words:
        numbers.append(read(word[0], before))
        before += len(numbers[-1])
    return numbers
