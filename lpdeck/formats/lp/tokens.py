"""The words of a file in CPLEX LP format, found without making strings of them."""

import re

from lpdeck.errors import InputError
from lpdeck.formats.common import numerals
from lpdeck.formats.lp.kinds import COLON, NAME, NOTHING, NUMBER, OTHER, RELATION, SIGN, TIMES
from lpdeck.formats.lp.source_text import SourceText
from lpdeck.formats.lp.words import FREE, MEANINGS, ROWS, UNSUPPORTED
from lpdeck.memory.native import Arena
from lpdeck.text.diagnostics import error_at
from lpdeck.text.lines import cut_short
from lpdeck.text.source import Source

NEWLINE, BACKSLASH, POINT, MINUS, OPENING, CLOSING, LETTER_E, LOWER_CASE = b"\n\\.-[]e "
GREATER, EQUAL = b">="
# What a byte can be. A STOP ends the line's words; no name holds an OPERATOR.
BLANK, STOP, DIGIT, OPERATOR, BRACKET, UNRESERVED, INITIAL = (1 << k for k in range(7))
RING = 3  # a mask: four slots hold the current word and the next two

# A keyword of two words is found by its first.
_PHRASES = [word for word in MEANINGS if " " in word or "-" in word]
_ANY_PHRASE = "|".join(_PHRASES).replace(" ", r"[^\S\n]+")
PHRASE = re.compile(rf"(?i:{_ANY_PHRASE})(?![\w\x80-\xff])".encode())
OPENERS = {re.split("[ -]", phrase)[0].encode() for phrase in _PHRASES}
RESERVED = {word.encode(): meaning for word, meaning in MEANINGS.items()}


