"""Solves with the kernel of a basis: its basic columns, in its nonbasic rows.

The other rows have basic slacks, whose values follow from the columns'. So the factors of a whole
basis serve for its kernel too.
"""

from lpdeck.engine.answer import Answer
from lpdeck.engine.inverse.product_form import Inverse
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import Model
from lpdeck.engine.scaling import Scaling
from lpdeck.engine.vector import Vector
from lpdeck.memory.native import Arena, Floats
from lpdeck.solution import BASIC
from lpdeck.tolerances import LU_THRESHOLD


class BasisFactors:
    """Of the matrix whose entry (k, l) is row_scale[k] * A[row[k], column[l]] * column_scale[l]."""

    def __init__(self, arena: Arena, inverse: Inverse, positions: int) -> None:
        """Empty, until the kernel's rows and columns are added with their places in `inverse`."""
        self.arena = arena
        self.inverse = inverse
        self.vector = Vector(arena, positions)
        self.size = self.rows_added = 0
        self.row, self.column = self.arena.integers(positions), self.arena.integers(positions)
        self.row_position = self.arena.integers(positions)
        self.column_position = self.arena.integers(positions)
        self.row_scale = self.arena.floats(positions)
        self.column_scale = self.arena.floats(positions)

    def add_row(self, i: int, position: int, scale: float) -> None:
        k = self.rows_added
        self.row[k], self.row_position[k], self.row_scale[k] = i, position, scale
        self.rows_added += 1

    def add_column(self, j: int, position: int, scale: float) -> None:
        k = self.size
        self.column[k], self.column_position[k], self.column_scale[k] = j, position, scale
        self.size += 1

    def solve(self, values: Floats, transposed: bool) -> None:
        """In place. Entries under TINY are dropped on the way, so bring the input to size 1."""
        vector = self.vector
        source = self.column_position if transposed else self.row_position
        target = self.row_position if transposed else self.column_position
        for k in range(self.size):
            vector.add(source[k], values[k])
        vector.density = vector.partial_density = 1.0
        if transposed:
            self.inverse.btran(vector)
        else:
            self.inverse.ftran(vector, False)
        for k in range(self.size):
            values[k] = vector.value[target[k]]
        for k in range(vector.size):
            vector.value[k] = 0.0


def kernel_factors(answer: Answer, meter: Meter) -> BasisFactors | None:
    """New factors of the kernel alone, scaled for itself. None if it is singular in doubles."""
    model, arena, status = answer.model, answer.model.arena, answer.status
    rows, columns, place = arena.integers(model.m), arena.integers(model.n), arena.integers(model.m)
    size = count = nonzeros = 0
    for i in range(model.m):
        rows[size], place[i] = i, size if status[model.n + i] != BASIC else -1
        size += status[model.n + i] != BASIC
    for j in range(model.n):
        if status[j] == BASIC:
            columns[count] = j
            count += 1
            nonzeros += model.start[j + 1] - model.start[j]
    if count != size:
        return None
    kernel = Model(arena, size, size)
    kernel.negligible = model.negligible
    kernel.allocate_matrix(nonzeros + 1)
    basic_index, end = arena.integers(size), 0
    for k in range(size):
        for p in range(model.start[columns[k]], model.start[columns[k] + 1]):
            kernel.index[end], kernel.value[end] = place[model.index[p]], model.value[p]
            end += place[model.index[p]] >= 0
        kernel.start[k + 1], basic_index[k] = end, k
    scaling = Scaling(kernel, meter, True)
    inverse = Inverse(scaling.scaled, meter)
    if not inverse.invert(basic_index, 2.0 * LU_THRESHOLD):
        return None
    factors = BasisFactors(arena, inverse, size)
    for k in range(size):
        factors.add_row(rows[k], inverse.row_position[k], scaling.row[k])
        factors.add_column(columns[k], inverse.pivots.slot_position[k], scaling.column[k])
    return factors
