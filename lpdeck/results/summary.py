"""A problem's size and coefficient ranges."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

if TYPE_CHECKING:
    from lpdeck.problem import FloatArray, Problem


def summary(problem: Problem) -> str:
    """Indented lines. A range is of magnitudes, and leaves out zeros and infinities."""
    m, n = problem.shape
    nonzeros = len(problem.matrix.value)
    rows = _kinds(problem.row_lower, problem.row_upper, ("=", "ranged", ">=", "<=", "free"))
    columns = _kinds(
        problem.column_lower,
        problem.column_upper,
        ("fixed", "bounded", "bounded below", "bounded above", "free"),
    )
    facts = {
        "sense": "maximise" if problem.maximize else "minimise",
        "rows": f"{m:,}{rows}",
        "variables": f"{n:,}{columns}",
        "nonzeros": f"{nonzeros:,}" + (f" ({100 * nonzeros / (m * n):.3g}%)" if nonzeros else ""),
        "matrix": _span(problem.matrix.value),
        "costs": _span(problem.cost),
        "right-hand sides": _span(np.concatenate((problem.row_lower, problem.row_upper))),
        "bounds": _span(np.concatenate((problem.column_lower, problem.column_upper))),
    }
    if problem.eps is not None:
        facts["EPS"] = f"{problem.eps:g}"
    return "".join(f"  {what:18}{fact}\n" for what, fact in facts.items())


def _kinds(lower: FloatArray, upper: FloatArray, words: tuple[str, ...]) -> str:
    below, above = np.isfinite(lower), np.isfinite(upper)
    kind = np.select([lower == upper, below & above, below, above], [0, 1, 2, 3], 4)
    counts = zip(np.bincount(kind, minlength=5).tolist(), words, strict=True)
    listed = ", ".join(f"{count:,} {word}" for count, word in counts if count)
    return f" ({listed})" if listed else ""


def _span(values: FloatArray) -> str:
    sizes = np.abs(values)
    counted = (sizes > 0) & (sizes < np.inf)
    if not counted.any():
        return "none but zero"
    least, most = sizes.min(where=counted, initial=np.inf), sizes.max(where=counted, initial=0)
    return f"{least:g}" if least == most else f"{least:g} to {most:g}"
