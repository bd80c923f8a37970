"""What the readers and writers of MPS files, LP files and sheets agree on."""

from math import inf
from typing import Any

import numpy as np

from lpdeck.problem import FloatArray, Problem, SparseColumns, altered
from lpdeck.text.decoding import LOOK_ALIKES

# A bound of this size is infinite to HiGHS and CPLEX; to some readers only one of INFINITE_TO_ALL.
INFINITE = 1e20
INFINITE_TO_ALL = 1e30
TAKEN_AS_INFINITE = "the bound {} is taken as infinite, as any from 1e20 up; some readers keep it"

# Readers disagree on objective constants, so one is written as the cost of a last column of this
# name, fixed at 1. Few read a ranged row in an LP file, so its upper side follows as another row.
CONSTANT_COLUMN = "~const"
UPPER_SIDE = "~upper"
# glpsol takes 1e30 for a finite limit. So in MPS a free row is an N row, which readers drop, and
# this comment has us keep it. In an LP file it is `row + slack >= 0`, with one column of this name
# for all free rows, which has no cost and no upper bound.
FREE_ROWS_COMMENT = "* The N rows after the first are free rows of the model."
SLACK_COLUMN = "~slack"
# glpsol reads no LP file without a row.
PLACEHOLDER_ROW = "~none"
ADDED_NAMES = (CONSTANT_COLUMN, SLACK_COLUMN, PLACEHOLDER_ROW)

# Typeset operators and blanks as ASCII, for `str.translate`.
TYPOGRAPHY = str.maketrans(
    {mark: meaning for mark, meaning in LOOK_ALIKES.items() if not meaning.isalnum()}
    | dict.fromkeys("\u2264\u2266\u2a7d", "<")
    | dict.fromkeys("\u2265\u2267\u2a7e", ">")
    | dict.fromkeys("\u00d7\u00b7\u22c5\u2217", "*")
)

NOT_LINEAR = "lpdeck solves linear programs alone"
RELAX = "lpdeck solves linear programs; --relax solves this one with every variable continuous"
RELAXED = "relaxed: every variable is taken as continuous"


def with_default(values: FloatArray, default: float) -> FloatArray:
    """`values` with `default` in place of NaN, which marks what the file did not give."""
    return np.where(np.isnan(values), default, values)


def with_constant_restored(problem: Problem) -> Problem:
    """A problem just read, with a CONSTANT_COLUMN turned back into the objective's constant."""
    start = problem.matrix.start
    if not _last_is(problem, CONSTANT_COLUMN, 1, 1) or start[-2] != start[-1]:
        return problem
    return _without_last(problem, constant=problem.constant + float(problem.cost[-1]))


def with_free_rows_restored(problem: Problem) -> Problem:
    """A problem just read, with a SLACK_COLUMN removed and the rows that had it made free."""
    if not _last_is(problem, SLACK_COLUMN, 0, inf) or problem.cost[-1]:
        return problem
    start, index, value = problem.matrix
    rows = index[start[-2] :]
    if (value[start[-2] :] < 0).any() or (problem.row_upper[rows] < inf).any():
        return problem
    lower = problem.row_lower.copy()
    lower[rows] = -inf
    return _without_last(problem, row_lower=lower)


def _last_is(problem: Problem, name: str, lower: float, upper: float) -> bool:
    if not problem.column_names or problem.column_names[-1] != name:
        return False
    return (problem.column_lower[-1], problem.column_upper[-1]) == (lower, upper)


def _without_last(problem: Problem, **changes: Any) -> Problem:
    names, origin, (start, index, value) = problem.column_names, problem.origin, problem.matrix
    return altered(
        problem,
        cost=problem.cost[:-1],
        matrix=SparseColumns(start[:-1], index[: start[-2]], value[: start[-2]]),
        column_lower=problem.column_lower[:-1],
        column_upper=problem.column_upper[:-1],
        column_names=names and names[:-1],
        origin=origin and origin._replace(columns=origin.columns[:-1]),
        **changes,
    )
