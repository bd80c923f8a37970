"""One line of an MPS file, cut into the format's six fields by column or by word."""

from lpdeck.formats.common import numerals
from lpdeck.formats.mps.fields import NAME, OWNER, SECOND_NAME, SECOND_VALUE, TYPE, VALUE
from lpdeck.formats.mps.layout import BOUNDS, CARD_WIDTH, FIELD_COLUMNS, ROWS, SEQUENCE_COLUMN
from lpdeck.memory.native import Arena

FIELDS = len(FIELD_COLUMNS)
MAX_WORDS = 24  # more than fit the fields of any valid line

NEWLINE, BLANK, DOLLAR, STAR, LOWER_CASE = b"\n $* "


class MpsLine:
    """`split` finds the words of a line; `by_column` or `by_word` then deals them out to fields.

    Word k is `text[word_start[k]:word_end[k]]`, and fills the columns from `word_left[k]` up to
    `word_right[k]`, counted from 0. Field f is `text[start[f]:end[f]]`, which may be empty.
    """

    def __init__(self) -> None:
        self.arena = Arena()
        self.text = b""
        self.first = self.last = self.words = 0
        self.spaced = False  # `by_column` found a name with a blank in it
        self.word_start = self.arena.integers(MAX_WORDS)
        self.word_end = self.arena.integers(MAX_WORDS)
        self.word_left = self.arena.integers(MAX_WORDS)
        self.word_right = self.arena.integers(MAX_WORDS)
        self.start = self.arena.integers(FIELDS)
        self.end = self.arena.integers(FIELDS)
        self.field_at = self.arena.integers(CARD_WIDTH)  # 1 + the field of a column, or 0
        for field, (left, right) in enumerate(FIELD_COLUMNS):
            for column in range(left - 1, right):
                self.field_at[column] = field + 1

    def split(self, p: int) -> int:
        """Take the line that starts at `text[p]`, and return where the next one starts."""
        text = self.text
        self.first = p
        origin = p  # p - origin is the column, so the origin moves with each extra byte of UTF-8
        words = 0
        while True:
            while text[p] == BLANK:
                p += 1
            if text[p] == NEWLINE:
                break
            if text[p] < BLANK:  # after a tab, no word is in any field's columns
                origin = p - CARD_WIDTH
                p += 1
                continue
            start = p
            left = p - origin
            while text[p] > BLANK:
                if text[p] & 0xC0 == 0x80:
                    origin += 1
                p += 1
            if words < MAX_WORDS:
                self.word_start[words] = start
                self.word_end[words] = p
                self.word_left[words] = left
                self.word_right[words] = p - origin
                words += 1
        self.words = words
        self.last = p
        return p + 1

    def is_comment(self) -> bool:
        return self.text[self.first] == STAR

    def drop_remark(self) -> bool:
        """Forget the words from the last `$` that can open a remark. False where none does."""
        for k in range(self.words - 1, 1, -1):
            if self.text[self.word_start[k]] == DOLLAR:
                self.words = k
                return True
        return False

    def has(self, field: int) -> bool:
        return self.end[field] > self.start[field]

    def clear(self) -> None:
        for field in range(FIELDS):
            self.start[field] = 0
            self.end[field] = 0

    def by_column(self, section: int) -> bool:
        """Fill the fields by fixed columns. False if a word is outside them, or one is missing."""
        self.clear()
        self.spaced = False
        words = self.words
        if self.word_right[words - 1] <= CARD_WIDTH:
            while words and self.word_left[words - 1] >= SEQUENCE_COLUMN:
                words -= 1
        for k in range(words):
            if self.word_left[k] >= CARD_WIDTH:
                return False
            field = self.field_at[self.word_left[k]] - 1
            if field < 0:
                return False
            numeric = field in (VALUE, SECOND_VALUE)
            right = min(self.word_right[k], CARD_WIDTH)
            # The last number of a line may run on past its field.
            if self.field_at[right - 1] - 1 != field and not (numeric and k == words - 1):
                return False
            if not self.has(field):
                self.start[field] = self.word_start[k]
            elif numeric:
                return False
            else:
                self.spaced = True
            self.end[field] = self.word_end[k]
        return self.has_required_fields(section)

    def has_required_fields(self, section: int) -> bool:
        if self.has(TYPE) != (section in (ROWS, BOUNDS)):
            return False
        second = self.has(SECOND_NAME) + self.has(SECOND_VALUE)
        if section == ROWS:
            return self.has(OWNER) and not (self.has(NAME) or self.has(VALUE) or second > 0)
        if section == BOUNDS:
            return self.has(NAME) and second == 0
        return self.has(NAME) and self.has(VALUE) and second != 1

    def by_word(self, section: int, named: bool) -> bool:
        """Fill the fields word by word, with or without a set name. False if the count is wrong."""
        self.clear()
        field = TYPE if section in (ROWS, BOUNDS) else OWNER
        for k in range(self.words):
            if field == OWNER and not named:
                field = NAME
            if field == FIELDS:
                return False
            self.start[field] = self.word_start[k]
            self.end[field] = self.word_end[k]
            field += 1
        return self.has_required_fields(section)

    def code(self) -> int:
        """The one or two letters of the type field in lower case, as a number; 0 for others."""
        p = self.start[TYPE]
        size = self.end[TYPE] - p
        if size == 1:
            return self.text[p] | LOWER_CASE
        if size == 2:
            return 256 * (self.text[p] | LOWER_CASE) + (self.text[p + 1] | LOWER_CASE)
        return 0

    def number(self, field: int) -> float:
        """The value of a field, as `float` rounds it; NaN where it is no number."""
        return numerals.value(self.text, self.start[field], self.end[field])

    def word(self, field: int) -> str:
        return self.between(self.start[field], self.end[field])

    def whole(self) -> str:
        return self.between(self.first, self.last)

    def between(self, start: int, end: int) -> str:
        return self.text[start:end].decode(errors="replace")
