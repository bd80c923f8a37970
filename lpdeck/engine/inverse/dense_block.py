"""The trailing rows and columns of L and U, which fill in, stored as one dense square.

A solve with the block needs no indices, and so can use vector instructions. The block is last in
pivot order: it follows the sparse part in a forward solve, and precedes it in a backward one.
"""

from lpdeck.engine.inverse.pivots import Pivots, Triplets
from lpdeck.engine.vector import Vector
from lpdeck.memory import native
from lpdeck.memory.native import Arena
from lpdeck.tolerances import TINY

# What a solve pays for an entry of the block, and for a column of it, if a sparse entry costs 1.
ENTRY_WORK = 0.25
COLUMN_WORK = 30.0


class DenseBlock:
    """Positions from `first` on. `entry` holds the square by columns, and then again by rows."""

    def __init__(self, arena: Arena, m: int) -> None:
        self.arena = arena
        self.border = self.arena.integers(m)  # the entries that each position adds to a block
        self.first = self.size = self.capacity = 0
        self.entry = self.arena.bulk_floats(0)

    def extract(self, pivots: Pivots) -> None:
        """Move out of L and U the block that saves the most work in a solve, if any does."""
        filled = pivots.lower.count > COLUMN_WORK * COLUMN_WORK / 2
        self.size = self.best_size(pivots) if filled else 0
        self.first = pivots.size - self.size
        length = 2 * self.size * self.size
        if length == 0:
            return
        if length > self.capacity:
            self.capacity = length + length // 2
            self.entry = self.arena.grown_floats(self.entry, 0, self.capacity)
        for p in range(length):
            self.entry[p] = 0.0
        self.absorb(pivots.lower)
        self.absorb(pivots.upper)

    def best_size(self, pivots: Pivots) -> int:
        lower, upper, border = pivots.lower, pivots.upper, self.border
        for k in range(pivots.size):
            border[k] = 0
        for e in range(lower.count):
            border[lower.slot[e]] += 1
        for e in range(upper.count):
            border[upper.row[e]] += 1
        best, best_saving, inside = 0, 0.0, 0.0
        for size in range(1, pivots.size + 1):
            inside += border[pivots.size - size]
            saved = inside - size * (ENTRY_WORK * size + COLUMN_WORK)
            if saved > best_saving:
                best, best_saving = size, saved
        return best

    def absorb(self, entries: Triplets) -> None:
        size, count = self.size, entries.count
        entries.count = 0
        for e in range(count):
            i, j = entries.row[e] - self.first, entries.slot[e] - self.first
            if min(i, j) >= 0:
                self.entry[j * size + i] = self.entry[(size + i) * size + j] = entries.value[e]
            else:
                entries.append(entries.row[e], entries.slot[e], entries.value[e])

    def solve(self, vector: Vector, ascending: bool, transposed: bool) -> float:
        """Solve with one triangle of the block, and mark the fill-in. Returns the work."""
        x, first, size = vector.value, self.first, self.size
        work = 0.0
        for step in range(size):
            k = step if ascending else size - 1 - step
            if abs(x[first + k]) > TINY:
                begin, count = k + 1 if ascending else 0, size - 1 - step
                offset = (size * transposed + k) * size + begin
                native.add_multiple(x, first + begin, self.entry, offset, count, -x[first + k])
                work += ENTRY_WORK * count + 0.5 * COLUMN_WORK
        for k in range(first, first + size if work else 0):
            vector.bits[k >> 6] |= native.bit(k)
        return work
