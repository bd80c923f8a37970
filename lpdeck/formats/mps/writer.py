"""A Problem as an MPS file. Fields keep to the fixed columns wherever they fit."""

from collections.abc import Iterator
from math import inf
from typing import TextIO

from lpdeck.errors import ConversionError, Note
from lpdeck.formats.common.conventions import CONSTANT_COLUMN, FREE_ROWS_COMMENT
from lpdeck.formats.common.naming import FIXED_MPS, FREE_MPS, names_for, title_of, unused
from lpdeck.formats.mps.fields import VALUE
from lpdeck.formats.mps.layout import FIELD_COLUMNS
from lpdeck.problem import Problem
from lpdeck.text.algebra import number
from lpdeck.text.decimals import difference, fit_to_width
from lpdeck.text.messages import quoted

_WIDTH = FIELD_COLUMNS[VALUE][1] - FIELD_COLUMNS[VALUE][0] + 1
_SENSE = (
    "the maximisation is written as OBJSENSE MAX, which glpsol refuses and CLP leaves out; "
    "for them, write LP format or use --minimize"
)


def write_mps(problem: Problem, out: TextIO, *, fixed: bool, rounding: bool) -> list[Note]:
    writer = _Writer(problem, fixed, rounding)
    out.writelines(writer.lines())
    notes = writer.names.notes
    if problem.maximize:
        notes.append(Note("note", _SENSE))
    if writer.rounded:
        text = f"{writer.rounded:,} of the values are rounded to {_WIDTH} characters"
        notes.append(Note("warning", text))
    return notes


def data_line(kind: str, owner: str, name: str = "", value: str = "") -> str:
    return f" {kind:2} {owner:8}  {name:8}  {value:>{_WIDTH}}".rstrip() + "\n"


class _Writer:
    def __init__(self, problem: Problem, fixed: bool, rounding: bool) -> None:
        self.problem, self.fixed, self.rounding = problem, fixed, rounding
        self.names = names_for(problem, FIXED_MPS if fixed else FREE_MPS)
        self.rounded = 0

    def lines(self) -> Iterator[str]:
        problem, names = self.problem, self.names
        sides = zip(names.rows, problem.row_lower.data, problem.row_upper.data, strict=True)
        rows = [(name, *self.row(name, lower, upper)) for name, lower, upper in sides]
        yield f"NAME          {title_of(problem)}".rstrip() + "\n"
        if problem.maximize:
            yield "OBJSENSE\n    MAX\n"
        if any(kind == "N" for _, kind, _, _ in rows):
            yield FREE_ROWS_COMMENT + "\n"
        yield "ROWS\n" + data_line("N", names.objective)
        yield from (data_line(kind, name) for name, kind, _, _ in rows)
        yield "COLUMNS\n"
        yield from self.columns()
        # Some readers take a set that is named like a row for that row.
        taken = set(names.rows)
        rhs, ranges = unused("RHS", taken), unused("RNG", taken)
        yield "RHS\n"
        yield from (self.entry("", rhs, name, value) for name, _, value, _ in rows if value)
        if widths := [self.entry("", ranges, name, width) for name, _, _, width in rows if width]:
            yield from ("RANGES\n", *widths)
        if bounds := list(self.bounds()):
            yield from ("BOUNDS\n", *bounds)
        yield "ENDATA\n"

    def entry(self, kind: str, owner: str, name: str, value: float) -> str:
        text = number(value)
        if self.fixed and len(text) > _WIDTH:
            short = fit_to_width(value, _WIDTH)
            if float(short) != value and not self.rounding:
                raise ConversionError(
                    f"{text}, at {quoted(owner)} and {quoted(name)}, does not fit the {_WIDTH} "
                    "columns of fixed MPS; write free MPS, or allow rounding with --round"
                )
            text = short
            self.rounded += float(short) != value
        return data_line(kind, owner, name, text)

    def row(self, name: str, lower: float, upper: float) -> tuple[str, float, float]:
        """Type, right-hand side and range."""
        if lower == upper:
            return "E", lower, 0
        if lower == -inf:
            return ("N", 0, 0) if upper == inf else ("L", upper, 0)
        if upper == inf:
            return "G", lower, 0
        if lower > upper:
            raise ConversionError(
                f"row {quoted(name)} has its lower bound above its upper bound, "
                "which MPS cannot express; LP format can"
            )
        # We add or subtract the width in decimal, and other readers in binary. Where no width
        # suits both to the last bit, the decimal difference is what the numbers mean.
        span = upper - lower
        stated = difference(upper, lower)
        short = (float(f"{span:.{digits}g}") for digits in range(1, 18))
        for width in (stated, *short):
            if self.fixed and float(fit_to_width(width, _WIDTH)) != width:
                continue
            if lower + width == upper == difference(lower, -width):
                return "G", lower, width
            if upper - width == lower == difference(upper, width):
                return "L", upper, width
        return ("G", lower, stated) if abs(lower) < abs(upper) else ("L", upper, stated)

    def columns(self) -> Iterator[str]:
        problem, names = self.problem, self.names
        start, index, value = (part.data for part in problem.matrix)
        for j, (column, cost) in enumerate(zip(names.columns, problem.cost.data, strict=True)):
            if cost or start[j] == start[j + 1]:
                yield self.entry("", column, names.objective, cost)
            for p in range(start[j], start[j + 1]):
                yield self.entry("", column, names.rows[index[p]], value[p])
        if problem.constant:
            yield self.entry("", CONSTANT_COLUMN, names.objective, problem.constant)

    def bounds(self) -> Iterator[str]:
        problem, columns = self.problem, self.names.columns
        owner = unused("BND", set(columns))
        sides = zip(columns, problem.column_lower.data, problem.column_upper.data, strict=True)
        for column, lower, upper in sides:
            if lower == upper:
                yield self.entry("FX", owner, column, lower)
                continue
            if lower == -inf:
                yield data_line("FR" if upper == inf else "MI", owner, column)
            elif lower or upper < 0:  # readers disagree on a negative UP alone
                yield self.entry("LO", owner, column, lower)
            if upper < inf:
                yield self.entry("UP", owner, column, upper)
        if problem.constant:
            yield self.entry("FX", owner, CONSTANT_COLUMN, 1.0)
