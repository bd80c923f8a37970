"""An irreducible set of rows and bounds that cannot all hold.

Each finite side of a row or column is a member. The members that a Farkas vector uses conflict by
themselves. A deletion filter then drops each in turn: if the rest can be met, the member is
needed; if not, the new Farkas vector says which of the rest to keep. A member that is needed in a
set is needed in every conflict within it, so one pass is enough.

The set in hand is at all times one that a verified solve has found infeasible.
"""

from __future__ import annotations

import math
import time
from numbers import Real
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpdeck.errors import ProblemError
from lpdeck.problem import Problem, SparseColumns, adopt, altered
from lpdeck.proof.verify import Verifier
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED, Solution
from lpdeck.solving.solve import DEFAULT_TOLERANCE, solve

if TYPE_CHECKING:
    from numpy.typing import NDArray

    from lpdeck.problem import FloatArray
    from lpdeck.solution import Basis

    # A flag for each row and then each column, and for its lower and its upper side.
    Members = NDArray[np.bool_]
    Indices = NDArray[np.intp]

# The relative size under which a multiplier is taken for rounding error, in the order tried.
# A wrong guess costs a solve, never the truth of the result.
NOISE_LEVELS = (1e-10, 0.0)


class Conflict(NamedTuple):
    """The rows and columns, counted from 0, whose lower or upper bounds cannot all hold.

    If `irreducible`, the rest can be met without any one of them. Otherwise they still conflict,
    but some solve ended without a verdict, so that one of them may be superfluous.
    """

    row_lower: tuple[int, ...]
    row_upper: tuple[int, ...]
    column_lower: tuple[int, ...]
    column_upper: tuple[int, ...]
    irreducible: bool


def find_conflict(
    problem: Problem,
    solution: Solution | None = None,
    *,
    time_limit: float | None = None,
    feasibility_tolerance: float = DEFAULT_TOLERANCE,
) -> Conflict:
    """One irreducible conflict of an infeasible problem, which may have others.

    `solution` is the problem's IOPT 2 solution, if that is at hand. After `time_limit` seconds the
    smallest conflict so far is returned. Raises ProblemError unless the problem is infeasible.
    """
    if not (isinstance(problem, Problem) and isinstance(solution, Solution | None)):
        raise ProblemError("find_conflict takes a Problem, and its Solution or None")
    search = _Search(time_limit, feasibility_tolerance)
    rows, columns = problem.shape
    problem = altered(problem, cost=np.zeros(columns), eps=None)
    if solution is None:
        solution = solve(
            problem, time_limit=time_limit, feasibility_tolerance=feasibility_tolerance
        )
    if solution.iopt != INFEASIBLE or solution.farkas is None:
        state = f"undecided: {solution.reason}" if solution.iopt == STOPPED else "feasible"
        raise ProblemError(f"only an infeasible problem has a conflict, and this one is {state}")
    verifier = Verifier(problem, feasibility_tolerance, feasibility_tolerance)
    farkas = np.array(solution.farkas, dtype=np.float64)
    if farkas.shape != (rows,) or verifier.check_farkas(farkas):
        raise ProblemError("the solution belongs to another problem")
    bounds = _bounds(problem)
    crossed = np.flatnonzero(bounds[:, 0] > bounds[:, 1])
    if len(crossed):
        members = np.zeros(bounds.shape, bool)
        members[crossed[0]] = True
        return _conflict(members, rows, irreducible=True)
    members = search.narrowed(problem, np.isfinite(bounds), farkas)
    part, places = _compacted(problem, members)
    members[places], irreducible = search.filtered(part, members[places])
    return _conflict(members, rows, irreducible)


