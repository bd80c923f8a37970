"""Runs through the data lines of an MPS file, and tells the fixed form from the free one.

The two forms read most lines alike. They differ where a name holds a blank or a field is left
empty, which only the fixed form allows. So the fixed reading is tried first for as long as every
line has kept to its columns, and the free one first from then on.
"""

from lpdeck.formats.mps.fields import NAME, SECOND_VALUE
from lpdeck.formats.mps.layout import BOUNDS, COLUMNS
from lpdeck.formats.mps.model import MpsModel

AMBIGUOUS = (
    "this line reads one way in fixed columns and another way word by word; "
    "say which is meant with --format fixed-mps or --format free-mps"
)


class MpsScanner:
    def __init__(self, model: MpsModel, form: str) -> None:
        self.model = model
        self.line = self.model.line
        self.position = 0
        self.may_be_fixed = form != "free-mps"
        self.may_be_free = form != "fixed-mps"
        self.aligned = self.may_be_fixed  # every line so far has kept to the fixed columns
        self.spaced = False  # a name had a blank in it, so the file is in fixed form

    def feed(self, text: bytes) -> None:
        """Go on with these whole lines."""
        if not text.endswith(b"\n"):
            raise ValueError("the last line has no end")
        self.line.text = text
        self.position = 0

    def scan(self) -> bool:
        """Store data lines until one needs the reader's attention. False at the end of the text.

        That is a line that is not valid data, the first integer bound, or any line outside a data
        section. It stays in `line`.
        """
        model = self.model
        continuous = model.discrete_line == 0
        while self.position < len(self.line.text):
            self.position = self.line.split(self.position)
            model.line_number += 1
            if self.line.words == 0:
                continue
            if model.section == 0:
                return True
            if self.line.is_comment():
                continue
            model.error_field = -1
            model.admits_column = False
            while not self.interpret():
                if not (self.line.drop_remark() or self.admit_column()):
                    return True
            model.take()
            if continuous and model.discrete_line:
                return True
        return False

    def admit_column(self) -> bool:
        """As a last resort, allow a bound to name a new column. False if that cannot help."""
        model = self.model
        if model.section != BOUNDS or model.admits_column or model.error_field != NAME:
            return False
        model.admits_column, model.error_field = True, -1
        return True

    def interpret(self) -> bool:
        if self.aligned and self.fits_columns():
            return not self.line.spaced or self.spaced or self.commit_to_fixed()
        if self.may_be_free and self.fits_words():
            self.aligned = self.spaced
            return True
        return self.may_be_fixed and not self.aligned and self.fits_columns()

    def commit_to_fixed(self) -> bool:
        """The first name with a blank decides for the fixed form, unless it may be two words."""
        if self.may_be_free and self.fits_words():
            self.model.error_field = SECOND_VALUE
            self.model.error_start = self.model.error_end = 0
            self.model.cause = AMBIGUOUS
            return False
        self.spaced = True
        return self.fits_columns()

    def fits_columns(self) -> bool:
        return self.line.by_column(self.model.section) and self.model.fits()

    def fits_words(self) -> bool:
        line = self.line
        section = self.model.section
        suits = line.by_word(section, True)  # also sets the type, which `needs_value` reads
        if section <= COLUMNS:
            return suits and self.model.fits()
        # The name of the set may be left out. The likelier reading goes first, and gets the blame.
        named = not (section == BOUNDS and line.words == 3 and self.model.needs_value())
        return (line.by_word(section, named) and self.model.fits()) or (
            line.by_word(section, not named) and self.model.fits()
        )
