"""A problem with widened rows and costs, and the way from its answers to the original's.

Widening row i by w[i] lets its activity miss by that much. In the dual LP that is a charge of
w |y|, which keeps the duals as small as they can be. Likewise a charge of v |x| lets each reduced
cost miss by v[j], and keeps x small. A variable that can take both signs is split for it into two.
"""

import numpy as np

from lpdeck.problem import FloatArray, Problem, SparseColumns, altered
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis


def moved(values: FloatArray, by: FloatArray) -> FloatArray:
    """The sums, rounded away from `values`, so that no move is lost."""
    return np.where(by == 0, values, np.nextafter(values + by, np.copysign(np.inf, by)))


def with_wider_rows(problem: Problem, widths: FloatArray) -> Problem:
    lower, upper = moved(problem.row_lower, -widths), moved(problem.row_upper, widths)
    return altered(problem, row_lower=lower, row_upper=upper)


class Widened:
    """`problem` is the widened one. Its last columns are the negative parts of those `split`."""

    def __init__(self, original: Problem, row_widths: FloatArray, charges: FloatArray) -> None:
        lower, upper = original.column_lower, original.column_upper
        self.n = len(charges)
        self.split = split = np.flatnonzero((charges > 0) & (lower < 0) & (upper > 0))
        charges = -charges if original.maximize else charges
        cost = moved(original.cost, np.where(upper > 0, charges, -charges))
        lower_parts = np.append(lower, np.zeros(len(split)))
        lower_parts[split] = 0.0
        self.problem = altered(
            with_wider_rows(original, row_widths),
            cost=np.append(cost, moved(-original.cost[split], charges[split])),
            matrix=_with_negated(original.matrix, split) if len(split) else original.matrix,
            column_lower=lower_parts,
            column_upper=np.append(upper, -lower[split]),
            column_names=None,
        )

    def widened_basis(self, basis: Basis, x: FloatArray) -> Basis:
        """`x` is the point of `basis`. It tells which part of a split variable is basic."""
        codes = basis.columns[self.split]
        negative = np.where(codes == BASIC, x[self.split] < 0, codes == AT_LOWER)
        moving = np.select((codes == BASIC, codes == AT_ZERO), (BASIC, AT_LOWER), AT_UPPER)
        columns = np.append(basis.columns, np.where(negative, moving, AT_LOWER)).astype(np.int32)
        columns[self.split] = np.where(negative, AT_LOWER, moving)
        return Basis(columns, basis.rows)

    def original_basis(self, basis: Basis) -> Basis:
        columns = basis.columns[: self.n].copy()
        positive, negative = columns[self.split], basis.columns[self.n :]
        cases = (
            (positive == BASIC) | (negative == BASIC),
            positive == AT_UPPER,
            negative == AT_UPPER,
        )
        columns[self.split] = np.select(cases, (BASIC, AT_UPPER, AT_LOWER), AT_ZERO)
        return Basis(columns, basis.rows)

    def original_values(self, values: FloatArray) -> FloatArray:
        """Of a point or a ray."""
        joined = values[: self.n].copy()
        joined[self.split] -= values[self.n :]
        return joined


def _with_negated(matrix: SparseColumns, columns: np.ndarray) -> SparseColumns:
    """The matrix, followed by the negatives of these columns."""
    start, index, value = matrix
    chosen = np.zeros(len(start) - 1, bool)
    chosen[columns] = True
    entries = np.repeat(chosen, np.diff(start))
    ends = start[-1] + np.cumsum(np.diff(start)[columns])
    return SparseColumns(
        np.append(start, ends).astype(np.int32),
        np.append(index, index[entries]),
        np.append(value, -value[entries]),
    )
