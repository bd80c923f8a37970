"""The reduced costs of the 1976 rule, summed row by row.

The program takes each column's product with the prices from the top row down. Adding whole rows in
that order gives every column the same sum, bit for bit, and a row whose price is zero adds nothing.
"""

from lpdeck.engine.model import Model
from lpdeck.memory import native
from lpdeck.memory.native import Floats


class RowPricing:
    """Holds the matrix by rows, scaled as in the report. `prices[0]` multiplies the objective."""

    def __init__(self, model: Model) -> None:
        self.model = model
        arena, m, n = self.model.arena, self.model.m, self.model.n
        self.reduced_cost = arena.floats(n + m)
        self.cost = arena.floats(n)
        self.start = arena.integers(m + 2)
        self.column = arena.bulk_ints(self.model.start[n])
        self.entry = arena.bulk_floats(self.model.start[n])

    def load(self, scale: Floats, row_factor: Floats) -> None:
        model, start = self.model, self.start
        for p in range(model.start[model.n]):
            start[model.index[p] + 2] += 1
        for i in range(model.m):
            start[i + 2] += start[i + 1]
        for j in range(model.n):
            self.cost[j] = model.cost[j] * scale[j]
            for p in range(model.start[j], model.start[j + 1]):
                i = model.index[p]
                q = start[i + 1]
                start[i + 1] = q + 1
                self.column[q] = j
                self.entry[q] = model.value[p] * scale[j] * row_factor[i]

    def price(self, prices: Floats) -> None:
        n, start, column, entry = self.model.n, self.start, self.column, self.entry
        sums, cost, price = self.reduced_cost, self.cost, prices[0]
        for j in range(n):
            sums[j] = price * cost[j]
        for i in range(self.model.m):
            sums[n + i] = price = prices[i + 1]
            if price == 0.0:
                continue
            if start[i + 1] - start[i] == n:
                native.add_multiple(sums, 0, entry, start[i], n, price)
            else:
                for p in range(start[i], start[i + 1]):
                    sums[column[p]] += price * entry[p]
