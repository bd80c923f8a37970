"""Gaussian elimination of the nucleus, by Markowitz's rule with threshold pivoting.

Among a few short rows and columns, the pivot has the least (row length - 1) (column length - 1) of
the entries that are at least `threshold` times the largest of their column. Once the active
submatrix has filled in to `DENSE_SWITCH`, it is finished as a dense matrix.
"""

from lpdeck.engine.inverse.pivots import Pivots
from lpdeck.engine.meter import Meter
from lpdeck.memory import native
from lpdeck.memory.native import Arena
from lpdeck.tolerances import SINGULAR, TINY

SEARCH_LIMIT = 4  # rows and columns looked at for one pivot
DENSE_SWITCH = 0.4


class ActiveVectors:
    """The rows, or the columns, of the active submatrix, linked into lists by their length."""

    def __init__(self, arena: Arena, size: int, has_values: bool) -> None:
        self.arena = arena
        self.has_values = has_values
        self.start = self.arena.integers(size)
        self.length = self.arena.integers(size)
        self.capacity = self.arena.integers(size)
        self.end = 0
        self.total_capacity = 0
        self.index = self.arena.bulk_ints(0)
        self.value = self.arena.bulk_floats(0)
        # Circular lists: node `size + length` heads the vectors of that length.
        self.size = size
        self.next = self.arena.integers(2 * size + 1)
        self.previous = self.arena.integers(2 * size + 1)

    def clear(self, longest: int) -> None:
        self.end = 0
        for node in range(self.size, self.size + longest + 1):
            self.next[node] = node
            self.previous[node] = node

    def relocate(self, vector: int, capacity: int) -> None:
        """Move a vector to the end of the arrays, with space for `capacity` entries."""
        end = self.end
        if end + capacity > self.total_capacity:
            self.total_capacity = 2 * (end + capacity) + 256
            self.index = self.arena.grown_ints(self.index, end, self.total_capacity)
            if self.has_values:
                self.value = self.arena.grown_floats(self.value, end, self.total_capacity)
        old = self.start[vector]
        for k in range(self.length[vector]):
            self.index[end + k] = self.index[old + k]
        if self.has_values:
            for k in range(self.length[vector]):
                self.value[end + k] = self.value[old + k]
        self.start[vector] = end
        self.capacity[vector] = capacity
        self.end = end + capacity

    def find(self, vector: int, wanted: int) -> int:
        index = self.index
        p = self.start[vector]
        while index[p] != wanted:
            p += 1
        return p

    def delete(self, vector: int, p: int) -> None:
        self.length[vector] -= 1
        last = self.start[vector] + self.length[vector]
        self.index[p] = self.index[last]
        if self.has_values:
            self.value[p] = self.value[last]

    def link(self, vector: int) -> None:
        head = self.size + self.length[vector]
        first = self.next[head]
        self.next[vector] = first
        self.previous[vector] = head
        self.previous[first] = vector
        self.next[head] = vector

    def unlink(self, vector: int) -> None:
        self.next[self.previous[vector]] = self.next[vector]
        self.previous[self.next[vector]] = self.previous[vector]


