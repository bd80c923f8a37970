"""The postsolve stack, which records each reduction, and the solution that postsolve fills in."""

from lpdeck.memory.native import Arena, Floats
from lpdeck.presolve.sparse_vectors import SparseVectors
from lpdeck.solution import AT_LOWER, AT_UPPER
from lpdeck.tolerances import INFINITY


class PostsolveStack:
    """A stack of records. Each is a run of numbers, read back in the order they were put.

    A Farkas vector is a dual solution of the model without costs, and a ray a primal solution of
    the model whose finite bounds are zero. So one undo serves an optimum and both of these: it
    reads through `cost` and `bound`, which give zeros if the stack is set to `homogeneous`.
    """

    def __init__(self, arena: Arena) -> None:
        self.arena = arena
        self.capacity = 0
        self.data = self.arena.bulk_floats(0)
        self.count = 0
        self.first = 0
        self.at = 0
        self.homogeneous = False

    def open(self, entries: int) -> None:
        """Begin a record, with space for a few numbers and this many matrix entries."""
        needed = self.count + 8 * entries + 16
        if needed > self.capacity:
            self.capacity = 2 * needed
            self.data = self.arena.grown_floats(self.data, self.count, self.capacity)
        self.first = self.count

    def put(self, number: float) -> None:
        self.data[self.count] = number
        self.count += 1

    def put_entries(self, vectors: SparseVectors, k: int, skipped: int) -> None:
        """Put a count, then the index and value of each entry of vector k but `skipped`."""
        count_at = self.count
        self.count += 1
        for p in range(vectors.start[k], vectors.end[k]):
            if vectors.index[p] != skipped:
                self.put(vectors.index[p])
                self.put(vectors.value[p])
        self.data[count_at] = (self.count - count_at) // 2

    def close(self, rule: int) -> None:
        self.put(self.first)
        self.put(rule)

    def reopen(self, end: int) -> int:
        """Go to the start of the record that ends here, which is then `first`. Returns its rule."""
        self.first = int(self.data[end - 2])
        self.at = self.first
        return int(self.data[end - 1])

    def number(self) -> float:
        self.at += 1
        return self.data[self.at - 1]

    def integer(self) -> int:
        return int(self.number())

    def cost(self) -> float:
        cost = self.number()
        return 0.0 if self.homogeneous else cost

    def bound(self) -> float:
        bound = self.number()
        return 0.0 if self.homogeneous and abs(bound) < INFINITY else bound

    def dot(self, vector: Floats) -> float:
        """Read what `put_entries` wrote, and return its product with a vector."""
        total = 0.0
        for _ in range(self.integer()):
            k = self.integer()
            total += vector[k] * self.number()
        return total


class Values:
    """A primal and dual solution with its basis. A row's status is that of its activity.

    Undoing a record makes them right for the model as it stood before that reduction. A row starts
    basic with a zero dual, so dropping a redundant one needs no record.
    """

    def __init__(self, arena: Arena, m: int, n: int) -> None:
        self.arena = arena
        self.x = self.arena.floats(n)
        self.reduced_cost = self.arena.floats(n)
        self.column_status = self.arena.integers(n)
        self.y = self.arena.floats(m)
        self.row_status = self.arena.integers(m)

    def bound_status(self, at_lower: bool) -> int:
        return AT_LOWER if at_lower else AT_UPPER
