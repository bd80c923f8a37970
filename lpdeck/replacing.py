"""`Problem.replace`: new values for a problem, whole or by name."""

from __future__ import annotations

from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from lpdeck.errors import ProblemError
from lpdeck.problem import Problem, altered, numbers, vector

if TYPE_CHECKING:
    from collections.abc import Collection, Sequence

    from lpdeck.problem import FloatArray

VECTORS = ("cost", "row_lower", "row_upper", "column_lower", "column_upper")
OTHERS = ("matrix", "maximize", "constant", "name", "row_names", "column_names", "eps")


def replaced(problem: Problem, changes: dict[str, Any]) -> Problem:
    if unknown := [what for what in changes if what not in (*VECTORS, "rhs", *OTHERS)]:
        raise ProblemError(f"replace takes rhs and the arguments of Problem, not {unknown[0]!r}")
    if others := {what: changes[what] for what in OTHERS if what in changes}:
        checked = Problem(**{what: getattr(problem, what) for what in VECTORS + OTHERS} | others)
        problem = altered(problem, **{what: getattr(checked, what) for what in others})
    if "rhs" in changes:
        problem = replaced(problem, _as_bounds(problem, changes["rhs"]))
    vectors = {what: _vector(problem, what, changes[what]) for what in VECTORS if what in changes}
    return altered(problem, **vectors)


def rhs_sides(problem: Problem, row: int) -> tuple[str, ...]:
    """The bounds that are a row's right-hand side. A ranged row leaves that open, and has none."""
    lower, upper = problem.row_lower[row], problem.row_upper[row]
    if lower == upper:
        return "row_lower", "row_upper"
    if lower == -np.inf and upper == np.inf:
        raise ProblemError(f"row {problem.row_name(row)!r} is free, and has no right-hand side")
    return ("row_upper",) if lower == -np.inf else ("row_lower",) if upper == np.inf else ()


def names_of(problem: Problem, noun: str) -> Sequence[str]:
    """The name of each "row" or "variable", be it given or the usual one."""
    if noun == "row":
        return problem.row_names or [*map(problem.row_name, range(problem.shape[0]))]
    return problem.column_names or [*map(problem.column_name, range(problem.shape[1]))]


def places(problem: Problem, noun: str, keys: Collection[Any]) -> list[int]:
    """The place of each "row" or "variable" in `keys`, which are names, or places already."""
    count = problem.shape[noun != "row"]
    wanted = {key for key in keys if isinstance(key, str)}
    names = names_of(problem, noun) if wanted else ()
    found: dict[str, int] = {}
    for place in [place for place, name in enumerate(names) if name in wanted]:
        if found.setdefault(names[place], place) != place:
            raise ProblemError(f"more than one {noun} is named {names[place]!r}")
    for key in keys:
        if isinstance(key, str):
            if key not in found:
                raise ProblemError(f"no {noun} is named {key!r}{_hint(problem, noun, key)}")
        elif not (isinstance(key, Integral) and 0 <= int(key) < count):
            raise ProblemError(f"{key!r} is no name, and no place from 0 among {count} {noun}s")
    return [found[key] if isinstance(key, str) else int(key) for key in keys]


def _hint(problem: Problem, noun: str, name: str) -> str:
    from difflib import get_close_matches

    other = "variable" if noun == "row" else "row"
    hint = f", but a {other} is" if name in names_of(problem, other) else ""
    folded = {known.casefold(): known for known in names_of(problem, noun)}
    # A high cutoff rules most names out cheaply, which counts in a large model.
    for cutoff in (0.8, 0.5, 0.0):
        if matches := get_close_matches(name.casefold(), folded, 1, cutoff):
            return f"{hint}; the nearest {noun} is {folded[matches[0]]!r}"
    return hint


def _vector(problem: Problem, what: str, new: Any) -> FloatArray:
    old = getattr(problem, what)
    if hasattr(new, "items"):
        changed, values = _entries(problem, what, new)
        new = old.copy()
        new[changed] = values
    return vector(what, new, len(old))


def _as_bounds(problem: Problem, rhs: Any) -> dict[str, dict[int, float]]:
    if not hasattr(rhs, "items"):
        values, m = numbers("rhs", rhs), problem.shape[0]
        if values.shape not in ((), (m,)):
            raise ProblemError(f"rhs has shape {values.shape}; expected a number or ({m},)")
        rhs = dict(enumerate(np.broadcast_to(values, m)))
    changes: dict[str, dict[int, float]] = {}
    for row, value in zip(*_entries(problem, "rhs", rhs), strict=True):
        if not (sides := rhs_sides(problem, row)):
            name = problem.row_name(row)
            raise ProblemError(f"row {name!r} has two bounds; change row_lower or row_upper")
        for side in sides:
            changes.setdefault(side, {})[row] = value
    return changes


def _entries(problem: Problem, what: str, new: Any) -> tuple[list[int], FloatArray]:
    """The places and the values of a dict, or of the like of one, such as a pandas Series."""
    entries = dict(new.items())
    values = numbers(what, list(entries.values()))
    if values.ndim != 1:
        raise ProblemError(f"{what} must have one number for each name")
    noun = "row" if what in ("rhs", "row_lower", "row_upper") else "variable"
    return places(problem, noun, entries), values
