"""The primal ratio test, with Harris's tolerance and long steps in phase 1.

A basic variable blocks where it would leave its bounds. The first pass finds how far the step can
reach if each may overshoot by the tolerance; the second takes the largest pivot within that reach.
In phase 1 an infeasible variable that comes back to its bound does not block: it only lessens the
slope of the sum of infeasibilities, and the step ends there only if the slope is then used up.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.selection import Heap
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.engine.state import State


class PrimalRatioTest:
    """The result is `position`, -1 if nothing blocks; `length`, which may be slightly negative;
    and `at_upper`, the bound that the blocking variable reaches."""

    def __init__(self, state: State) -> None:
        self.state = state
        arena, m = self.state.model.arena, self.state.m
        self.heap = Heap(arena, m + 1)
        self.blocker = arena.integers(m + 1)
        self.room = arena.floats(m + 1)

    def choose(self, entering: int, phase: int) -> None:
        state, column, heap = self.state, self.state.column, self.heap
        direction, least, tolerance = (
            state.side[entering],
            state.least_pivot(),
            state.primal_tolerance,
        )
        span = state.upper[entering] - state.lower[entering]
        reach = span
        blockers = returning = 0
        for c in range(column.count):
            k = column.index[c]
            rate = -direction * column.value[k]
            speed = abs(rate)
            if speed <= least:
                continue
            below = state.basic_value[k] - state.basic_lower[k]
            above = state.basic_upper[k] - state.basic_value[k]
            room = above if rate > 0.0 else below
            if phase == 1 and state.cost[state.head[k]] != 0.0:
                if state.cost[state.head[k]] * rate > 0.0:
                    continue
                heap.item[returning] = k
                heap.key[returning] = -(below if rate > 0.0 else above) / speed
                returning += 1
            if room <= reach * speed and room < INFINITY:
                self.blocker[blockers] = k
                self.room[blockers] = room
                blockers += 1
                reach = min(reach, max(room + tolerance, 0.0) / speed)

        self.position = -1
        self.length = span
        if reach < span:
            largest = 0.0
            for c in range(blockers):
                speed = abs(column.value[self.blocker[c]])
                if speed > largest and self.room[c] / speed <= reach:
                    largest = speed
                    self.position = self.blocker[c]
                    self.length = self.room[c] / speed
            self.at_upper = direction * column.value[self.position] < 0.0
        if returning:
            heap.arrange(returning)
            self.stop_where_slope_ends(abs(state.reduced_cost[entering]))

    def stop_where_slope_ends(self, slope: float) -> None:
        state, heap, entry = self.state, self.heap, self.state.column.value
        last, length = -1, 0.0
        largest = 0.0
        while heap.count and heap.key[0] < self.length and slope > state.dual_tolerance:
            key = heap.key[0]
            k = heap.pop()
            slope -= abs(entry[k])
            largest = max(largest, abs(entry[k]))
            if abs(entry[k]) >= 0.1 * largest:
                last, length = k, key
        poor_pivot = self.position >= 0 and abs(entry[self.position]) < 1e-3 * largest
        if last >= 0 and (slope <= state.dual_tolerance or self.length == INFINITY or poor_pivot):
            self.position, self.length = last, length
            self.at_upper = state.cost[state.head[last]] > 0.0
