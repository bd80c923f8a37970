"""Harris's two-pass primal ratio test, with long steps in phase 1.

The first pass finds the longest step if every basic variable may pass its bound by the tolerance.
The second takes the largest pivot among the variables that reach a bound within that step.

In phase 1, an infeasible variable that reaches its violated bound is only a breakpoint: the sum of
infeasibilities then falls more slowly, by |pivot|. The step goes on while that sum still falls.
"""

from lpdeck.engine.reasons import Ratio, Reasons
from lpdeck.engine.selection import Heap
from lpdeck.engine.state import State
from lpdeck.tolerances import INFINITY


class PrimalRatioTest:
    """`choose` reads the entering column in `state.column`, and sets three results.

    `position` is that of the leaving variable, or -1 for a bound flip or an unbounded step. The
    step's `length` may be slightly negative. `at_upper` says which bound the leaving one reaches.
    """

    def __init__(self, state: State) -> None:
        self.state = state
        arena, m = self.state.model.arena, self.state.m
        self.heap = Heap(arena, m + 1)
        self.blocking = arena.integers(m + 1)
        self.distance = arena.floats(m + 1)

    def choose(self, entering: int, phase: int) -> None:
        state, column, heap = self.state, self.state.column, self.heap
        direction = state.direction[entering]
        min_pivot, tolerance = state.pivot_tolerance(), state.primal_tolerance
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

    def reasons(self, entering: int, phase: int) -> Reasons:
        """For a trace, after `choose`: also the candidates that it passed over as too far away."""
        state, ratios = self.state, []
        for c in range(state.column.count):
            k = state.column.index[c]
            j, rate = state.basic_index[k], -state.direction[entering] * state.column.value[k]
            violation = state.cost[j] if phase == 1 else 0.0
            if abs(rate) <= state.pivot_tolerance() or violation * rate > 0.0:
                continue
            upper = violation > 0.0 if violation else rate > 0.0
            upper = self.at_upper if k == self.position else upper
            bound = state.basic_upper[k] if upper else state.basic_lower[k]
            ratio = max((bound - state.basic_value[k]) / rate, 0.0)
            if ratio < INFINITY:
                ratios.append(Ratio(j, ratio * abs(rate), abs(rate), ratio))
        return Reasons(
            state.model.n,
            state.reduced_cost[entering] * (state.model.sense if phase == 2 else 1.0),
            ratios,
            self.position >= 0 and self.at_upper,
            state.primal_infeasibility() if phase == 1 else None,
        )
