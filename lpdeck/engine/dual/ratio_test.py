"""The bound-flipping dual ratio test, with Harris's tolerance.

As the dual step grows, candidate j's reduced cost reaches zero at the breakpoint |d_j / a_j|, where
a is the pivot row. The slope of the dual objective starts as the leaving variable's infeasibility.
Passing a breakpoint flips j to its other bound, and lowers the slope by |a_j| (upper_j - lower_j).
The step ends where the slope turns. Of the breakpoints that lie within the dual tolerance of that
one, the largest pivot enters.
"""

from lpdeck.engine.reasons import Ratio, Reasons
from lpdeck.engine.selection import Heap
from lpdeck.engine.state import State
from lpdeck.tolerances import INFINITY

# A shorter step is taken if the pivot at the turn is below this share of one that was passed.
ACCEPTABLE_PIVOT = 0.1


class DualRatioTest:
    """A candidate is named by its index in the pivot row, and a flip by its variable."""

    def __init__(self, state: State) -> None:
        self.state = state
        arena = self.state.model.arena
        self.candidates = arena.integers(self.state.total + 1)
        self.heap = Heap(arena, self.state.total + 1)
        self.flips = arena.integers(self.state.total)  # the variables to flip
        self.flip_count = 0

    def choose(self, sign: float, infeasibility: float) -> int:
        """The entering candidate, or -1 if the dual is unbounded.

        `sign` is +1 if the leaving variable is above its upper bound, and -1 if below its lower.
        """
        state, heap = self.state, self.heap
        index, value, reduced_cost = state.row.index, state.row.value, state.reduced_cost
        slope = infeasibility - state.primal_tolerance
        self.collect_breakpoints(sign, slope)

        passed = self.candidates
        count = 0
        largest = 0.0
        while heap.count:
            k = heap.item[0]
            slope -= abs(value[k]) * (state.upper[index[k]] - state.lower[index[k]])
            if slope <= 0.0:
                break
            passed[count] = heap.pop()
            count += 1
            largest = max(largest, abs(value[k]))
        if heap.count == 0:
            return -1

        best = heap.item[0]
        max_step = INFINITY
        while heap.count and heap.key[0] <= max_step:
            k = heap.pop()
            dual_slack = state.direction[index[k]] * reduced_cost[index[k]] + state.dual_tolerance
            max_step = min(max_step, max(dual_slack, 0.0) / abs(value[k]))
            if abs(value[k]) > abs(value[best]):
                best = k
        while abs(value[best]) < min(ACCEPTABLE_PIVOT * largest, 1.0):
            count -= 1
            best = passed[count]
        # A flip disturbs the basic values, so one passed within the tolerance is not flipped.
        step = max(state.direction[index[best]] * reduced_cost[index[best]], 0.0) / abs(value[best])
        self.flip_count = 0
        for c in range(count):
            j = index[passed[c]]
            dual_infeasibility = step * abs(value[passed[c]]) - state.direction[j] * reduced_cost[j]
            self.flips[self.flip_count] = j
            self.flip_count += dual_infeasibility > state.dual_tolerance
        return best

    def collect_breakpoints(self, sign: float, slope: float) -> None:
        """Put the breakpoints in the heap, up to the first that would turn the slope by itself."""
        state, heap, candidates = self.state, self.heap, self.candidates
        index, value = state.row.index, state.row.value
        direction, reduced_cost = state.direction, state.reduced_cost
        if state.free_count:
            for k in range(state.row.count):
                if state.is_free(index[k]):
                    direction[index[k]] = sign if value[k] > 0.0 else -sign
        min_pivot, tolerance = state.pivot_tolerance(), state.dual_tolerance
        count = 0
        for k in range(state.row.count):
            candidates[count] = k
            count += sign * direction[index[k]] * value[k] > min_pivot
        max_step = INFINITY
        kept = 0
        for c in range(count):
            k = candidates[c]
            j = index[k]
            pivot, dual_slack = abs(value[k]), max(direction[j] * reduced_cost[j], 0.0)
            if dual_slack <= max_step * pivot:
                heap.item[kept] = k
                heap.key[kept] = dual_slack / pivot
                kept += 1
                if pivot * (state.upper[j] - state.lower[j]) >= slope:
                    max_step = min(max_step, (dual_slack + tolerance) / pivot)
        count = 0
        for c in range(kept):
            key = heap.key[c]
            heap.item[count] = heap.item[c]
            heap.key[count] = key
            count += key <= max_step
        heap.heapify(count)

    def reasons(self, entering: int, above: bool, phase: int) -> Reasons:
        """For a trace, after `choose`: all the breakpoints, however far away."""
        state, ratios = self.state, []
        for k in range(state.row.count):
            j = state.row.index[k]
            rate = (1.0 if above else -1.0) * state.direction[j] * state.row.value[k]
            if rate > state.pivot_tolerance():
                distance = max(state.direction[j] * state.reduced_cost[j], 0.0)
                ratios.append(Ratio(j, distance, rate, distance / rate))
        reduced_cost = state.model.sense * state.reduced_cost[entering]
        infeasibility = state.traced_infeasibility("dual", phase)
        return Reasons(state.model.n, reduced_cost, ratios, above, infeasibility)
