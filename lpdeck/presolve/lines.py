"""The rows, or the columns, of a matrix that is being reduced."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lpdeck.memory.native import Arena


class Lines:
    """Line k is entries `start[k]` up to `end[k]`, in any order, and lies within its bounds.

    Every entry is held twice. `twin[p]` is its place among the lines that run `across`, so it is
    deleted from both without a search. A line that changes is queued for another look.
    """

    def __init__(self, arena: Arena, size: int, nonzeros: int) -> None:
        self.arena = arena
        self.size = size
        self.remaining = size
        self.start = self.arena.integers(size)
        self.end = self.arena.integers(size)
        self.limit = self.arena.integers(size)  # how far the line may grow where it is
        self.used = nonzeros
        self.room = self.used + self.used // 4 + 64
        self.index = self.arena.bulk_ints(self.room)
        self.twin = self.arena.bulk_ints(self.room)
        self.value = self.arena.bulk_floats(self.room)
        self.lower = self.arena.floats(size)
        self.upper = self.arena.floats(size)
        self.removed = self.arena.integers(size)
        self.stale = self.arena.integers(size)  # changed since it was last measured
        self.queued = self.arena.integers(size)
        self.queue = self.arena.integers(size)  # a ring
        self.front = 0
        self.waiting = 0
        for k in range(self.size):
            self.touch(k)

    def length(self, k: int) -> int:
        return self.end[k] - self.start[k]

    def largest(self, k: int) -> float:
        size = 0.0
        for p in range(self.start[k], self.end[k]):
            size = max(size, abs(self.value[p]))
        return size

    def touch(self, k: int) -> None:
        self.stale[k] = 1
        if not self.queued[k]:
            self.queued[k] = 1
            place = self.front + self.waiting
            self.queue[place if place < self.size else place - self.size] = k
            self.waiting += 1

    def next_touched(self) -> int:
        k = self.queue[self.front]
        self.front = self.front + 1 if self.front + 1 < self.size else 0
        self.waiting -= 1
        self.queued[k] = 0
        return k

    def touch_across(self, k: int, across: Lines) -> None:
        for p in range(self.start[k], self.end[k]):
            across.touch(self.index[p])

    def cut(self, k: int, p: int, across: Lines) -> None:
        """Take entry p out of line k. Its twin stays."""
        self.end[k] -= 1
        last = self.end[k]
        if p != last:
            self.index[p] = self.index[last]
            self.value[p] = self.value[last]
            self.twin[p] = self.twin[last]
            across.twin[self.twin[p]] = p
        self.touch(k)

    def remove(self, k: int, across: Lines) -> None:
        for p in range(self.start[k], self.end[k]):
            across.cut(self.index[p], self.twin[p], self)
        self.end[k] = self.start[k]
        self.removed[k] = 1
        self.remaining -= 1

    def append(self, k: int, index: int, value: float, across: Lines) -> int:
        """Add an entry to line k, and return its place. The caller sets its twin."""
        if self.end[k] == self.limit[k]:
            self.relocate(k, across)
        p = self.end[k]
        self.index[p] = index
        self.value[p] = value
        self.end[k] = p + 1
        return p

    def relocate(self, k: int, across: Lines) -> None:
        capacity = 2 * self.length(k) + 4
        if self.used + capacity > self.room:
            self.room = self.used + self.used // 2 + capacity
            self.index = self.arena.grown_ints(self.index, self.used, self.room)
            self.twin = self.arena.grown_ints(self.twin, self.used, self.room)
            self.value = self.arena.grown_floats(self.value, self.used, self.room)
        place = self.used
        for p in range(self.start[k], self.end[k]):
            self.index[place] = self.index[p]
            self.value[place] = self.value[p]
            self.twin[place] = self.twin[p]
            across.twin[self.twin[p]] = place
            place += 1
        self.start[k] = self.used
        self.end[k] = place
        self.used += capacity
        self.limit[k] = self.used
