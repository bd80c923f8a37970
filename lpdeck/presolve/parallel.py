"""Finds parallel rows or columns, which are multiples of each other, by hashing."""

from lpdeck.presolve.sparse_vectors import SparseVectors
from lpdeck.tolerances import PRESOLVE_CANCELLED

MAX_PROBES = 8  # vectors compared with a new one


class ParallelFinder:
    """A vector's key, |w . a| / |a|_1 for fixed random weights w, is shared by its multiples."""

    def __init__(self, vectors: SparseVectors, width: int) -> None:
        self.vectors = vectors
        arena = self.vectors.arena
        self.weight = arena.floats(width)
        self.scattered = arena.floats(width)  # all zero between calls
        self.draw_weights(width)
        self.mask = 1
        while self.mask < 2 * self.vectors.size:
            self.mask = 2 * self.mask + 1
        self.bucket = arena.integers(self.mask + 1)  # 1 + the last vector inserted there
        self.chain = arena.integers(self.vectors.size)
        self.key = arena.integers(self.vectors.size)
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
        """An inserted vector of which vector k is `ratio` times, or -1."""
        vectors = self.vectors
        total = size = 0.0
        for p in range(vectors.start[k], vectors.end[k]):
            total += self.weight[vectors.index[p]] * vectors.value[p]
            size += abs(vectors.value[p])
        share = abs(total) / size if size > 0.0 else 0.0
        self.key[k] = int(share * 1e9) if share <= 1.0 else 0
        other = self.bucket[self.key[k] & self.mask] - 1
        for _ in range(MAX_PROBES):
            if other < 0:
                break
            if self.key[other] == self.key[k] and self.is_multiple(k, other):
                return other
            other = self.chain[other]
        return -1

    def insert(self, k: int) -> None:
        """Add vector k to the hash table. `match(k)` must have computed its key."""
        self.chain[k] = self.bucket[self.key[k] & self.mask] - 1
        self.bucket[self.key[k] & self.mask] = k + 1

    def is_multiple(self, k: int, other: int) -> bool:
        vectors, scattered = self.vectors, self.scattered
        if vectors.length(k) != vectors.length(other):
            return False
        for p in range(vectors.start[k], vectors.end[k]):
            scattered[vectors.index[p]] = vectors.value[p]
        first = vectors.start[other]
        self.ratio = scattered[vectors.index[first]] / vectors.value[first]
        parallel = True
        for p in range(first, vectors.end[other]):
            entry = scattered[vectors.index[p]]
            error = abs(entry - self.ratio * vectors.value[p])
            parallel = parallel and error < PRESOLVE_CANCELLED * abs(entry)
        for p in range(vectors.start[k], vectors.end[k]):
            scattered[vectors.index[p]] = 0.0
        return parallel
