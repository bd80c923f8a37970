"""Checks on a caller's arrays, with messages that use the caller's names for them."""

from typing import Any

import numpy as np

from lpdeck.errors import ProblemError
from lpdeck.problem import FloatArray, Problem, SparseColumns, numbers


def vector(what: str, values: Any, count: int, counted: str) -> FloatArray:
    """A copy of exactly `count` numbers, one for each of the things that `counted` names."""
    array = numbers(what, values)
    if array.shape != (count,):
        raise ProblemError(f"{what} has shape {array.shape}; expected ({count},), one a {counted}")
    return array


def sparse_columns(what: str, matrix: Any, columns: int) -> tuple[SparseColumns, int]:
    """A checked copy of a dense or SciPy sparse matrix, and its number of rows."""
    try:
        problem = Problem(np.zeros(columns), matrix)
    except ProblemError as error:
        raise ProblemError(what + str(error).removeprefix("matrix")) from None
    return problem.matrix, problem.shape[0]
