"""How input is to be read."""

from typing import NamedTuple

from lpdeck.memory.scratch import Scratch

FORMATS = ("auto", "deck", "mps", "fixed-mps", "free-mps", "lp", "sheet")
BLANKS = ("auto", "zero", "ignore")
FIELDS = ("auto", "fixed", "free")
SENSES = ("min", "max")


class ReadOptions(NamedTuple):
    """The readers' settings. Each has a command-line flag of the same name."""

    format: str = "auto"
    encoding: str | None = None
    blanks: str = "auto"
    fields: str = "auto"
    header_format: str = "(2I5,F10.0)"
    variable_format: str = "(I10,3F10.4)"
    row_format: str = "(I5,F15.2)"
    matrix_format: str = "(7F10.5)"
    relax: bool = False
    sense: str | None = None  # None keeps the input's own
    scratch: Scratch | None = None  # where the matrix goes; None keeps it in memory
