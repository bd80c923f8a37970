"""What an LU factorisation produces: the order of the pivots, and the entries of L and U."""

from lpdeck.memory.native import Arena


class Triplets:
    """A growing list of (row, slot, value). A slot is a basic column's index before inversion."""

    def __init__(self, arena: Arena) -> None:
        self.arena = arena
        self.count = 0
        self.capacity = 0
        self.row = self.arena.bulk_ints(0)
        self.slot = self.arena.bulk_ints(0)
        self.value = self.arena.bulk_floats(0)

    def reserve(self, more: int) -> None:
        if self.count + more > self.capacity:
            self.capacity = 2 * (self.count + more)
            self.row = self.arena.grown_ints(self.row, self.count, self.capacity)
            self.slot = self.arena.grown_ints(self.slot, self.count, self.capacity)
            self.value = self.arena.grown_floats(self.value, self.count, self.capacity)

    def append(self, row: int, slot: int, value: float) -> None:
        self.row[self.count] = row
        self.slot[self.count] = slot
        self.value[self.count] = value
        self.count += 1


class Pivots:
    """The k-th pivot gives its row and its slot the position k. Until then both have -1."""

    def __init__(self, arena: Arena, size: int) -> None:
        self.arena = arena
        self.size = size
        self.count = 0
        self.row_position = self.arena.integers(size)
        self.slot_position = self.arena.integers(size)
        self.row_at = self.arena.integers(size)
        self.reciprocal = self.arena.floats(size)  # of the pivot, by position
        self.lower = Triplets(arena)  # multipliers
        self.upper = Triplets(arena)

    def clear(self) -> None:
        self.count = 0
        self.lower.count = 0
        self.upper.count = 0
        for k in range(self.size):
            self.row_position[k] = -1
            self.slot_position[k] = -1

    def record(self, row: int, slot: int, reciprocal: float) -> None:
        self.row_position[row] = self.count
        self.slot_position[slot] = self.count
        self.row_at[self.count] = row
        self.reciprocal[self.count] = reciprocal
        self.count += 1
