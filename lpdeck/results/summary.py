"""A problem's size and coefficient ranges."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.results.sizes import sizes

if TYPE_CHECKING:
    from lpdeck.problem import Problem


def summary(problem: Problem) -> str:
    """Indented lines. A range is of magnitudes, and leaves out zeros and infinities."""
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
