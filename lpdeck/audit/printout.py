"""The contents of a printout, with the precision of its numbers."""

import math
from typing import Any, NamedTuple


class PrintedNumber(NamedTuple):
    """A field of stars has the value NaN, and stands for any value outside `least` to `most`."""

    value: float
    rounding: float  # half a unit of the last digit
    least: float = -math.inf
    most: float = math.inf


class Precision(NamedTuple):
    """The relative error allowed for the arithmetic behind a printout."""

    of_value: float  # relative to the value itself
    of_terms: float  # relative to the largest number that it was computed from
    style: str  # how a message writes such a number


# Single precision has about 1e-7. A run of pivots loses two more digits of a value itself, and
# one more of the numbers behind it.
SINGLE = Precision(1e-5, 1e-6, "z.4f")
# lpdeck gives nine digits, so two of its results may differ in the ninth.
DOUBLE = Precision(1e-8, 1e-10, "z.12g")


class Printout:
    """One printout, which starts on `line`."""

    def __init__(self, iopt: int, line: int, precision: Precision = SINGLE) -> None:
        self.iopt, self.line, self.precision = iopt, line, precision
        self.exact = False  # it took the model literally, as `--exact` does
        self.objective: PrintedNumber | None = None
        self.x: list[PrintedNumber] = []
        # The counts of values after which came a line that may belong to the listing instead.
        self.possible_ends: set[int] = set()
        # The values that have numbers, by the name in their label. An index column has the name "".
        self.numbered: dict[str, list[tuple[int, PrintedNumber]]] = {}
        # What `x` may be, by what that assumes of the printout. The likeliest comes first.
        self.readings: dict[str, list[PrintedNumber]] = {}
        self.marginals: dict[str, Any] = {}  # a JSON result's duals and reduced costs, unchecked