class Tokenizer:
    """The current word is `text[start[at]:end[at]]`, of the `kind` NOTHING at the end of the file.

    The slots after `at` hold the next words of its line. A word's `meaning` is a relation's or a
    sign's character, or that of a reserved name, or 0.
    """

    def __init__(self, source: Source) -> None:
        self.source_text = SourceText(source)
        self.arena = Arena()
        self.traits, self.kind_of = self.arena.integers(256), self.arena.integers(256)
        self.classify()
        self.kinds, self.meanings = self.arena.integers(RING + 1), self.arena.integers(RING + 1)
        self.start, self.end = self.arena.integers(RING + 1), self.arena.integers(RING + 1)
        self.text = b""
        self.line_number = self.at = self.kind = self.meaning = 0
        self.first = self.position = 0  # where the line starts, and where its scan has got to
        self.opens_line = self.begun = False
        self.next_line()

    def classify(self) -> None:
        """Fill the tables of each byte's traits, and of the kind of word that starts with it."""
        initials = bytes({word[0] for word in (*RESERVED, *OPENERS)})
        for byte in range(256):
            self.kind_of[byte] = NAME
            self.traits[byte] = 0 if bytes([byte]).isalpha() or byte == POINT else UNRESERVED
        for members, trait, kind in (
            (b" \t\v\f\r\x1c\x1d\x1e\x1f", BLANK, NOTHING),
            (b"\n\\", STOP, NOTHING),
            (b"0123456789", DIGIT, NUMBER),
            (b"+-", OPERATOR, SIGN),
            (b"<=>", OPERATOR, RELATION),
            (b":", OPERATOR, COLON),
            (b"*", OPERATOR, TIMES),
            (b"^", OPERATOR, OTHER),
            (b"[]", BRACKET, OTHER),
            (b".,;/", 0, OTHER),
            (initials + initials.upper(), INITIAL, NAME),
        ):
            for byte in members:
                self.traits[byte] |= trait
                self.kind_of[byte] = kind

    def advance(self) -> None:
        """The next word becomes current."""
        self.at = (self.at + 1) & RING
        if self.kinds[self.at] == NOTHING:
            self.next_line()
            return
        self.scan((self.at + 2) & RING)
        self.kind, self.meaning = self.kinds[self.at], self.meanings[self.at]
        self.opens_line = False

    def peek(self, count: int) -> int:
        """The kind of the word 0, 1 or 2 places on, within the line."""
        return self.kinds[(self.at + count) & RING]

    def peek_meaning(self, count: int) -> int:
        return self.meanings[(self.at + count) & RING]

    def next_line(self) -> None:
        """Go to the first word of the next line that has one."""
        while True:
            p = self.position
            if len(self.text):
                while self.text[p] != NEWLINE:
                    p += 1
                p += 1
            if p == len(self.text):
                self.text, p = self.source_text.next_block(self.line_number + 1), 0
            self.first = self.position = p
            self.opens_line = True
            if not len(self.text):
                self.kind = self.meaning = NOTHING
                for slot in range(RING + 1):
                    self.kinds[slot] = self.meanings[slot] = NOTHING
                return
            self.line_number += 1
            self.scan(self.at)
            if self.kinds[self.at] != NOTHING:
                self.begun = True
                self.look_ahead()
                return
            if self.text[self.position] == BACKSLASH:
                comment = self.rest(self.position + 1)
                self.source_text.comment(self.line_number, comment, not self.begun)

    def look_ahead(self) -> None:
        self.kind, self.meaning = self.kinds[self.at], self.meanings[self.at]
        self.scan((self.at + 1) & RING)
        self.scan((self.at + 2) & RING)

    def scan(self, slot: int) -> None:
        """Put the line's next word into a slot."""
        text = self.text
        p = self.position
        while self.traits[text[p]] & BLANK:
            p += 1
        self.start[slot] = p
        self.meanings[slot] = 0
        byte = text[p]
        kind = self.kind_of[byte]
        if kind == NAME:
            p = self.past_name(slot, p)
        elif kind == NUMBER or (byte == POINT and self.traits[text[p + 1]] & DIGIT):
            kind, p = NUMBER, self.past_number(p)
        elif byte == MINUS and text[p + 1] == GREATER:
            kind, p = OTHER, p + 2
        elif kind != NOTHING:
            p += 1
            if kind == RELATION and self.kind_of[text[p]] == RELATION and EQUAL in (byte, text[p]):
                byte = text[p] if byte == EQUAL else byte
                p += 1
            self.meanings[slot] = byte
        self.kinds[slot] = kind
        self.position = self.end[slot] = p

    def past_digits(self, p: int) -> int:
        while self.traits[self.text[p]] & DIGIT:
            p += 1
        return p

    def past_number(self, p: int) -> int:
        p = self.past_digits(p)
        if self.text[p] == POINT:
            p = self.past_digits(p + 1)
        if self.text[p] | LOWER_CASE != LETTER_E:
            return p
        exponent = p + 2 if self.kind_of[self.text[p + 1]] == SIGN else p + 1
        return self.past_digits(exponent) if self.traits[self.text[exponent]] & DIGIT else p

    def past_name(self, slot: int, first: int) -> int:
        """Between brackets, as in `x[1,-2]`, a name may hold operators."""
        text = self.text
        p, traits = first, 0
        while not self.traits[text[p]] & (BLANK | STOP | OPERATOR):
            traits |= self.traits[text[p]]
            p += 1
            if text[p - 1] == OPENING:
                last = p
                while not self.traits[text[last]] & (BLANK | STOP | BRACKET):
                    last += 1
                if text[last] == CLOSING:
                    p = last + 1
        if traits & UNRESERVED or not self.traits[text[first]] & INITIAL:
            return p
        word = text[first:p].lower()
        if word in OPENERS and (phrase := PHRASE.match(text, first)):
            word, p = b" ".join(phrase[0].lower().split()), phrase.end()
        self.meanings[slot] = RESERVED.get(word, 0)
        return p

    def is_highs_name(self) -> bool:
        """Whether the current word may start a name that only HiGHS would write."""
        return (self.kind == NUMBER or self.meaning == POINT) and self.source_text.by_highs

    def highs_name_end(self) -> int:
        p = self.start[self.at]
        while self.kind_of[self.text[p]] not in (NOTHING, COLON):
            p += 1
        return p

    def is_highs_label(self) -> bool:
        return self.is_highs_name() and self.kind_of[self.text[self.highs_name_end()]] == COLON

    def extend_to_name(self) -> None:
        """Make the current word a name that runs to the next blank or colon."""
        self.position = self.end[self.at] = self.highs_name_end()
        self.kinds[self.at], self.meanings[self.at] = NAME, 0
        self.look_ahead()

    def keyword(self) -> int:
        """The section that the current word opens, or 0 where it is used as a name."""
        section = self.meaning
        if not 0 < section <= UNSUPPORTED:
            return 0
        if self.is_phrase():
            return section
        following = self.peek(1)
        if following in (COLON, RELATION) or self.peek_meaning(1) == FREE:
            return 0
        return 0 if following == SIGN and section > ROWS else section

    def is_phrase(self) -> bool:
        for p in range(self.start[self.at], self.end[self.at]):
            if self.traits[self.text[p]] & BLANK:
                return True
        return False

    def is_indented(self) -> bool:
        return self.traits[self.text[self.first]] & BLANK != 0

    def value(self) -> float:
        return numerals.value(self.text, self.start[self.at], self.end[self.at])

    def word(self) -> str:
        return self.text[self.start[self.at] : self.end[self.at]].decode(errors="replace")

    def rest(self, p: int) -> str:
        return self.text[p : self.text.find(b"\n", p)].decode(errors="replace")

    def code(self) -> str:
        """The current line without its comment."""
        return self.rest(self.first).partition("\\")[0]

    def refusal(self, cause: str, hint: str | None = None) -> InputError:
        """An error that marks the current word."""
        source, number = self.source_text.source.name, self.line_number
        if self.kind == NOTHING:
            return cut_short(source, number, "End")
        before = len(self.text[self.first : self.start[self.at]].decode(errors="replace"))
        columns = before + 1, before + len(self.word())
        return error_at(source, "line", number, self.source_text.line(number), columns, cause, hint)
