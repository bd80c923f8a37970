"""The rows, or the columns, of the matrix during presolve, with a queue of those that changed."""

from __future__ import annotations

from lpdeck.memory.native import Arena


class SparseVectors:
    """Vector k is entries `start[k]` up to `end[k]`, in any order, and has a lower and upper bound.

    Every entry is held twice, by row and by column. `twin[p]` is its index in the `transposed`
    copy, so it is deleted from both without a search.
    """

    def __init__(self, arena: Arena, size: int, nonzeros: int) -> None:
        self.arena = arena
        self.size = size
        self.remaining = size
        self.start = self.arena.integers(size)
        self.end = self.arena.integers(size)
        self.limit = self.arena.integers(size)  # how far `end` may grow without a move
        self.used = nonzeros
        self.capacity = self.used + self.used // 4 + 64
        self.index = self.arena.bulk_ints(self.capacity)
        self.twin = self.arena.bulk_ints(self.capacity)
        self.value = self.arena.bulk_floats(self.capacity)
        self.lower = self.arena.floats(size)
        self.upper = self.arena.floats(size)
        self.removed = self.arena.integers(size)
        self.stale = self.arena.integers(size)  # changed since its activity was last computed
        self.queued = self.arena.integers(size)
        self.queue = self.arena.integers(size)  # a circular buffer
        self.front = 0
        self.queue_length = 0
        for k in range(self.size):
            self.mark_changed(k)

    def length(self, k: int) -> int:
        return self.end[k] - self.start[k]

    def largest(self, k: int) -> float:
        size = 0.0
        for p in range(self.start[k], self.end[k]):
            size = max(size, abs(self.value[p]))
        return size

    def mark_changed(self, k: int) -> None:
        self.stale[k] = 1
        if not self.queued[k]:
            self.queued[k] = 1
            q = self.front + self.queue_length
            self.queue[q if q < self.size else q - self.size] = k
            self.queue_length += 1

    def pop_changed(self) -> int:
        k = self.queue[self.front]
        self.front = self.front + 1 if self.front + 1 < self.size else 0
        self.queue_length -= 1
        self.queued[k] = 0
        return k

    def mark_neighbours(self, k: int, transposed: SparseVectors) -> None:
        for p in range(self.start[k], self.end[k]):
            transposed.mark_changed(self.index[p])

    def delete_entry(self, k: int, p: int, transposed: SparseVectors) -> None:
        """Take entry p out of vector k. Its twin stays."""
        self.end[k] -= 1
        last = self.end[k]
        if p != last:
            self.index[p] = self.index[last]
            self.value[p] = self.value[last]
            self.twin[p] = self.twin[last]
            transposed.twin[self.twin[p]] = p
        self.mark_changed(k)

    def remove(self, k: int, transposed: SparseVectors) -> None:
        for p in range(self.start[k], self.end[k]):
            transposed.delete_entry(self.index[p], self.twin[p], self)
        self.end[k] = self.start[k]
        self.removed[k] = 1
        self.remaining -= 1

    def append(self, k: int, index: int, value: float, transposed: SparseVectors) -> int:
        """Add an entry to vector k, and return where it is stored. The caller sets its twin."""
        if self.end[k] == self.limit[k]:
            self.relocate(k, transposed)
        p = self.end[k]
        self.index[p] = index
        self.value[p] = value
        self.end[k] = p + 1
        return p

    def relocate(self, k: int, transposed: SparseVectors) -> None:
        size_needed = 2 * self.length(k) + 4
        if self.used + size_needed > self.capacity:
            self.capacity = self.used + self.used // 2 + size_needed
            self.index = self.arena.grown_ints(self.index, self.used, self.capacity)
            self.twin = self.arena.grown_ints(self.twin, self.used, self.capacity)
            self.value = self.arena.grown_floats(self.value, self.used, self.capacity)
        q = self.used
        for p in range(self.start[k], self.end[k]):
            self.index[q] = self.index[p]
            self.value[q] = self.value[p]
            self.twin[q] = self.twin[p]
            transposed.twin[self.twin[p]] = q
            q += 1
        self.start[k] = self.used
        self.end[k] = q
        self.used += size_needed
        self.limit[k] = self.used
