"""A problem in deck form, punched in the report's fixed columns."""

import math
from collections.abc import Callable, Iterator
from typing import TextIO

import numpy as np

from lpdeck.errors import ConversionError, Note
from lpdeck.problem import FloatArray, Problem
from lpdeck.tolerances import USUAL_EPS

MAX_COUNT = 99_999  # what I5 holds
PER_CARD = 7


def punch_deck(problem: Problem, out: TextIO, *, rounding: bool = False) -> list[Note]:
    """Write cards that Fortran reads to the problem's values, or raise before writing any.

    With `rounding`, a value that its field cannot hold gets the nearest that it can, and a warning.
    """
    m, n = problem.shape
    ixtype, ineq = _codes(problem)
    boxed = ixtype == 1
    start, index, value = problem.matrix

    def entry(p: int) -> str:
        return f"A of row {index[p] + 1}, variable {np.searchsorted(start, p, 'right')}"

    fitter = _Fitter(rounding)
    eps = np.array([USUAL_EPS if problem.eps is None else problem.eps])
    header = f"{m:5d}{n:5d}{fitter.fields(eps, 10, 0, lambda _: 'EPS')[0]}"
    variables = zip(
        [f"{code:10d}" for code in ixtype.tolist()],
        fitter.fields(problem.cost, 10, 4, lambda j: f"C of variable {j + 1}"),
        fitter.fields(
            np.where(boxed, problem.column_lower, 0.0), 10, 4, lambda j: f"XLOW of variable {j + 1}"
        ),
        fitter.fields(
            np.where(boxed, problem.column_upper, 0.0), 10, 4, lambda j: f"XUP of variable {j + 1}"
        ),
        strict=True,
    )
    rows = zip(
        [f"{code:5d}" for code in ineq.tolist()],
        fitter.fields(problem.row_upper, 15, 2, lambda i: f"BETA of row {i + 1}"),
        strict=True,
    )
    entries = fitter.texts(value, 10, 5, entry)
    notes = fitter.notes()
    out.write(header + "\n")
    out.writelines("".join(card) + "\n" for card in (*variables, *rows))
    # With no rows, each of the program's READs still takes a card.
    out.writelines(_columns(problem, entries) if m else ["\n" * (n + 1)])
    return notes


def field_text(value: float, width: int, decimals: int) -> str | None:
    """The plainest text that Fw.d reads as exactly `value`, or None if there is none."""
    if not value:
        return "0.".rjust(width)
    sign = "-" if value < 0 else ""
    mantissa, _, exponent = np.format_float_scientific(abs(value), trim="-").partition("e")
    digits = mantissa.replace(".", "")
    for text in _spellings(digits, int(exponent) + 1 - len(digits), decimals):
        if len(sign + text) <= width:
            return (sign + text).rjust(width)
    return None


def _spellings(digits: str, power: int, decimals: int) -> Iterator[str]:
    """Ways to punch digits * 10**power, from the plainest to the tersest."""
    whole = len(digits) + power
    if whole <= 0:
        yield "0." + "0" * -whole + digits
        yield "." + "0" * -whole + digits
    else:
        yield f"{digits[:whole]}{'0' * power}.{digits[whole:]}"
    for marker in ("E{}", "{:+}"):
        for point in (1, 0, *range(2, len(digits) + 1)):
            yield f"{digits[:point]}.{digits[point:]}{marker.format(whole - point)}"
    # Leaving the point implied wins one more column.
    if power + decimals >= 0:
        yield digits + "0" * (power + decimals)
    yield f"{digits}{power + decimals:+}"


def _nearest(value: float, width: int, decimals: int) -> tuple[float, str]:
    """The nearest value that fits with its point punched, and its text."""
    for digits in range(width - 2, -1, -1):
        rounded = float(f"{value:.{digits}e}")
        text = field_text(rounded, width, decimals) if math.isfinite(rounded) else None
        if text and "." in text:
            return rounded, text
    raise ConversionError(f"{value!r} is too large to round to {width} columns")


class _Fitter:
    """Finds the text of each value, and counts the values that do not fit their fields."""

    def __init__(self, rounding: bool) -> None:
        self.rounding = rounding
        self.misfits = 0
        self.first = ""
        self.worst = 0.0

    def fields(
        self, values: FloatArray, width: int, decimals: int, name: Callable[[int], str]
    ) -> list[str]:
        texts = self.texts(values, width, decimals, name)
        return [texts[value] for value in values.tolist()]

    def texts(
        self, values: FloatArray, width: int, decimals: int, name: Callable[[int], str]
    ) -> dict[float, str]:
        texts, misfits = {}, {}
        for value in np.unique(values).tolist():
            text = field_text(value, width, decimals)
            if text is None:
                misfits[value], text = _nearest(value, width, decimals)
                self.worst = max(self.worst, abs(misfits[value] / value - 1))
            texts[value] = text
        if misfits:
            places = np.flatnonzero(np.isin(values, list(misfits)))
            value = float(values[places[0]])
            self.misfits += len(places)
            self.first = self.first or (
                f"{name(int(places[0]))} is {value!r}, which does not fit {width} columns exactly "
                f"(the nearest that does is {misfits[value]!r})"
            )
        return texts

    def notes(self) -> list[Note]:
        if not self.misfits:
            return []
        summary = self.first + (f", nor do {self.misfits - 1:,} more" if self.misfits > 1 else "")
        change = f"by at most {self.worst:.1e} of its size"
        if not self.rounding:
            raise ConversionError(
                f"{summary}; --round allows rounding, which moves a value {change}"
            )
        return [Note("warning", f"{summary}; rounding moved a value {change}")]


def _codes(problem: Problem) -> tuple[np.ndarray, np.ndarray]:
    """IXTYPE and INEQ."""
    m, n = problem.shape
    if max(m, n) > MAX_COUNT or not n:
        raise ConversionError(
            f"a deck has up to {MAX_COUNT:,} rows and 1 to {MAX_COUNT:,} variables, "
            f"not {m:,} and {n:,}"
        )
    low, up = problem.column_lower, problem.column_upper
    boxed = np.isfinite(low) & np.isfinite(up) & (low <= up)
    unbounded = up == np.inf
    ixtype = np.select(
        [(low == 0) & (up == 0), boxed, unbounded & (low == 0), unbounded & (low == -np.inf)],
        [0, 1, 2, 3],
        -1,
    )
    beta = problem.row_upper
    at_most = (problem.row_lower == -np.inf) & np.isfinite(beta)
    ineq = np.select([problem.row_lower == beta, at_most], [0, 2], -1)
    if not problem.maximize or problem.constant:
        raise ConversionError("a deck maximises, and its objective has no constant")
    for codes, what in ((ixtype, "variable {} fit no IXTYPE"), (ineq, "row {} fit no INEQ")):
        if (codes < 0).any():
            raise ConversionError("the bounds of " + what.format(codes.argmin() + 1))
    return ixtype, ineq


def _columns(problem: Problem, texts: dict[float, str]) -> Iterator[str]:
    m, n = problem.shape
    start, index, value = problem.matrix
    zeros = [
        "0.".rjust(10) + "\n" * (row % PER_CARD == PER_CARD - 1 or row == m - 1) for row in range(m)
    ]
    for column in range(n):
        fields = zeros.copy()
        entries = slice(start[column], start[column + 1])
        for row, number in zip(index[entries].tolist(), value[entries].tolist(), strict=True):
            fields[row] = texts[number] + zeros[row][10:]
        yield "".join(fields)
