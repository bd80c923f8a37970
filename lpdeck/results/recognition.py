"""Results in files, told from inputs by their content."""

from __future__ import annotations

import os
import re

from lpdeck.text.unpacking import PACKED

_MODELS = (".dat", ".deck", ".mps", ".lp")  # never taken for printouts
# JSON, a trace, the table, and CSV as written or as a spreadsheet saves it again.
_OPENING = (
    rb'\{"name": |STEP 1 \(|PROBLEM .*\nSTATUS  +[a-z]+\s'
    rb"|\W*problem\W+status\W+kind\W+name\W+value\W+marginal\W"
)
_VERDICT = rb"(?m)^[01]?[ \t]*IOPT *= *[1-4]\s*$"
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
