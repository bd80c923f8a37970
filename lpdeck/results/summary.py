"""A problem's size and coefficient ranges, as numbers and as text."""

from typing import Any

import numpy as np

from lpdeck.problem import FloatArray, Problem

_ROW_KINDS = ("=", "ranged", ">=", "<=", "free")
_VARIABLE_KINDS = ("fixed", "bounded", "bounded below", "bounded above", "free")


def sizes(problem: Problem) -> dict[str, Any]:
    """A range is the least and the greatest magnitude, less zeros and infinities, or None."""
    rows = problem.row_lower, problem.row_upper
    columns = problem.column_lower, problem.column_upper
    return {
        "sense": "max" if problem.maximize else "min",
        "rows": problem.shape[0],
        "variables": problem.shape[1],
        "nonzeros": len(problem.matrix.value),
        "row_kinds": _counts(*rows, _ROW_KINDS),
        "variable_kinds": _counts(*columns, _VARIABLE_KINDS),
        "matrix": _range(problem.matrix.value),
        "costs": _range(problem.cost),
        "right_hand_sides": _range(np.concatenate(rows)),
        "bounds": _range(np.concatenate(columns)),
        "eps": problem.eps,
    }


def _counts(lower: FloatArray, upper: FloatArray, words: tuple[str, ...]) -> dict[str, int]:
    below, above = np.isfinite(lower), np.isfinite(upper)
    kind = np.select([lower == upper, below & above, below, above], [0, 1, 2, 3], 4)
    return dict(zip(words, np.bincount(kind, minlength=len(words)).tolist(), strict=True))


def _range(values: FloatArray) -> tuple[float, float] | None:
    size = np.abs(values)
    counted = (size > 0) & (size < np.inf)
    if not counted.any():
        return None
    return float(size.min(where=counted, initial=np.inf)), float(size.max(where=counted, initial=0))


def summary(problem: Problem) -> str:
    """The `sizes` as indented lines."""
    (m, n), size = problem.shape, sizes(problem)
    nonzeros = size["nonzeros"]
    facts = {
        "sense": "maximise" if problem.maximize else "minimise",
        "rows": f"{m:,}{_kinds(size['row_kinds'])}",
        "variables": f"{n:,}{_kinds(size['variable_kinds'])}",
        "nonzeros": f"{nonzeros:,}" + (f" ({100 * nonzeros / (m * n):.3g}%)" if nonzeros else ""),
        "matrix": _span(size["matrix"]),
        "costs": _span(size["costs"]),
        "right-hand sides": _span(size["right_hand_sides"]),
        "bounds": _span(size["bounds"]),
    }
    if problem.eps is not None:
        facts["EPS"] = f"{problem.eps:g}"
    return "".join(f"  {what:18}{fact}\n" for what, fact in facts.items())


def _kinds(counts: dict[str, int]) -> str:
    listed = ", ".join(f"{count:,} {word}" for word, count in counts.items() if count)
    return f" ({listed})" if listed else ""


def _span(extremes: tuple[float, float] | None) -> str:
    if extremes is None:
        return "none but zero"
    least, most = extremes
    return f"{least:g}" if least == most else f"{least:g} to {most:g}"
