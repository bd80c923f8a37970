"""Selection without a full scan: a candidate list for pricing, and a heap for the ratio tests."""

from lpdeck.memory import native
from lpdeck.memory.native import Arena, Ints


class CandidateList:
    """Finds the largest of many merits, when an iteration changes only a few of them.

    While the list is `valid`, no merit outside it exceeds `cutoff`. So its best member is the best
    of all, if it reaches the cutoff. After a change to many merits, a plain scan is cheaper.
    """

    def __init__(self, arena: Arena, size: int) -> None:
        self.arena = arena
        self.size = size
        self.merit = self.arena.floats(size)
        self.listed = self.arena.integers(size)
        self.members = self.arena.integers(size + 1)
        self.count = 0
        self.target = 8 + int(native.sqrt(self.size))
        self.cutoff = 0.0
        self.valid = False
        self.scans = 0  # calls of `best` without a list, since the last change to many merits

    def invalidate(self) -> None:
        self.valid = False
        self.scans = 0

    def changed(self, indices: Ints, count: int) -> None:
        """Call this after writing to `merit` at these indices."""
        if 10 * count > self.size:
            self.invalidate()
        elif self.valid:
            merit, listed, members = self.merit, self.listed, self.members
            for k in range(count):
                i = indices[k]
                joins = (merit[i] > self.cutoff) & (listed[i] == 0)
                members[self.count] = i
                listed[i] |= joins
                self.count += joins

    def set(self, i: int, merit: float) -> None:
        self.merit[i] = merit
        if self.valid and merit > self.cutoff and not self.listed[i]:
            self.listed[i] = 1
            self.members[self.count] = i
            self.count += 1

    def best(self) -> int:
        """The index with the largest merit, or -1 if no merit is positive."""
        if not self.valid:
            self.scans += 1
            if self.scans < 4:
                return self.scan()
        elif self.count < 8 * self.target:
            i = self.best_member()
            if i >= 0 or self.cutoff == 0.0:
                return i
        self.rebuild()
        return self.best_member()

    def scan(self) -> int:
        merit = self.merit
        best, best_merit = -1, 0.0
        for i in range(self.size):
            if merit[i] > best_merit:
                best, best_merit = i, merit[i]
        return best

    def best_member(self) -> int:
        merit, listed, members = self.merit, self.listed, self.members
        best, best_merit = -1, 0.0
        kept = 0
        for k in range(self.count):
            i = members[k]
            stays = (merit[i] >= self.cutoff) & (merit[i] > 0.0)
            members[kept] = i
            listed[i] = stays
            kept += stays
            if merit[i] > best_merit:
                best, best_merit = i, merit[i]
        self.count = kept
        return best if best_merit >= self.cutoff else -1

    def rebuild(self) -> None:
        merit, listed, members = self.merit, self.listed, self.members
        for k in range(self.count):
            listed[members[k]] = 0
        count = 0
        for i in range(self.size):
            members[count] = i
            count += merit[i] > 0.0
        # Sample every (target / 2)-th merit: about `target` merits exceed the second largest.
        first = second = 0.0
        if count > 2 * self.target:
            for k in range(2 * count // self.target):
                sample = merit[members[k * self.target // 2]]
                second = max(second, min(first, sample))
                first = max(first, sample)
        self.cutoff = second
        self.count = 0
        ties = 0
        for k in range(count):
            i = members[k]
            if merit[i] >= second:
                ties += merit[i] == second
                if merit[i] > second or ties <= self.target:
                    listed[i] = 1
                    members[self.count] = i
                    self.count += 1
        self.valid = True


class Heap:
    """A binary heap, smallest key first. Fill `key` and `item`, then call `heapify`."""

    def __init__(self, arena: Arena, size: int) -> None:
        self.arena = arena
        self.key = self.arena.floats(size)
        self.item = self.arena.integers(size)
        self.count = 0

    def heapify(self, count: int) -> None:
        """Make a heap of the first `count` keys and items."""
        self.count = count
        for k in range(count // 2 - 1, -1, -1):
            self.sift_down(k, self.key[k], self.item[k])

    def pop(self) -> int:
        first = self.item[0]
        self.count -= 1
        self.sift_down(0, self.key[self.count], self.item[self.count])
        return first

    def sift_down(self, i: int, key: float, item: int) -> None:
        keys, items = self.key, self.item
        child = 2 * i + 1
        while child < self.count:
            if child + 1 < self.count:
                child += keys[child + 1] < keys[child]
            if keys[child] >= key:
                break
            keys[i] = keys[child]
            items[i] = items[child]
            i = child
            child = 2 * i + 1
        keys[i] = key
        items[i] = item
