"""An explicit B^-1 for the 1976 rule, used for as long as it gives the same bits as the etas.

In a network every entry and pivot is 1 or -1. A solve then computes only integers, nothing rounds,
and the order of operations cannot matter. So a row or column of B^-1 can replace a pass over the
eta file. The etas are kept as well, and take over at the first pivot that could round.
"""

from lpdeck.engine.report1976.pricing import RowPricing
from lpdeck.engine.vector import Vector
from lpdeck.memory import native
from lpdeck.memory.native import Arena

# Integers up to twice this size are exact. Adding it rounds a fraction away.
MAX_INTEGER = 2.0**52
# The inverse is dense, and beyond this size would outgrow the cache.
MAX_SIZE = 256


class ExplicitInverse:
    """Row 0 is the objective. It is exact only with integer costs, but no other row depends on it.

    With h the size, c the largest cost, a the longest column, and G and E bounds on the entries of
    every inverse and eta so far outside row 0, no sum in a solve exceeds h^2 c a G E.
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
