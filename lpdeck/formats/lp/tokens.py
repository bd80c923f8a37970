"""The words of a file in CPLEX LP format, a line at a time."""

from __future__ import annotations

import re
from itertools import islice
from typing import TYPE_CHECKING

from lpdeck.formats.conventions import RELATIONS, TYPOGRAPHY
from lpdeck.text.decoding import LOOK_ALIKES
from lpdeck.text.diagnostics import located
from lpdeck.text.lines import cut_short, lines_of

if TYPE_CHECKING:
    from lpdeck.errors import InputError
    from lpdeck.text.source import Source

SIGNS = {"+": 1.0, "-": -1.0}
INFINITIES = ("inf", "infinity")
KEYWORDS = {
    word: section
    for section, words in {
        "maximize": "maximize,maximise,maximum,max",
        "minimize": "minimize,minimise,minimum,min",
        "rows": "subject to,such that,st,st.,s.t,s.t.",
        "bounds": "bounds,bound",
        "general": "general,generals,gen,integer,integers",
        "binary": "binary,binaries,bin",
        "semi": "semi-continuous,semi,semis",
        "end": "end",
        "other": "sos,pwl,pwlobj,lazy constraints,user cuts,general constraints,multi-objectives",
    }.items()
    for word in words.split(",")
}

_PHRASES = "|".join(word.replace(" ", r"\s+") for word in KEYWORDS if " " in word or "-" in word)
_TOKEN = re.compile(
    r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
    rf"|(?i:{_PHRASES})\b"
    r"|[^-+*^<>=:\s.,;/\[\]](?:[^-+*^<>=:\s\[]+|\[[^\s\[\]]*\]|\[)*"
    r"|[<>=]=|=[<>]|->|\S"
)
_NO_NAME = frozenset("0123456789-+*^<>=:.,;/[]")
_WIDE_NUMBER = re.compile(r"(?<![\w.])[\d.]+")
# How CPLEX, GLPK, Gurobi and PuLP name a problem in a comment.
_TITLE = re.compile(r"(?:\*? ?Problem(?: name)?:|\s?Model |\*(?=.*\*\\$))(.*?)(?:\*\\)?$")
# GLPK writes the objective's constant in a comment, and no reader takes it from there.
_CONSTANT = re.compile(r"\* constant term = (\S+) \*\\")


def is_number(token: str) -> bool:
    return "0" <= token[:1] <= "9" or (token[:1] == "." and len(token) > 1)


def is_name(token: str) -> bool:
    return bool(token) and token[0] not in _NO_NAME


def _folded(code: str) -> str:
    """Typeset operators and full-width numbers as ASCII. Names keep their letters and digits."""
    return _WIDE_NUMBER.sub(
        lambda number: "".join(LOOK_ALIKES.get(c, c) for c in number[0]),
        code.translate(TYPOGRAPHY),
    )


class Tokens:
    """`token` is the current word, or "" at the end of the file."""

    def __init__(self, source: Source) -> None:
        self.source = source.name
        self.title = ""
        self.commented_constant: tuple[int, str] | None = None  # its line and its text
        self.number = 0
        self.token = ""
        self._text = self._code = ""
        self._words: list[str] = []
        self._place = -1
        self._lines = lines_of(source)
        self.take()

    @property
    def opens_line(self) -> bool:
        return self._place == 0

    @property
    def is_indented(self) -> bool:
        return self._code[:1].isspace()

    def take(self) -> str:
        """The current word. The next becomes current."""
        taken = self.token
        self._place += 1
        if self._place >= len(self._words):
            self._next_line()
        self.token = self._words[self._place]
        return taken

    def ahead(self, count: int = 1) -> str:
        """A later word on the same line, or ""."""
        place = self._place + count
        return self._words[place] if place < len(self._words) else ""

    def keyword(self) -> str | None:
        """The section that the current word opens, unless it is used as a name."""
        section = KEYWORDS.get(" ".join(self.token.lower().split()))
        if section is None or len(self.token.split()) > 1:
            return section
        following = self.ahead()
        if following == ":" or following in RELATIONS or following.lower() == "free":
            return None
        if following in SIGNS and section not in ("maximize", "minimize", "rows"):
            return None
        return section

    def refusal(self, cause: str, mend: str | None = None) -> InputError:
        """An error that marks the current word."""
        if not self.token:
            return cut_short(self.source, self.number, "End")
        word = next(islice(_TOKEN.finditer(self._code), self._place, None))
        columns = word.start() + 1, word.end()
        return located(self.source, "line", self.number, self._text, columns, cause, mend)

    def _next_line(self) -> None:
        at_top = not self._words
        self._place = 0
        for text in self._lines:
            self.number, self._text = self.number + 1, text
            code, _, comment = text.partition("\\")
            self._code = code if code.isascii() else _folded(code)
            self._words = _TOKEN.findall(self._code)
            if self._words:
                return
            if at_top and not self.title and (title := _TITLE.match(comment.rstrip())):
                self.title = title[1].strip()
            elif constant := _CONSTANT.match(comment):
                self.commented_constant = self.number, constant[1]
        self._words = [""]
