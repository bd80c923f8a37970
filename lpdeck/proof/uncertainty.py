"""How far each sum may be from the one that was meant, by the last digits of the data."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lpdeck.problem import FloatArray
    from lpdeck.proof.original_lp import DoubleDouble, OriginalLP


def of_rows(w: OriginalLP, x: DoubleDouble, ray: bool) -> FloatArray:
    """Of each row's distance from its bound at x, or of its rate along a ray."""
    spread = w.arena.floats(w.m)
    w.multiply(x)
    for i in range(0 if ray else w.m):
        spread[i] = of_bound(w, w.n + i, w.activity.high[i])
    for j in range(w.n):
        if x.high[j] != 0.0:
            own = 0.0 if ray else of_bound(w, j, x.high[j])
            for p in range(w.start[j], w.start[j + 1]):
                a = w.value[p]
                spread[w.index[p]] += w.digits.uncertainty(a) * abs(x.high[j]) + abs(a) * own
    return w.arena.export_floats(spread, 0, w.m)


def of_bound(w: OriginalLP, j: int, value: float) -> float:
    """Of the nearer bound, unless that is far off."""
    nearer = w.lower[j] if value - w.lower[j] <= w.upper[j] - value else w.upper[j]
    return w.digits.uncertainty(nearer) if abs(nearer) <= 2.0 * abs(value) + 1.0 else 0.0


def of_columns(w: OriginalLP, y: DoubleDouble, farkas: bool) -> FloatArray:
    """Of each reduced cost under duals y, or of each column's sum under a Farkas vector."""
    spread = w.arena.floats(w.n)
    for j in range(w.n):
        spread[j] = 0.0 if farkas else w.digits.uncertainty(w.cost[j])
        for p in range(w.start[j], w.start[j + 1]):
            if y.high[w.index[p]] != 0.0:
                spread[j] += w.digits.uncertainty(w.value[p]) * abs(y.high[w.index[p]])
    return w.arena.export_floats(spread, 0, w.n)
