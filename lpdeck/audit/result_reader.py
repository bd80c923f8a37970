"""The lines of `lpdeck solve --json`, read back as printouts."""

import json
import math
from collections.abc import Iterable, Iterator
from typing import Any

from lpdeck.audit.printout import DOUBLE, PrintedNumber, Printout
from lpdeck.solution import OPTIMAL, STATUS, STOPPED
from lpdeck.text.diagnostics import error_at

# What rounding may leave in place of zero: in an optimum, and in a value that meets its rows
# only within the feasibility tolerance.
_OPTIMUM_NOISE, _VALUE_NOISE = 1e-12, 1e-7


def read_results(lines: Iterable[tuple[int, str]], source: str) -> Iterator[Printout]:
    for line, text in lines:
        if not text.strip():
            continue
        try:
            printed = _printed(json.loads(text, parse_int=float), line)
        except json.JSONDecodeError as error:
            cause, hint = f"this is not a line of JSON: {error.msg}", "each result takes one line"
            raise error_at(source, "line", line, text, (error.colno,) * 2, cause, hint) from None
        except (ValueError, RecursionError) as error:
            cause = f"this is no result of `lpdeck solve --json`: {error}"
            raise error_at(source, "line", line, text, None, cause) from None
        yield printed


def _printed(record: Any, line: int) -> Printout:
    if not isinstance(record, dict):
        raise ValueError("it is no object")
    # A refused problem has no verdict.
    iopt = record.get("iopt", float(STOPPED) if "error" in record else None)
    if not isinstance(iopt, float) or iopt not in STATUS:
        raise ValueError('"iopt" must be 1, 2, 3 or 4')
    printed = Printout(int(iopt), line, DOUBLE)
    printed.exact = isinstance(record.get("exact"), dict)
    if iopt == OPTIMAL:
        objective, x = record.get("objective"), record.get("x")
        if not (isinstance(x, list) and all(map(_is_finite, [objective, *x]))):
            raise ValueError('an optimum needs numbers for "objective" and "x"')
        printed.objective = PrintedNumber(record["objective"], _OPTIMUM_NOISE)
        printed.x = [PrintedNumber(value, _VALUE_NOISE) for value in x]
        printed.marginals = {key: record.get(key) for key in ("duals", "reduced_costs")}
    return printed


def _is_finite(value: object) -> bool:
    return isinstance(value, float) and math.isfinite(value)
