"""What the readers and writers of MPS files, LP files and sheets agree on."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.problem import SparseColumns, altered
from lpdeck.text.decoding import LOOK_ALIKES

if TYPE_CHECKING:
    from lpdeck.problem import Problem

# A bound of this size is infinite to HiGHS and CPLEX; to some readers only one of INFINITE_TO_ALL.
INFINITE = 1e20
INFINITE_TO_ALL = 1e30
TAKEN_AS_INFINITE = "the bound {} is taken as infinite, as any from 1e20 up; some readers keep it"

# Readers disagree on objective constants, so one is written as the cost of a last column of this
# name, fixed at 1. Few read a ranged row in an LP file, so its upper side follows as another row.
CONSTANT_COLUMN = "~const"
UPPER_SIDE = "~upper"
# glpsol reads no LP file without a row.
PLACEHOLDER_ROW = "~none"

RELATIONS = {"<": "<", "<=": "<", "=<": "<", ">": ">", ">=": ">", "=>": ">", "=": "=", "==": "="}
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


def with_constant_restored(problem: Problem) -> Problem:
    """A problem just read, with a CONSTANT_COLUMN turned back into the objective's constant."""
    names, origin, (start, index, value) = problem.column_names, problem.origin, problem.matrix
    if not names or not origin or names[-1] != CONSTANT_COLUMN or start[-2] != start[-1]:
        return problem
    if not problem.column_lower[-1] == problem.column_upper[-1] == 1:
        return problem
    return altered(
        problem,
        constant=problem.constant + float(problem.cost[-1]),
        cost=problem.cost[:-1],
        matrix=SparseColumns(start[:-1], index, value),
        column_lower=problem.column_lower[:-1],
        column_upper=problem.column_upper[:-1],
        column_names=names[:-1],
        origin=origin._replace(columns=origin.columns[:-1]),
    )
