"""A problem's size and coefficient ranges, as numbers."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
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
