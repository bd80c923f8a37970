"""The product of the report's etas, multiplied out for as long as that changes no bit.

In a network every entry and every pivot is 1 or -1. All that a solve computes is then a whole
number, no operation rounds, and their order cannot matter. So one row or column of the product
stands for a pass over the eta file. The etas are kept all the same, and take over at the first
pivot that could round.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.memory import native

if TYPE_CHECKING:
    from lpdeck.engine.report1976.pricing import RowPricing
    from lpdeck.engine.vector import Vector
    from lpdeck.memory.native import Arena

# Whole numbers up to twice this size are exact. Adding it rounds a fraction away.
MAX_INTEGER = 2.0**52
# The product is a full square, which beyond this size would outgrow the cache.
MAX_SIZE = 256


class ExplicitInverse:
    """Row 0 is the objective. It is exact only with whole costs, but no other row depends on it.

    With h the size, c the largest cost, a the longest column, and G and E bounds on the entries of
    every product and eta so far outside row 0, no sum in a solve exceeds h^2 c a G E.
    """

    def __init__(self, arena: Arena, size: int) -> None:
        self.arena = arena
        self.size = size
        self.exact = self.exact_costs = False
        self.largest_cost = self.longest_column = self.largest_entry = self.largest_eta = 1.0

    def begin(self, matrix: RowPricing) -> None:
        """Start as the identity, if the matrix holds nothing but 1 and -1."""
        model = matrix.model
        if self.size > MAX_SIZE:
            return
        for p in range(model.start[model.n]):
            if abs(matrix.entry[p]) != 1.0:
                return
        self.exact = self.exact_costs = True
        for j in range(model.n):
            cost = abs(matrix.cost[j])
            self.exact_costs &= cost + MAX_INTEGER - MAX_INTEGER == cost
            self.largest_cost = max(self.largest_cost, cost)
            self.longest_column = max(self.longest_column, model.start[j + 1] - model.start[j])
        self.check_growth()
        self.entry = self.arena.floats(self.size * self.size)
        self.sums = self.arena.floats(self.size)
        for k in range(self.size):
            self.entry[k * self.size + k] = 1.0

    def check_growth(self) -> None:
        growth = self.largest_cost * self.longest_column * self.largest_entry * self.largest_eta
        self.exact &= growth * self.size * self.size < MAX_INTEGER

    def ftran(self, vector: Vector) -> None:
        size, x, sums = self.size, vector.value, self.sums
        for j in range(size):
            if x[j] != 0.0:
                for i in range(size):
                    sums[i] += self.entry[i * size + j] * x[j]
        self.store_result(vector)
        vector.list_all(0.0)

    def btran(self, vector: Vector) -> None:
        size, x = self.size, vector.value
        for i in range(size):
            if x[i] != 0.0:
                native.add_multiple(self.sums, 0, self.entry, i * size, size, x[i])
        self.store_result(vector)

    def store_result(self, vector: Vector) -> None:
        for i in range(self.size):
            vector.value[i] = self.sums[i]
            self.sums[i] = 0.0

    def update(self, column: Vector, position: int) -> None:
        size, entry, pivot = self.size, self.entry, column.value[position]
        if abs(pivot) != 1.0:
            self.exact = False
            return
        first, largest = position * size, 0.0
        for p in range(first, first + size):
            entry[p] *= pivot
            largest = max(largest, abs(entry[p]))
        for c in range(column.count):
            i = column.index[c]
            if i != position:
                native.add_multiple(entry, i * size, entry, first, size, -column.value[i])
            if i:
                self.largest_eta = max(self.largest_eta, abs(column.value[i]))
        self.largest_entry += self.largest_eta * largest
        self.check_growth()
