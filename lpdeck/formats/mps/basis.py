"""Bases in the MPS basis format.

A file lists how a basis differs from the one in which every row is basic and every column at its
lower bound. `XU column row` and `XL column row` make the column basic, and put the row's activity
at its upper or lower bound. `UL column` and `LL column` put a column at a bound.
"""

from collections.abc import Sequence
from contextlib import suppress

import numpy as np

from lpdeck.errors import InputError, ProblemError
from lpdeck.formats.common.naming import FREE_MPS, names_for, title_of
from lpdeck.formats.mps.fields import NAME, OWNER
from lpdeck.formats.mps.layout import FIELD_COLUMNS
from lpdeck.formats.mps.writer import data_line
from lpdeck.problem import FloatArray, IntArray, Problem, altered
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis, checked_basis
from lpdeck.text.destination import Destination, open_destination
from lpdeck.text.diagnostics import error_at
from lpdeck.text.lines import cut_short, lines_of
from lpdeck.text.messages import quoted
from lpdeck.text.source import File, open_source

_SIDES = {"XU": AT_UPPER, "XL": AT_LOWER, "UL": AT_UPPER, "LL": AT_LOWER}
# CLP skips a line that has no second name, and writes this one itself.
_NO_ROW = "_dummy_"


def read_basis(file: File, problem: Problem) -> Basis:
    """The basis of `problem` in an MPS basis file, given by path or as an open stream."""
    with open_source(file) as source:
        lines = [*lines_of(source)]
    try:
        return _basis(source.name, lines, problem)
    except InputError:
        # A file for a deck may say X1 and R1 throughout, even if the cards give names.
        if problem.eps is not None:
            with suppress(InputError):
                unnamed = altered(problem, row_names=None, column_names=None)
                return _basis(source.name, lines, unnamed)
        raise


def _basis(source: str, lines: list[str], problem: Problem) -> Basis:
    reader = _Reader(source, problem)
    for line in lines:
        reader.take(line)
    if not reader.ended:
        raise cut_short(source, reader.line_number, "ENDATA")
    columns = reader.columns.statuses(problem.column_lower, problem.column_upper)
    return Basis(columns, reader.rows.statuses(problem.row_lower, problem.row_upper))


def write_basis(basis: Basis, problem: Problem, file: Destination) -> None:
    """Write a basis of `problem` as an MPS basis file, to a path or an open stream."""
    columns, rows = checked_basis(basis, problem.shape)
    if (columns == BASIC).sum() != (rows != BASIC).sum():  # the file pairs them off
        raise ProblemError(f"the basis must have {len(rows)} basic columns and rows, one a row")
    names = names_for(problem, FREE_MPS)
    row_names = _spelling(problem.row_names, names.rows)
    column_names = _spelling(problem.column_names, names.columns)
    nonbasic_rows = iter(np.flatnonzero(rows != BASIC).tolist())
    with open_destination(file) as out:
        out.write(f"NAME          {title_of(problem)}".rstrip() + "\n")
        for name, status in zip(column_names, columns.tolist(), strict=True):
            if status == BASIC:
                row = next(nonbasic_rows)
                out.write(data_line("XU" if rows[row] == AT_UPPER else "XL", name, row_names[row]))
            elif status == AT_UPPER:
                out.write(data_line("UL", name, _NO_ROW))
        out.write("ENDATA\n")


def _spelling(given: Sequence[str] | None, sanitized: list[str]) -> Sequence[str]:
    """The names to write. If all fit fixed fields, their blanks are dropped, as CLP does."""
    if given is None or len(set(given)) < len(given) or not all(map(_fits_field, given)):
        return sanitized
    closed_up = [name.replace(" ", "") for name in given]
    return closed_up if len(set(closed_up)) == len(given) else given


def _fits_field(name: str) -> bool:
    return len(name) <= 8 and name.isascii() and name.isprintable() and name == name.strip() != ""


class _Side:
    """The columns or the rows: their names in every spelling, and their codes so far."""

    def __init__(self, kind: str, given: Sequence[str] | None, sanitized: list[str]) -> None:
        self.kind = kind
        self.codes = np.full(len(sanitized), BASIC if kind == "row" else AT_LOWER, np.int32)
        self.listed: set[int] = set()
        # CLP drops the blanks in a name. Later spellings take precedence.
        spellings = (["".join(name.split()) for name in given or ()], given or (), sanitized)
        self.number = {name: k for names in spellings for k, name in enumerate(names)}

    def statuses(self, lower: FloatArray, upper: FloatArray) -> IntArray:
        """Writers differ on which bound a one-sided row is at; it can only be the finite one."""
        codes, nonbasic = self.codes, self.codes != BASIC
        codes[nonbasic & np.isinf(lower)] = AT_UPPER
        codes[nonbasic & np.isinf(upper)] = AT_LOWER
        codes[nonbasic & np.isinf(lower) & np.isinf(upper)] = AT_ZERO
        return codes


class _Reader:
    def __init__(self, source: str, problem: Problem) -> None:
        self.source = source
        names = names_for(problem, FREE_MPS)
        self.columns = _Side("column", problem.column_names, names.columns)
        self.rows = _Side("row", problem.row_names, names.rows)
        self.line_number = 0
        self.line = ""
        self.ended = False

    def take(self, line: str) -> None:
        self.line_number, self.line = self.line_number + 1, line
        words = line.split()
        if not words or line.startswith("*") or self.ended or words[0].upper() == "NAME":
            return
        kind = words[0].upper()
        if kind == "ENDATA":
            self.ended = True
            return
        if kind not in _SIDES:
            cause = f"a line of a basis file starts with XU, XL, UL or LL, not {quoted(words[0])}"
            raise self.refusal(cause, words[0])
        column, row = self.names(words, kind[0] == "X")
        if kind[0] == "X":
            self.mark(self.columns, column, BASIC)
            self.mark(self.rows, row, _SIDES[kind])
        else:
            self.mark(self.columns, column, _SIDES[kind])

    def names(self, words: list[str], paired: bool) -> tuple[str, str]:
        """The column and the row: from the fixed fields where they hold names, else as words."""
        fields = (FIELD_COLUMNS[OWNER], FIELD_COLUMNS[NAME])
        padded = self.line.ljust(FIELD_COLUMNS[NAME][1] + 1)
        column, row = (padded[first - 1 : last].strip() for first, last in fields)
        aligned = all(padded[first - 2] == padded[last] == " " for first, last in fields)
        if aligned and column in self.columns.number and (not paired or row in self.rows.number):
            return column, row
        if len(words) < 2 + paired:
            raise self.refusal(f"{words[0]} needs a column{' and a row' * paired}", words[0])
        return words[1], words[2] if paired else ""

    def mark(self, side: _Side, name: str, code: int) -> None:
        if name not in side.number:
            hint = "is this the basis of another problem?"
            raise self.refusal(f"the problem has no {side.kind} {quoted(name)}", name, hint)
        if side.number[name] in side.listed:
            raise self.refusal(f"{side.kind} {quoted(name)} is listed twice", name)
        side.listed.add(side.number[name])
        side.codes[side.number[name]] = code

    def refusal(self, cause: str, word: str, hint: str | None = None) -> InputError:
        first = f" {self.line} ".replace("\t", " ").find(f" {word} ") + 1
        columns = (first, first + len(word) - 1) if first else None
        return error_at(self.source, "line", self.line_number, self.line, columns, cause, hint)
