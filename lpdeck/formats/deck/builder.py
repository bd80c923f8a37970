"""The arrays of the deck being read. They grow as cards arrive, as the header may be wrong."""

from collections.abc import Sequence
from math import inf

import numpy as np

from lpdeck.memory.native import Arena, Ints
from lpdeck.memory.scratch import ArrayBuilder, Scratch, Spool, array_builder
from lpdeck.problem import MAX_COUNT, Origin, Problem, SparseColumns, adopt

FIRST_CAPACITY = 256
BATCH = 1 << 15  # nonzeros gathered before a flush
UNBOUNDED = inf


class ProblemBuilder:
    """Reused from deck to deck, so a small deck allocates only the arrays of its Problem.

    The matrix arrives a line at a time. A line is a column, or with `by_rows` a row.
    """

    def __init__(self, scratch: Scratch | None, by_rows: bool) -> None:
        self.scratch, self.by_rows = scratch, by_rows
        arena = self.arena = Arena()
        self.column_capacity = self.row_capacity = FIRST_CAPACITY
        self.cost = arena.bulk_floats(FIRST_CAPACITY)
        self.lower = arena.bulk_floats(FIRST_CAPACITY)
        self.upper = arena.bulk_floats(FIRST_CAPACITY)
        self.start = arena.bulk_ints(FIRST_CAPACITY + 1)
        self.column_card = arena.bulk_ints(FIRST_CAPACITY)
        self.row_lower = arena.bulk_floats(FIRST_CAPACITY)
        self.row_upper = arena.bulk_floats(FIRST_CAPACITY)
        self.row_card = arena.bulk_ints(FIRST_CAPACITY)
        self.index = arena.bulk_ints(BATCH)
        self.value = arena.bulk_floats(BATCH)
        self.builders: list[ArrayBuilder | Spool] = []
        self.clear()

    def clear(self) -> None:
        self.columns = self.rows = self.lines = self.batched = self.flushed = 0
        self.start[0] = 0
        while self.builders:
            self.builders.pop().close()

    def add_variable(self, ixtype: float, cost: float, low: float, up: float, card: int) -> None:
        j = self.columns
        if j == self.column_capacity:
            self.column_capacity = capacity = 2 * j
            self.cost = self.arena.grown_floats(self.cost, j, capacity)
            self.lower = self.arena.grown_floats(self.lower, j, capacity)
            self.upper = self.arena.grown_floats(self.upper, j, capacity)
            self.start = self.arena.grown_ints(self.start, 1, capacity + self.row_capacity)
            self.column_card = self.arena.grown_ints(self.column_card, j, capacity)
        if ixtype != 1.0:
            low = -UNBOUNDED if ixtype == 3.0 else 0.0
            up = 0.0 if ixtype == 0.0 else UNBOUNDED
        self.cost[j], self.lower[j], self.upper[j] = cost, low, up
        self.column_card[j] = card
        self.columns += 1

    def add_row(self, ineq: float, beta: float, card: int) -> None:
        i = self.rows
        if i == self.row_capacity:
            self.row_capacity = capacity = 2 * i
            self.row_lower = self.arena.grown_floats(self.row_lower, i, capacity)
            self.row_upper = self.arena.grown_floats(self.row_upper, i, capacity)
            self.start = self.arena.grown_ints(self.start, 1, capacity + self.column_capacity)
            self.row_card = self.arena.grown_ints(self.row_card, i, capacity)
        self.row_lower[i] = beta if ineq == 0.0 else -UNBOUNDED
        self.row_upper[i] = beta
        self.row_card[i] = card
        self.rows += 1

    def add_entry(self, index: int, value: float) -> None:
        if self.batched == BATCH:
            self._flush()
        self.index[self.batched] = index
        self.value[self.batched] = value
        self.batched += 1

    def add_unbroken(self, place: int, value: float) -> None:
        """Add the entry at this place among all the values of the matrix."""
        length = self.columns if self.by_rows else self.rows
        while self.lines < place // length:
            self.end_line()
        self.add_entry(place % length, value)

    def end_line(self) -> None:
        self.lines += 1
        self.start[self.lines] = self.flushed + self.batched

    def _flush(self) -> None:
        if self.flushed + self.batched > MAX_COUNT:
            raise MemoryError(f"a deck has more than {MAX_COUNT:,} nonzeros")
        if not self.builders:
            self.builders.append(array_builder(self.scratch, np.int32))
            self.builders.append(array_builder(self.scratch, np.float64))
        self.builders[0].append(self.arena.export_ints(self.index, 0, self.batched))
        self.builders[1].append(self.arena.export_floats(self.value, 0, self.batched))
        self.flushed += self.batched
        self.batched = 0

    def problem(self, name: str, eps: float, source: str, first: int) -> Problem:
        """The deck whose header is card `first` of `source`."""
        arena, m, n = self.arena, self.rows, self.columns
        lines = m if self.by_rows else n
        while self.lines < lines:
            self.end_line()
        if self.builders or self.scratch is not None:
            self._flush()
            index, value = self.builders[0].finish(), self.builders[1].finish()
            self.clear()
        else:
            index = arena.export_ints(self.index, 0, self.batched)
            value = arena.export_floats(self.value, 0, self.batched)
        matrix = SparseColumns(arena.export_ints(self.start, 0, lines + 1), index, value)
        if self.by_rows:
            from lpdeck.formats.common.row_store import transposed

            matrix = transposed(matrix, n, self.scratch)
        rows, columns = (
            self._cards(self.row_card, m, first),
            self._cards(self.column_card, n, first),
        )
        return adopt(
            arena.export_floats(self.cost, 0, n),
            matrix,
            arena.export_floats(self.row_lower, 0, m),
            arena.export_floats(self.row_upper, 0, m),
            arena.export_floats(self.lower, 0, n),
            arena.export_floats(self.upper, 0, n),
            maximize=True,
            name=name,
            eps=eps,
            origin=Origin(source, "card", first, rows, columns),
        )

    def _cards(self, cards: Ints, count: int, first: int) -> Sequence[int]:
        """Card numbers, which are stored as distances from the header."""
        k = 1
        while k < count and cards[k] == cards[0] + k:
            k += 1
        if k >= count:
            first += cards[0] if count else 0
            return range(first, first + count)
        return [first + card for card in self.arena.export_ints(cards, 0, count).tolist()]
