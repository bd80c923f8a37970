"""Finds lines that are multiples of each other, by hashing."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.tolerances import PRESOLVE_CANCELLED

if TYPE_CHECKING:
    from lpdeck.memory.native import Arena
    from lpdeck.presolve.lines import Lines

PROBES = 8  # lines compared with a new one, at most


class ParallelLines:
    """A line's key, |w . a| / |a|_1 for fixed random weights w, is the same for its multiples."""

    def __init__(self, arena: Arena, lines: Lines, width: int) -> None:
        self.arena = arena
        self.lines = lines
        self.weight = self.arena.floats(width)
        self.spread = self.arena.floats(width)  # all zero between calls
        self.draw_weights(width)
        self.mask = 1
        while self.mask < 2 * self.lines.size:
            self.mask = 2 * self.mask + 1
        self.bucket = self.arena.integers(self.mask + 1)  # 1 + the last line filed there
        self.earlier = self.arena.integers(self.lines.size)
        self.key = self.arena.integers(self.lines.size)
        self.ratio = 0.0

    def draw_weights(self, width: int) -> None:
        seed = 1
        for k in range(width):
            seed = seed * 48271 % 2147483647
            self.weight[k] = seed / 2147483647.0

    def clear(self) -> None:
        for slot in range(self.mask + 1):
            self.bucket[slot] = 0

    def match(self, k: int) -> int:
        """The last line filed of which line k is `ratio` times, or -1."""
        lines = self.lines
        total = size = 0.0
        for p in range(lines.start[k], lines.end[k]):
            total += self.weight[lines.index[p]] * lines.value[p]
            size += abs(lines.value[p])
        share = abs(total) / size if size > 0.0 else 0.0
        self.key[k] = int(share * 1e9) if share <= 1.0 else 0
        other = self.bucket[self.key[k] & self.mask] - 1
        for _ in range(PROBES):
            if other < 0:
                break
            if self.key[other] == self.key[k] and self.is_multiple(k, other):
                return other
            other = self.earlier[other]
        return -1

    def file(self, k: int) -> None:
        """Make the line that was last matched known to later ones."""
        self.earlier[k] = self.bucket[self.key[k] & self.mask] - 1
        self.bucket[self.key[k] & self.mask] = k + 1

    def is_multiple(self, k: int, other: int) -> bool:
        lines, spread = self.lines, self.spread
        if lines.length(k) != lines.length(other):
            return False
        for p in range(lines.start[k], lines.end[k]):
            spread[lines.index[p]] = lines.value[p]
        first = lines.start[other]
        self.ratio = spread[lines.index[first]] / lines.value[first]
        alike = True
        for p in range(first, lines.end[other]):
            entry = spread[lines.index[p]]
            miss = abs(entry - self.ratio * lines.value[p])
            alike = alike and miss < PRESOLVE_CANCELLED * abs(entry)
        for p in range(lines.start[k], lines.end[k]):
            spread[lines.index[p]] = 0.0
        return alike
