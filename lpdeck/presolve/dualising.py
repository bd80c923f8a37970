"""Dualisation: a tall model is solved through its dual, which has a far smaller basis.

The dual's variables are the y of the rows, and its row j holds column j's reduced cost d = cost - y
A. It maximises the sum of d times the lower bound where d > 0, and the upper where d < 0. So each
variable is measured from its `base_bound`, and a boxed one gets a second dual column, for the
negative part of d. A variable is basic just if neither of its dual columns is.
"""

from lpdeck.engine.answer import Answer
from lpdeck.engine.model import Model
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC
from lpdeck.tolerances import INFINITY

# The dual pays if it has TALL times fewer rows. Any saving of rows pays if their mean length is
# above LONG_ROW, as the work vectors are then dense and a pivot's cost goes by the number of rows.
TALL = 5.0
LONG_ROW = 20.0
SHORT_ROW = 6.0  # the mean length of a covering or packing row is below this


def dual_rows(model: Model) -> int:
    """The dual's rows after presolve, where a column singleton that is not boxed gives a bound."""
    count = 0
    for j in range(model.n):
        count += (model.start[j + 1] - model.start[j] > 1) | is_boxed(model, j)
    return count


def is_tall(model: Model) -> bool:
    rows = dual_rows(model)
    return model.m > (rows if model.start[model.n] > LONG_ROW * rows else TALL * rows)


def is_covering_or_packing(model: Model) -> bool:
    """Are nearly all rows short sums of ones, with a bound of 0 or 1?

    Far more rows are then tight than there are columns. That makes the dual model dual degenerate,
    which stalls the dual method and not the primal.
    """
    others = 0
    for p in range(model.start[model.n]):
        others += abs(model.value[p]) != 1.0
    for j in range(model.n, model.n + model.m):
        others += abs(base_bound(model, j)) > 1.0
    return model.start[model.n] < SHORT_ROW * model.m and 10.0 * others < model.m


def is_boxed(model: Model, j: int) -> bool:
    return 0.0 < model.upper[j] - model.lower[j] < INFINITY


def base_bound(model: Model, j: int) -> float:
    if model.lower[j] > -INFINITY:
        return model.lower[j]
    return model.upper[j] if model.upper[j] < INFINITY else 0.0


class Dualised:
    """Column i of `model` is y[i]; the second columns follow, in the order of their variables."""

    def __init__(self, original: Model) -> None:
        self.original = original
        self.transpose()
        self.add_vectors()

    def transpose(self) -> None:
        original = self.original
        arena, m, n = original.arena, original.m, original.n
        length = arena.integers(n + m)  # of each variable's dual column
        for p in range(original.start[n]):
            length[n + original.index[p]] += 1
        columns, nonzeros = m, original.start[n]
        for j in range(n + m):
            length[j] += j < n
            if is_boxed(original, j):
                columns += 1
                nonzeros += length[j]
        self.model = Model(arena, n, columns)
        model = self.model
        model.allocate_matrix(nonzeros)
        end = arena.integers(m)
        for i in range(m):
            end[i] = model.start[i]
            model.start[i + 1] = end[i] + length[n + i]
        for j in range(n):
            for p in range(original.start[j], original.start[j + 1]):
                i = original.index[p]
                model.index[end[i]], model.value[end[i]] = j, original.value[p]
                end[i] += 1
        k = m
        for j in range(n + m):
            if is_boxed(original, j):
                first = model.start[k]
                model.start[k + 1] = first + length[j]
                k += 1
                if j < n:
                    model.index[first], model.value[first] = j, 1.0
                    continue
                for p in range(length[j]):
                    model.index[first + p] = model.index[model.start[j - n] + p]
                    model.value[first + p] = -model.value[model.start[j - n] + p]

    def add_vectors(self) -> None:
        """The dual's slack j is d[j] - cost[j], and the reduced cost of a slack is -y."""
        original, model = self.original, self.model
        m, n = original.m, original.n
        model.sense, model.offset = -original.sense, original.offset
        bases = original.arena.floats(n)
        for j in range(n):
            bases[j] = base_bound(original, j)
            model.offset += original.sense * original.cost[j] * bases[j]
            model.lower[model.n + j] = self.min_reduced_cost(j) - original.cost[j]
            model.upper[model.n + j] = self.max_reduced_cost(j) - original.cost[j]
        for i in range(m):
            model.cost[i] = model.dot(i, bases) + base_bound(original, n + i)
            model.lower[i] = -self.max_reduced_cost(n + i)
            model.upper[i] = -self.min_reduced_cost(n + i)
        k = m
        for j in range(n + m):
            if is_boxed(original, j):
                # For a slack the column repeats that of -y, and so the row's share of its cost.
                shared = model.cost[j - n] if j >= n else 0.0
                model.cost[k] = original.lower[j] - original.upper[j] - shared
                model.lower[k], model.upper[k] = -INFINITY, 0.0
                k += 1

    def min_reduced_cost(self, j: int) -> float:
        original = self.original
        below = original.upper[j] < INFINITY and not is_boxed(original, j)
        return -INFINITY if below else 0.0

    def max_reduced_cost(self, j: int) -> float:
        return INFINITY if self.original.lower[j] > -INFINITY else 0.0

    def complementary_basis(self, dual: Answer) -> Answer:
        """The basis of the original that is complementary to this basis of the dual."""
        original = self.original
        answer, n, k = Answer(original), original.n, original.m
        for j in range(n + original.m):
            nonbasic = dual.status[self.model.n + j if j < n else j - n] == BASIC
            answer.status[j] = AT_LOWER if nonbasic else BASIC
            if is_boxed(original, j):
                if dual.status[k] == BASIC:
                    answer.status[j] = AT_UPPER
                k += 1
        return answer