class Nucleus:
    """`columns` holds the values, by slot; `rows` holds only the pattern."""

    def __init__(self, pivots: Pivots, meter: Meter) -> None:
        self.pivots = pivots
        self.meter = meter
        arena, size = self.pivots.arena, self.pivots.size
        self.columns = ActiveVectors(arena, size, True)
        self.rows = ActiveVectors(arena, size, False)
        self.largest = arena.floats(size)  # in each column; negative until it is needed
        self.multiplier = arena.floats(size)  # by row, for the pivot column
        self.seen = arena.integers(size)
        self.dense_row = arena.integers(size)
        self.dense_slot = arena.integers(size)
        self.dense_capacity = 0
        self.dense = arena.bulk_floats(0)
        self.nonzeros = 0
        self.pivot_row = self.pivot_slot = -1
        self.work = 0.0

    def eliminate(self, threshold: float) -> None:
        """Pivot until nothing is left, or nothing large enough."""
        pivots = self.pivots
        while pivots.count < pivots.size:
            left = pivots.size - pivots.count
            if self.nonzeros > DENSE_SWITCH * left * left and left > 8:
                self.eliminate_dense(left)
                return
            self.work = 30.0
            self.search(threshold, left)
            if self.pivot_row < 0:
                return
            self.pivot(self.pivot_row, self.pivot_slot)
            self.meter.spend(self.work)

    def min_pivot(self, slot: int, threshold: float) -> float:
        if self.largest[slot] < 0.0:
            columns = self.columns
            largest = 0.0
            for p in range(columns.start[slot], columns.start[slot] + columns.length[slot]):
                largest = max(largest, abs(columns.value[p]))
            self.largest[slot] = largest
        return max(threshold * self.largest[slot], SINGULAR)

    def search(self, threshold: float, left: int) -> None:
        columns, rows, size = self.columns, self.rows, self.pivots.size
        self.pivot_row = -1
        best = 1e300
        searched = 0
        for length in range(1, left + 1):
            slot = columns.next[size + length]
            while slot < size:
                min_pivot = self.min_pivot(slot, threshold)
                for p in range(columns.start[slot], columns.start[slot] + length):
                    markowitz = (length - 1.0) * (rows.length[columns.index[p]] - 1)
                    if markowitz < best and abs(columns.value[p]) >= min_pivot:
                        best = markowitz
                        self.pivot_row = columns.index[p]
                        self.pivot_slot = slot
                searched += 1
                if self.pivot_row >= 0 and (
                    searched >= SEARCH_LIMIT or best <= (length - 1.0) ** 2
                ):
                    return
                slot = columns.next[slot]
            row = rows.next[size + length]
            while row < size:
                for p in range(rows.start[row], rows.start[row] + length):
                    slot = rows.index[p]
                    markowitz = (length - 1.0) * (columns.length[slot] - 1)
                    if markowitz < best:
                        entry = abs(columns.value[columns.find(slot, row)])
                        if entry >= self.min_pivot(slot, threshold):
                            best = markowitz
                            self.pivot_row = row
                            self.pivot_slot = slot
                searched += 1
                if self.pivot_row >= 0 and (
                    searched >= SEARCH_LIMIT or best <= (length - 1.0) * length
                ):
                    return
                row = rows.next[row]

    def pivot(self, row: int, slot: int) -> None:
        columns, rows = self.columns, self.rows
        lower, upper = self.pivots.lower, self.pivots.upper
        columns.unlink(slot)
        rows.unlink(row)
        p = columns.find(slot, row)
        reciprocal = 1.0 / columns.value[p]
        columns.delete(slot, p)
        rows.delete(row, rows.find(row, slot))
        self.pivots.record(row, slot, reciprocal)
        self.nonzeros -= 1 + columns.length[slot] + rows.length[row]

        lower.reserve(columns.length[slot])
        first = lower.count
        for p in range(columns.start[slot], columns.start[slot] + columns.length[slot]):
            i = columns.index[p]
            self.multiplier[i] = columns.value[p] * reciprocal
            self.seen[i] = -1
            lower.append(i, slot, self.multiplier[i])
            rows.unlink(i)
            rows.delete(i, rows.find(i, slot))
            self.work += 10 + rows.length[i] // 2

        upper.reserve(rows.length[row])
        for k in range(rows.length[row]):
            other = rows.index[rows.start[row] + k]
            columns.unlink(other)
            p = columns.find(other, row)
            entry = columns.value[p]
            columns.delete(other, p)
            upper.append(row, other, entry)
            if lower.count > first:
                self.subtract(other, entry, first)
            self.largest[other] = -1.0
            columns.link(other)
            self.work += 20 + 2 * columns.length[other] + lower.count - first

        for e in range(first, lower.count):
            self.multiplier[lower.row[e]] = 0.0
            rows.link(lower.row[e])

    def subtract(self, slot: int, entry: float, first: int) -> None:
        """Column `slot` loses `entry` times the multipliers, which are L's from `first` on."""
        columns, rows, lower = self.columns, self.rows, self.pivots.lower
        multiplier, seen = self.multiplier, self.seen
        index, value = columns.index, columns.value
        smallest = 1.0
        for p in range(columns.start[slot], columns.start[slot] + columns.length[slot]):
            i = index[p]
            seen[i] = slot
            value[p] -= entry * multiplier[i]
            smallest = min(smallest, abs(value[p]))
        if smallest < TINY:
            self.drop_cancelled(slot)

        needed = columns.length[slot] + lower.count - first
        if needed > columns.capacity[slot]:
            columns.relocate(slot, needed + needed // 2)
            index, value = columns.index, columns.value
        begin = end = columns.start[slot] + columns.length[slot]
        for e in range(first, lower.count):
            i = lower.row[e]
            index[end] = i
            value[end] = -entry * lower.value[e]
            end += seen[i] != slot
        columns.length[slot] += end - begin
        self.nonzeros += end - begin
        for p in range(begin, end):
            i = index[p]
            if rows.length[i] == rows.capacity[i]:
                rows.relocate(i, 2 * rows.length[i] + 4)
            rows.index[rows.start[i] + rows.length[i]] = slot
            rows.length[i] += 1

    def drop_cancelled(self, slot: int) -> None:
        columns, rows = self.columns, self.rows
        for p in range(columns.start[slot] + columns.length[slot] - 1, columns.start[slot] - 1, -1):
            i = columns.index[p]
            # Only the rows of the pivot column are unlinked, and so may change length.
            if abs(columns.value[p]) < TINY and self.multiplier[i] != 0.0:
                columns.delete(slot, p)
                rows.delete(i, rows.find(i, slot))
                self.nonzeros -= 1

    def scatter(self, left: int) -> None:
        """Copy the active matrix into `dense`, column by column, the shortest first."""
        columns, rows, size = self.columns, self.rows, self.pivots.size
        if left * left > self.dense_capacity:
            self.dense_capacity = left * left + left * left // 2
            self.dense = self.pivots.arena.grown_floats(self.dense, 0, self.dense_capacity)
        dense = self.dense
        for p in range(left * left):
            dense[p] = 0.0
        r = 0
        for length in range(left + 1):
            row = rows.next[size + length]
            while row < size:
                self.dense_row[r] = row
                self.seen[row] = r
                r += 1
                row = rows.next[row]
        c = 0
        for length in range(left + 1):
            slot = columns.next[size + length]
            while slot < size:
                self.dense_slot[c] = slot
                for p in range(columns.start[slot], columns.start[slot] + length):
                    dense[c * left + self.seen[columns.index[p]]] = columns.value[p]
                c += 1
                slot = columns.next[slot]

    def eliminate_dense(self, left: int) -> None:
        """Partial pivoting, which prefers the row that was shortest among the large entries."""
        self.scatter(left)
        dense, row_of = self.dense, self.dense_row
        lower, upper = self.pivots.lower, self.pivots.upper
        done = 0
        for c in range(left):
            column = c * left
            largest = 0.0
            for r in range(done, left):
                largest = max(largest, abs(dense[column + r]))
            if largest < SINGULAR:
                continue
            best = done
            while abs(dense[column + best]) < 0.5 * largest:
                best += 1
            row_of[done], row_of[best] = row_of[best], row_of[done]
            reciprocal = 1.0 / dense[column + best]
            dense[column + best] = dense[column + done]
            self.pivots.record(row_of[done], self.dense_slot[c], reciprocal)
            lower.reserve(left)
            upper.reserve(left)
            below = done + 1
            for r in range(below, left):
                dense[column + r] *= reciprocal
                if abs(dense[column + r]) > TINY:
                    lower.append(row_of[r], self.dense_slot[c], dense[column + r])
            for later in range(c + 1, left):
                other = later * left
                entry = dense[other + best]
                dense[other + best] = dense[other + done]
                if abs(entry) > TINY:
                    upper.append(row_of[done], self.dense_slot[later], entry)
                    native.add_multiple(
                        dense, other + below, dense, column + below, left - below, -entry
                    )
            done = below
            self.meter.spend((left - c) * (10 + 0.25 * (left - done)))
