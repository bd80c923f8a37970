"""An eta file: a sequence of sparse vectors, to which each pivot appends one."""

from lpdeck.engine.vector import Vector
from lpdeck.memory import native
from lpdeck.memory.native import Arena, Floats


class EtaFile:
    """Vector k is entries `start[k]` up to `start[k + 1]`. The open one follows, up to `end`."""

    def __init__(self, arena: Arena, max_count: int) -> None:
        self.arena = arena
        self.max_count = max_count
        self.start = self.arena.bulk_ints(max_count + 1)
        self.capacity = 0
        self.index = self.arena.bulk_ints(0)
        self.value = self.arena.bulk_floats(0)
        self.clear()

    def clear(self) -> None:
        self.count = 0
        self.end = 0
        self.start[0] = 0

    def open(self, vector: Vector, extra: int) -> None:
        """Start the open vector afresh, as a copy of `vector` with space for `extra` entries."""
        end = self.start[self.count]
        if end + vector.count + extra > self.capacity:
            self.capacity = 2 * (end + vector.count + extra) + 128
            self.index = self.arena.grown_ints(self.index, end, self.capacity)
            self.value = self.arena.grown_floats(self.value, end, self.capacity)
        index, value, indices, x = self.index, self.value, vector.index, vector.value
        for k in range(vector.count):
            index[end + k] = indices[k]
            value[end + k] = x[indices[k]]
        self.end = end + vector.count

    def append(self, i: int, amount: float) -> None:
        self.index[self.end] = i
        self.value[self.end] = amount
        self.end += 1

    def close(self) -> None:
        if self.count == self.max_count:
            self.max_count *= 2
            self.start = self.arena.grown_ints(self.start, self.count + 1, self.max_count + 1)
        self.count += 1
        self.start[self.count] = self.end

    def ordered_dot(self, k: int, x: Floats) -> float:
        """The product of vector k with x, summed in the order of its entries."""
        total = 0.0
        for p in range(self.start[k], self.start[k + 1]):
            total += x[self.index[p]] * self.value[p]
        return total

    def dot(self, k: int, x: Floats) -> float:
        """The same product in two interleaved sums, which the processor can overlap."""
        index, value = self.index, self.value
        p, end = self.start[k], self.start[k + 1]
        even = odd = 0.0
        while p + 1 < end:
            even += x[index[p]] * value[p]
            odd += x[index[p + 1]] * value[p + 1]
            p += 2
        if p < end:
            even += x[index[p]] * value[p]
        return even + odd

    def add_to(self, k: int, factor: float, x: Floats) -> None:
        index, value = self.index, self.value
        for p in range(self.start[k], self.start[k + 1]):
            x[index[p]] += factor * value[p]

    def add_and_mark(self, k: int, factor: float, vector: Vector) -> None:
        index, value, x, bits = self.index, self.value, vector.value, vector.bits
        for p in range(self.start[k], self.start[k + 1]):
            i = index[p]
            x[i] += factor * value[p]
            bits[i >> 6] |= native.bit(i)
