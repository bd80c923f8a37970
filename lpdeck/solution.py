"""What a solve returns, and what it reports on the way."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import MISSING, dataclass, field, fields
from enum import Enum
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from lpdeck.errors import Note, ProblemError
from lpdeck.problem import FloatArray, IntArray

if TYPE_CHECKING:
    from fractions import Fraction

# IOPT: the report's three verdicts, and ours for a stop without one.
OPTIMAL, INFEASIBLE, UNBOUNDED, STOPPED = 1, 2, 3, 4
STATUS = {OPTIMAL: "optimal", INFEASIBLE: "infeasible", UNBOUNDED: "unbounded", STOPPED: "stopped"}

# Where a variable or a row's activity stands in a basis. AT_ZERO is for a free nonbasic one.
BASIC, AT_LOWER, AT_UPPER, AT_ZERO = 0, 1, 2, 3


class Proof(Enum):
    """How a verdict was checked. `Solution.proof` has the value; docs/tolerances.md, the terms."""

    EXACT = "exact"
    ROUNDING = "rounding"
    TOLERANCE = "tolerance"


class Limit(Enum):
    """A limit that the user set on a solve. The value is the name of the setting."""

    ITERATIONS = "max_iterations"
    TIME = "time_limit"


class Basis(NamedTuple):
    """A code for each column and each row's activity.

    0: basic. 1: at its lower bound. 2: at its upper bound. 3: free, nonbasic and zero.
    """

    columns: IntArray
    rows: IntArray


def checked_basis(basis: Basis, shape: tuple[int, int]) -> Basis:
    """A copy in 32-bit codes, if it fits a problem of this shape."""
    m, n = shape
    try:
        columns, rows = (np.asarray(codes, dtype=np.float64) for codes in basis)
    except (TypeError, ValueError):
        raise ProblemError("basis must be a Basis: codes for the columns and the rows") from None
    if (columns.shape, rows.shape) != ((n,), (m,)):
        raise ProblemError(f"the basis must have a code for each of {n} columns and {m} rows")
    codes = np.concatenate([columns, rows])
    if not (codes == codes.clip(BASIC, AT_ZERO).round()).all():
        raise ProblemError("the codes of a basis are 0, 1, 2 and 3")
    return Basis(columns.astype(np.int32), rows.astype(np.int32))


class Exact(NamedTuple):
    """An answer in rational numbers. Each field is None where `Solution`'s is."""

    objective: Fraction | None = None
    x: tuple[Fraction, ...] | None = None
    duals: tuple[Fraction, ...] | None = None
    reduced_costs: tuple[Fraction, ...] | None = None
    row_activity: tuple[Fraction, ...] | None = None
    farkas: tuple[Fraction, ...] | None = None
    ray: tuple[Fraction, ...] | None = None


@dataclass(slots=True, kw_only=True, eq=False, repr=False)
class Solution:
    """A verified verdict with its proof, or IOPT 4 with a `reason`. None: does not apply.

    IOPT 1 has `objective`, `x`, `row_activity`, `duals` and `reduced_costs`. A dual is
    d(objective)/d(right-hand side), and `reduced_costs = cost - duals @ matrix`.

    IOPT 2 has `farkas`, a multiplier y for each row: the most that `y @ matrix @ x` reaches
    within the column bounds is less than the least that the row bounds allow it (y > 0 takes a
    row's lower bound). It is all zero where a lower bound lies above its own upper bound.

    IOPT 3 has a feasible `x` with its `row_activity`, and a `ray` that improves without end.

    `proof` says how the verdict holds: "exact", "rounding", or "tolerance" with a note. `exact` has
    the fractions, if `solve` was asked for them.
    """

    name: str
    iopt: int
    method: str
    iterations: int = 0
    seconds: float = 0.0
    objective: float | None = None
    x: FloatArray | None = None
    duals: FloatArray | None = None
    reduced_costs: FloatArray | None = None
    row_activity: FloatArray | None = None
    farkas: FloatArray | None = None
    ray: FloatArray | None = None
    basis: Basis | None = None
    reason: str | None = None
    notes: tuple[Note, ...] = ()
    proof: str | None = None
    exact: Exact | None = None
    row_names: Sequence[str] | None = None
    column_names: Sequence[str] | None = None
    _limit: Limit | None = field(default=None, init=False)  # the one that stopped the solve

    @property
    def status(self) -> str:
        """IOPT as a word: optimal, infeasible, unbounded or stopped."""
        return STATUS[self.iopt]

    @property
    def variables(self) -> dict[str, dict[str, float]]:
        """Those of "value", "reduced_cost" and "ray" that apply, each by the variables' names."""
        vectors = {"value": self.x, "reduced_cost": self.reduced_costs, "ray": self.ray}
        return _by_name(vectors, self.column_names, "X")

    @property
    def rows(self) -> dict[str, dict[str, float]]:
        """Those of "activity", "dual" and "farkas" that apply, each by the rows' names."""
        vectors = {"activity": self.row_activity, "dual": self.duals, "farkas": self.farkas}
        return _by_name(vectors, self.row_names, "R")

    def __repr__(self) -> str:
        facts = [self.status if self.reason is None else f"{self.status} ({self.reason})"]
        facts += [] if self.objective is None else [f"objective {self.objective:.10g}"]
        facts += [] if self.proof is None else [f"proof {self.proof}"]
        return f"<Solution {self.name!r}: {', '.join(facts)}>"

    def __setstate__(self, state: tuple[None, dict[str, Any]]) -> None:
        """A pickle of an earlier release lacks the later fields."""
        defaults = {f.name: f.default for f in fields(self) if f.default is not MISSING}
        for name, value in (defaults | state[1]).items():
            setattr(self, name, value)


def limit_reached(solution: Solution) -> Limit | None:
    """The limit that gave this solution IOPT 4, if one did."""
    return solution._limit


def _by_name(
    vectors: dict[str, FloatArray | None], names: Sequence[str] | None, letter: str
) -> dict[str, dict[str, float]]:
    if names is not None and len(set(names)) < len(names):
        raise ProblemError("some names are given twice; use the solution's arrays instead")
    return {
        key: {names[k] if names else f"{letter}{k + 1}": v for k, v in enumerate(vector.tolist())}
        for key, vector in vectors.items()
        if vector is not None
    }


class Progress(NamedTuple):
    """The state of a running solve."""

    method: str
    phase: int
    iterations: int
    objective: float
    infeasibility: float
    seconds: float


class Step(NamedTuple):
    """One iteration. Variable k is column k, or for k >= columns the slack of row k - columns.

    `leaving` is None where the entering variable only moved to its other bound. `length` is the
    change in the entering variable. `eta` is the new column of the pivot matrix, by basis
    position, with the pivot at `position`; both are None without a pivot.
    """

    iteration: int
    method: str
    phase: int
    entering: int
    leaving: int | None
    flipped: tuple[int, ...]
    length: float
    objective: float
    position: int | None
    eta: dict[int, float] | None
