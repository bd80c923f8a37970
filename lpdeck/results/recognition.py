"""Recognise files of results by their content, so that they are not taken for inputs."""

import os
import re
from collections.abc import Iterable
from contextlib import suppress
from itertools import zip_longest

from lpdeck.errors import InputError
from lpdeck.text.compression import COMPRESSED
from lpdeck.text.source import open_source

_MODELS = (".dat", ".deck", ".mps", ".lp")  # never taken for printouts
_OPENING = rb'\{"name": |STEP 1 \('  # JSON, and a trace
# The tables, the CSV as written or as a spreadsheet saves it again, and other commands' JSON.
_OTHER_LAYOUT = (
    rb"PROBLEM .*\nSTATUS  +[a-z]+\s|The optimum against the "
    rb"|\W*(problem\W+status\W+kind\W+name\W+value\W+marginal"
    rb"|at\W+status\W+objective\W+onward|deck\W+printout\W+verdict\W+printed_optimum)\W"
    rb'|\{"(file|deck)": |\{"name": "(\\.|[^"\\])*", "swept": '
)
# A main program of the user's own may not have printed IOPT.
_VERDICT = rb"(?m)^[01]?[ \t]*(IOPT *= *[1-4]\s*$|OPTIMAL VAL *=.*\n\s*[01]?\s*OPTIMAL SOL *=)"
_NO_OPTIMUM = (
    rb'^ ?IOPT= +[23]|, "iopt": [23], '
    rb"|^STATUS +(infeasible|unbounded)$|,(infeasible|unbounded),objective,"
)
_SECONDS = rb'(?<=, "seconds": )[-+.e0-9]+'  # no JSON string can hold the bare quotes
_HEAD = 1 << 17  # bytes in which a printout must start: a job lists its program first


def is_printout(path: str) -> bool:
    """Whether a file starts like something that lpdeck or the 1976 program printed."""
    head = _head(path)
    if re.match(_OPENING, head) or re.match(_OTHER_LAYOUT, head):
        return True
    return b"OPT" in head and bool(re.search(_VERDICT, head))


def is_other_layout(path: str) -> bool:
    """Whether a file is a result of lpdeck's in a layout that `compare` does not read back."""
    return bool(re.match(_OTHER_LAYOUT, _head(path)))


def _head(path: str) -> bytes:
    """The start of a file as UTF-8 lines, whatever its compression, encoding and line ends."""
    name, suffix = os.path.splitext(path.lower())
    is_model = (name if suffix in COMPRESSED else name + suffix).endswith(_MODELS)
    if is_model or not os.path.isfile(path):
        return b""
    try:
        with open(path, "rb") as file:
            head = file.read(_HEAD)
    except OSError:
        return b""
    if head.isascii() and b"\0" not in head and (b"\n" in head or head.startswith(b"{")):
        return head
    head = b""
    with suppress(InputError), open_source(path) as source:
        while len(head) < _HEAD and (block := source.read()):
            head += block
    return head[:_HEAD]


def lacks_an_optimum(printout: Iterable[bytes]) -> bool:
    """Whether these lines, in any layout, call some problem infeasible or unbounded."""
    return any(map(re.compile(_NO_OPTIMUM).search, printout))


def same_results(first: Iterable[bytes], second: Iterable[bytes]) -> bool:
    """Whether the lines of two printouts differ in measured times at most."""
    return all(
        one == other or re.sub(_SECONDS, b"", one) == re.sub(_SECONDS, b"", other)
        for one, other in zip_longest(first, second, fillvalue=b"")
    )