class _Search:
    """The solves of one search, under one deadline."""

    def __init__(self, time_limit: float | None, tolerance: float) -> None:
        if time_limit is not None and not (isinstance(time_limit, Real) and time_limit >= 0):
            raise ProblemError(f"time_limit is {time_limit!r}; expected 0 seconds or more")
        self.deadline = time.monotonic() + (math.inf if time_limit is None else time_limit)
        self.tolerance = tolerance

    def filtered(self, problem: Problem, members: Members) -> tuple[Members, bool]:
        """The needed members, and whether each was proved so. Rows are dropped before bounds."""
        undecided, basis = np.zeros_like(members), None
        for place, side in np.argwhere(members):
            if not members[place, side]:
                continue
            if time.monotonic() >= self.deadline:
                return members, False
            rest = members.copy()
            rest[place, side] = False
            outcome = self.decide(_relaxed(problem, rest), basis)
            if outcome.iopt == OPTIMAL:
                basis = outcome.basis
            elif outcome.farkas is not None:
                members = self.narrowed(problem, rest, outcome.farkas)
            else:
                undecided[place, side] = True
        return members, not (undecided & members).any()

    def narrowed(self, problem: Problem, members: Members, farkas: FloatArray) -> Members:
        """Shrink infeasible `members` to those that their proof uses, for as long as that helps."""
        for noise in NOISE_LEVELS:
            while (used := members & _support(problem, farkas, noise)).sum() < members.sum():
                part, places = _compacted(problem, used)
                proof = self.decide(part).farkas
                if proof is None:
                    break
                members, farkas = used, np.zeros(len(farkas))
                farkas[places[: len(proof)]] = proof
        return members

    def decide(self, problem: Problem, basis: Basis | None = None) -> Solution:
        """Whether `problem` is feasible.

        The dual simplex goes first, without presolve: its proof is one row of the basis inverse,
        whose members are in exact arithmetic irreducible already.
        """
        for method, start, presolve in (("dual", basis, False), ("primal", None, True)):
            left = self.deadline - time.monotonic()
            if left <= 0:
                break
            outcome = solve(
                problem,
                method=method,
                basis=start,
                presolve=presolve,
                time_limit=left if math.isfinite(left) else None,
                feasibility_tolerance=self.tolerance,
            )
            if outcome.iopt != STOPPED:
                return outcome
        return Solution(name=problem.name, iopt=STOPPED, method=method)


def _bounds(problem: Problem) -> FloatArray:
    """The bounds, laid out like the members."""
    lower = np.concatenate((problem.row_lower, problem.column_lower))
    upper = np.concatenate((problem.row_upper, problem.column_upper))
    return np.column_stack((lower, upper))


def _entries(problem: Problem, rows: NDArray[np.bool_]) -> tuple[Indices, Indices, FloatArray]:
    """The row, column and value of each nonzero in the flagged rows."""
    start, index, value = problem.matrix
    places = np.flatnonzero(rows[index])
    return index[places].astype(np.intp), np.searchsorted(start, places, "right") - 1, value[places]


def _support(problem: Problem, farkas: FloatArray, noise: float) -> Members:
    """The sides on which the proof rests; see `Solution` for its signs."""
    y = np.where(abs(farkas) > noise * abs(farkas).max(initial=0.0), farkas, 0.0)
    row, column, value = _entries(problem, y != 0)
    terms, columns = y[row] * value, problem.shape[1]
    weight = np.bincount(column, terms, columns)
    significant = abs(weight) > noise * np.bincount(column, abs(terms), columns)
    pull = np.concatenate((y, -weight * significant))
    return np.column_stack((pull > 0, pull < 0))


def _sides(bounds: FloatArray, members: Members, rows: int) -> dict[str, FloatArray]:
    """The four bound arrays of a problem in which only `members` bind."""
    lower = np.where(members[:, 0], bounds[:, 0], -np.inf)
    upper = np.where(members[:, 1], bounds[:, 1], np.inf)
    return {
        "row_lower": lower[:rows],
        "row_upper": upper[:rows],
        "column_lower": lower[rows:],
        "column_upper": upper[rows:],
    }


def _relaxed(problem: Problem, members: Members) -> Problem:
    """`problem` with every other side lifted. The shape stays, so a basis carries over."""
    return altered(problem, **_sides(_bounds(problem), members, problem.shape[0]))


def _compacted(problem: Problem, members: Members) -> tuple[Problem, Indices]:
    """`members` as a problem of their own, and the places that its rows and columns had."""
    rows = problem.shape[0]
    kept = members[:, 0] | members[:, 1]
    row, column, value = _entries(problem, kept[:rows])
    kept[rows + column] = True
    kept_rows, kept_columns = np.flatnonzero(kept[:rows]), np.flatnonzero(kept[rows:])
    start = np.append(np.searchsorted(column, kept_columns), len(value))
    index = np.searchsorted(kept_rows, row)
    matrix = SparseColumns(start.astype(np.int32), index.astype(np.int32), value)
    sides = _sides(_bounds(problem)[kept], members[kept], len(kept_rows))
    return adopt(np.zeros(len(kept_columns)), matrix, **sides), np.flatnonzero(kept)


def _conflict(members: Members, rows: int, irreducible: bool) -> Conflict:
    flags = (*members[:rows].T, *members[rows:].T)
    row_lower, row_upper, lower, upper = (tuple(np.flatnonzero(f).tolist()) for f in flags)
    return Conflict(row_lower, row_upper, lower, upper, irreducible)
