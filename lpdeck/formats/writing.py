"""Problems to files, in any format."""

import os
from typing import TextIO

import numpy as np

from lpdeck.errors import ConversionError, Note, ProblemError
from lpdeck.formats.common.conventions import CONSTANT_COLUMN, INFINITE
from lpdeck.formats.options import FORMATS
from lpdeck.problem import Problem
from lpdeck.text.compression import COMPRESSED, WORKBOOKS
from lpdeck.text.destination import Destination, open_destination

WRITTEN_FORMATS = tuple(name for name in FORMATS if name != "auto")
_EXTENSIONS = {".dat": "deck", ".deck": "deck", ".mps": "mps", ".lp": "lp"}


def write(
    problem: Problem, file: Destination, format: str | None = None, *, rounding: bool = False
) -> list[Note]:
    """Write a problem to a path or an open stream, and return notes on what had to change.

    `format` is "deck", "mps", "fixed-mps", "free-mps", "lp" or "sheet"; by default a path's
    extension tells it. A path that ends in .gz, .bz2 or .xz is compressed, and a path is replaced
    only on success. A value that does not fit its field raises ConversionError, unless `rounding`.
    """
    if not isinstance(problem, Problem):
        raise ProblemError(f"problem must be a Problem, not {type(problem).__name__}")
    if format is None:
        if not isinstance(file, str | os.PathLike):
            raise ProblemError(f"a stream needs a format: one of {', '.join(WRITTEN_FORMATS)}")
        format = format_of(file)
    require_text_name(file, format)
    with open_destination(file) as out:
        return write_problem(problem, out, format, rounding=rounding)


def format_of(path: str | os.PathLike[str]) -> str:
    """The format that a file's extension stands for."""
    stem, extension = os.path.splitext(os.fspath(path).lower())
    if extension in COMPRESSED:
        extension = os.path.splitext(stem)[1]
    if extension not in _EXTENSIONS:
        raise ProblemError(
            f"{os.fspath(path)!r} does not end in one of {', '.join(_EXTENSIONS)}, "
            "so the format must be given"
        )
    return _EXTENSIONS[extension]


def require_text_name(file: Destination, format: str) -> None:
    """Spreadsheets refuse to open CSV under a workbook's name."""
    name = os.fspath(file) if isinstance(file, str | os.PathLike) else ""
    if format == "sheet" and name.lower().endswith(WORKBOOKS):
        raise ConversionError(f"a sheet is written as CSV, so {name!r} should end in .csv")


def write_problem(
    problem: Problem, out: TextIO, format: str, *, rounding: bool = False
) -> list[Note]:
    if format not in WRITTEN_FORMATS:
        raise ProblemError(f"format must be one of {', '.join(WRITTEN_FORMATS)}, not {format!r}")
    if format == "deck":
        from lpdeck.formats.deck.deck_form import deck_form
        from lpdeck.formats.deck.punch import punch_deck

        deck, notes = deck_form(problem)
        return notes + punch_deck(deck, out, rounding=rounding)
    if format == "sheet":
        from lpdeck.formats.sheet.writer import write_sheet

        return write_sheet(problem, out)
    if format == "lp":
        from lpdeck.formats.lp.writer import write_lp

        notes = write_lp(problem, out)
    else:
        from lpdeck.formats.mps.writer import write_mps

        notes = write_mps(problem, out, fixed=format == "fixed-mps", rounding=rounding)
    return notes + _model_notes(problem)


def _model_notes(problem: Problem) -> list[Note]:
    """The notes that apply to MPS and LP files alike."""
    notes = []
    if problem.constant:
        text = (
            f"the objective's constant is the cost of a last column {CONSTANT_COLUMN}, fixed at 1"
        )
        notes.append(Note("note", text))
    sides = problem.row_lower, problem.row_upper, problem.column_lower, problem.column_upper
    if any((np.isfinite(side) & (abs(side) >= INFINITE)).any() for side in sides):
        notes.append(Note("warning", "a finite bound of 1e20 or more will be read as infinite"))
    return notes
