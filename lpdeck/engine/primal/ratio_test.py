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
        self.blocking = arena.integers(m + 1)
        self.distance = arena.floats(m + 1)

    def choose(self, entering: int, phase: int) -> None:
        state, column, heap = self.state, self.state.column, self.heap
        direction, min_pivot, tolerance = (
            state.direction[entering],
            state.pivot_tolerance(),
            state.primal_tolerance,
        )
        bound_range = state.upper[entering] - state.lower[entering]
        max_step = bound_range
        blocking_count = breakpoints = 0
        for c in range(column.count):
            k = column.index[c]
            rate = -direction * column.value[k]
            pivot = abs(rate)
            if pivot <= min_pivot:
                continue
            below = state.basic_value[k] - state.basic_lower[k]
            above = state.basic_upper[k] - state.basic_value[k]
            distance = above if rate > 0.0 else below
            if phase == 1 and state.cost[state.basic_index[k]] != 0.0:
                if state.cost[state.basic_index[k]] * rate > 0.0:
                    continue
                heap.item[breakpoints] = k
                heap.key[breakpoints] = -(below if rate > 0.0 else above) / pivot
                breakpoints += 1
            if distance <= max_step * pivot and distance < INFINITY:
                self.blocking[blocking_count] = k
                self.distance[blocking_count] = distance
                blocking_count += 1
                max_step = min(max_step, max(distance + tolerance, 0.0) / pivot)

        self.position = -1
        self.length = bound_range
        if max_step < bound_range:
            largest = 0.0
            for c in range(blocking_count):
                pivot = abs(column.value[self.blocking[c]])
                if pivot > largest and self.distance[c] / pivot <= max_step:
                    largest = pivot
                    self.position = self.blocking[c]
                    self.length = self.distance[c] / pivot
            self.at_upper = direction * column.value[self.position] < 0.0
        if breakpoints:
            heap.heapify(breakpoints)
            self.take_long_step(abs(state.reduced_cost[entering]))

    def take_long_step(self, slope: float) -> None:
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
            self.at_upper = state.cost[state.basic_index[last]] > 0.0
