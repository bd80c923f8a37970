"""A matrix that is given as triplets of row, variable and value, in any order."""

from lpdeck.formats.deck.builder import ProblemBuilder
from lpdeck.formats.deck.card import Card
from lpdeck.memory.native import Arena
from lpdeck.memory.scratch import Scratch
from lpdeck.problem import MAX_COUNT

FIRST_CAPACITY = 256
MOST_REPEATS = 1000  # that are looked into

# For each row and variable that comes twice, the first card with it, or 0 until that is met.
Repeats = dict[tuple[int, int], int]


class Triplets:
    """Checks the triplets of one deck, and keeps those of each row in a linked list.

    Entries count from 1. A row's list starts at `latest[row]`, and goes on by `earlier`. Repeats
    show only when all is read, so it takes a second scan, with `repeated`, to flag their cards.
    """

    def __init__(self, card: Card, scratch: Scratch | None, repeated: Repeats) -> None:
        self.card, self.repeated = card, repeated
        self.ended = False  # a row of 0 has been read
        self.count = self.row = self.column = 0
        self.arena, self.capacity = Arena(scratch), FIRST_CAPACITY
        self.latest = self.arena.integers(self.card.rows + 1)
        self.earlier = self.arena.bulk_ints(FIRST_CAPACITY)
        self.columns = self.arena.bulk_ints(FIRST_CAPACITY)
        self.values = self.arena.bulk_floats(FIRST_CAPACITY)

    def take(self, count: int) -> None:
        """Take the first `count` of `card.values`. A triplet may go on to the next card."""
        card = self.card
        for k in range(count):
            role, value = (card.item + k) % 3, card.values[k]
            if self.ended:
                if value != 0.0:
                    card.flag_field("after_end", k, 0.0)
                    break
            elif role == 0:
                self.ended = value == 0.0 and not card.is_faulty(k)
                self.row = 0 if self.ended else self._index(k)
            elif role == 1:
                self.column = self._index(k)
            elif self.row and self.column:
                self._add(k)

    def _index(self, k: int) -> int:
        """The row or variable in field k, or 0 if there is no such."""
        card = self.card
        if 1.0 <= card.values[k] <= card.largest_index(k):
            return int(card.values[k])
        if not card.is_faulty(k):
            card.flag_field("bad_index", k, card.largest_index(k))
        return 0

    def _add(self, k: int) -> None:
        card = self.card
        if self.repeated and (self.row, self.column) in self.repeated:
            if first := self.repeated[self.row, self.column]:
                card.flag("repeated", k, card.first[max(k - 2, 0)], card.last[k], 0.0, first)
            else:
                self.repeated[self.row, self.column] = card.ordinal
        self.count += 1
        if self.count == self.capacity:
            if self.count > MAX_COUNT:
                raise MemoryError(f"a deck has more than {MAX_COUNT:,} nonzeros")
            self.capacity = min(2 * self.capacity, MAX_COUNT + 1)
            self.earlier = self.arena.grown_ints(self.earlier, self.count, self.capacity)
            self.columns = self.arena.grown_ints(self.columns, self.count, self.capacity)
            self.values = self.arena.grown_floats(self.values, self.count, self.capacity)
        self.columns[self.count], self.values[self.count] = self.column, card.values[k]
        self.earlier[self.count] = self.latest[self.row]
        self.latest[self.row] = self.count

    def pass_to(self, builder: ProblemBuilder) -> Repeats:
        """Give the entries to `builder` row by row, and return the repeats among them."""
        repeats: Repeats = {}
        seen = self.arena.integers(self.card.columns + 1)  # the last row with an entry there
        for row in range(1, self.card.rows + 1):
            p = self.latest[row]
            while p:
                column = self.columns[p]
                if seen[column] == row and len(repeats) < MOST_REPEATS:
                    repeats[row, column] = 0
                seen[column] = row
                if self.values[p] != 0.0:
                    builder.add_entry(column - 1, self.values[p])
                p = self.earlier[p]
            builder.end_line()
        return repeats
