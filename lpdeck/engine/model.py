"""The engine's form of a linear program:

    minimise cost . z   subject to   A x + s = 0,   lower <= z <= upper,   z = (x, s).

Variable n + i is the slack of row i: its column is the unit vector, and its bounds are the row's,
negated. With duals y, the reduced costs are cost - y A, and -y for the slacks.
"""

from lpdeck.memory.native import Arena, Floats
from lpdeck.problem import Problem


class Model:
    def __init__(self, arena: Arena, m: int, n: int) -> None:
        """The costs and bounds start as zeros. `load` or `allocate_matrix` adds the matrix."""
        self.arena = arena
        self.m = m
        self.n = n
        self.cost = self.arena.floats(self.n + self.m)
        self.lower = self.arena.floats(self.n + self.m)
        self.upper = self.arena.floats(self.n + self.m)
        # The user's objective is offset + sense * (cost . z).
        self.sense = 1.0
        self.offset = 0.0
        self.negligible = 0.0  # entries up to this size have no say in the scaling

    def allocate_matrix(self, nonzeros: int) -> None:
        self.start = self.arena.integers(self.n + 1)
        self.index = self.arena.bulk_ints(nonzeros)
        self.value = self.arena.bulk_floats(nonzeros)

    def load(self, problem: Problem) -> None:
        """Share the problem's matrix, which is never written, and copy the rest."""
        arena, n = self.arena, self.n
        start, index, value = problem.matrix
        self.start = arena.view_ints(start)
        self.index = arena.view_ints(index)
        self.value = arena.view_floats(value)
        self.sense = -1.0 if problem.maximize else 1.0
        self.offset = problem.constant
        cost = arena.view_floats(problem.cost)
        lower = arena.view_floats(problem.column_lower)
        upper = arena.view_floats(problem.column_upper)
        for j in range(n):
            self.cost[j] = self.sense * cost[j]
            self.lower[j] = lower[j]
            self.upper[j] = upper[j]
        lower = arena.view_floats(problem.row_lower)
        upper = arena.view_floats(problem.row_upper)
        for i in range(self.m):
            self.lower[n + i] = -upper[i]
            self.upper[n + i] = -lower[i]

    def nonzeros(self) -> int:
        return self.start[self.n]

    def crossed(self) -> int:
        """A variable whose lower bound is above its upper bound, or -1."""
        for j in range(self.n + self.m):
            if self.lower[j] > self.upper[j]:
                return j
        return -1

    def dot(self, j: int, y: Floats) -> float:
        """The product of variable j's column with a vector over the rows."""
        if j >= self.n:
            return y[j - self.n]
        index, value = self.index, self.value
        total = 0.0
        for p in range(self.start[j], self.start[j + 1]):
            total += y[index[p]] * value[p]
        return total


def model_of(problem: Problem, arena: Arena) -> Model:
    model = Model(arena, len(problem.row_lower), len(problem.cost))
    model.load(problem)
    return model
