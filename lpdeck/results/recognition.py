"""Results in files: told from inputs, and from each other, by their content."""

from __future__ import annotations

import os
import re
from itertools import zip_longest
from typing import TYPE_CHECKING

from lpdeck.text.unpacking import PACKED

if TYPE_CHECKING:
    from collections.abc import Iterable

_MODELS = (".dat", ".deck", ".mps", ".lp")  # never taken for printouts
# JSON, a trace, the table, and CSV as written or as a spreadsheet saves it again.
_OPENING = (
    rb'\{"name": |STEP 1 \(|PROBLEM .*\nSTATUS  +[a-z]+\s'
    rb"|\W*problem\W+status\W+kind\W+name\W+value\W+marginal\W"
)
_VERDICT = rb"(?m)^[01]?[ \t]*IOPT *= *[1-4]\s*$"
_NO_OPTIMUM = (
    rb'^ ?IOPT= +[23]|, "iopt": [23], '
    rb"|^STATUS +(infeasible|unbounded)$|,(infeasible|unbounded),objective,"
)
_SECONDS = rb'(?<=, "seconds": )[-+.e0-9]+'  # no JSON string can hold the bare quotes
_HEAD = 1 << 17  # bytes in which a printout must start: a job lists its program first


def is_printout(path: str) -> bool:
    """Whether a file starts like something that `lpdeck solve` or the 1976 program printed."""
    if path.lower().endswith(_MODELS + PACKED) or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(_HEAD)
    except OSError:
        return False
    return bool(re.match(_OPENING, head) or (b"IOPT" in head and re.search(_VERDICT, head)))


def lacks_an_optimum(printout: Iterable[bytes]) -> bool:
    """Whether these lines, in any layout, call some problem infeasible or unbounded."""
    return any(map(re.compile(_NO_OPTIMUM).search, printout))


def say_the_same(first: Iterable[bytes], second: Iterable[bytes]) -> bool:
    """Whether the lines of two printouts differ in measured times at most."""
    return all(
        one == other or re.sub(_SECONDS, b"", one) == re.sub(_SECONDS, b"", other)
        for one, other in zip_longest(first, second, fillvalue=b"")
    )
