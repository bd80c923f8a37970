"""The answer that was meant, where the literal one hangs on how the data were rounded.

Rows that were meant to be dependent are slightly apart once thirds are typed to nine digits. Taken
literally they are one more constraint, with duals so large that the last digits decide everything.
Such an answer is fragile. A firm one replaces it if the last digits explain all of its faults,
or else if they can move the literal optimum as far as the firm one.
"""

from __future__ import annotations

from itertools import chain
from math import inf, isclose, sqrt
from random import Random
from typing import TYPE_CHECKING

import numpy as np

from lpdeck.errors import Note
from lpdeck.problem import altered
from lpdeck.proof import uncertainty
from lpdeck.solution import INFEASIBLE, OPTIMAL, UNBOUNDED
from lpdeck.solving.prover import Prover
from lpdeck.solving.refinement import Refiner
from lpdeck.tolerances import AGREEMENT, FRAGILE, LOOSE_OPTIMALITY, NO_BOUND, PRINTED, ROUNDED_SHARE

if TYPE_CHECKING:
    from collections.abc import Callable, Iterator

    from lpdeck.problem import FloatArray
    from lpdeck.proof.original_lp import DoubleDouble
    from lpdeck.proof.verify import Verifier
    from lpdeck.solution import Solution
    from lpdeck.solving.solver import Search

    Moves = Callable[[FloatArray], FloatArray]

# A fault is explained if some of so many random roundings moves its value by this share of it.
DRAWS, SHARE_MOVED = 6, 1 / 8
# Of the tolerance: room in which small values, such as probabilities, keep their part.
LITTLE_ROOM = 1e-5

WITHIN_ROUNDING = "the answer holds within the rounding of the data's last digits, not literally"
WITHIN_TOLERANCES = (
    "the literal answer hangs on the data's last digits, and this one holds within the tolerances"
)
HANGS = "this is the literal answer, and the last digits of rounded numbers can change it much"


def as_meant(search: Search, literal: Solution | None, settle: Callable[[], Solution]) -> Solution:
    """`literal` is the search's strict answer, if it found one; `settle` finds it otherwise."""
    judge = _Judge(search)
    last, strict = search.tried[-1], search.prover.verifier
    fragile = literal is not None and judge.is_fragile(last, strict)
    if literal and not (fragile or judge.signs_in_doubt(last, strict)):
        return _old_vertex(judge, literal) or literal
    rejected = search.tried if literal is None else search.tried[:-1]
    nearest, least = None, (inf, inf)
    for refiner in chain(rejected, judge.with_more_room()):
        prover = judge.lenient(refiner)
        meant, verifier = prover.prove(refiner), prover.verifier
        if meant is None or judge.is_fragile(refiner, verifier):
            continue
        if literal is not None and _agree(literal, meant):
            return literal
        if verifier.miss == verifier.leak == 0.0:  # rounded data play no part in it
            return Prover(search.written).prove(refiner) or literal or settle()
        if judge.explains(refiner):
            return _noted(meant, f"{WITHIN_ROUNDING}: {prover.shortfall()}")
        faults = verifier.leak, verifier.miss
        if meant.iopt == OPTIMAL and faults < least and not judge.doubt(meant):
            least, nearest = faults, _noted(meant, f"{WITHIN_TOLERANCES}: {prover.shortfall()}")
    literal = literal or settle()
    if nearest and not _agree(literal, nearest):
        gap = abs((literal.objective or 0.0) - (nearest.objective or 0.0))
        # One with a leak may just have stopped short, as in a fit whose large coefficients cancel.
        reached = not least[0] and 0.0 < SHARE_MOVED * gap <= judge.doubt(literal, nearest)
        if reached or (fragile and literal.iopt == UNBOUNDED):
            return nearest
    return _noted(literal, HANGS) if fragile or judge.doubt(literal) else literal


def _old_vertex(judge: _Judge, literal: Solution) -> Solution | None:
    """Where the 1976 rule stopped, if only the rounding of the data makes another vertex better."""
    first = judge.search.tried[0]
    if first.answer is not judge.search.old or first.answer.iopt != OPTIMAL or literal.x is None:
        return None
    if np.allclose(first.answer.point(), literal.x, rtol=0.0, atol=PRINTED):
        return None
    prover = judge.lenient(first)
    old = prover.prove(first)
    if old is None or prover.verifier.miss or not prover.verifier.leak or not judge.explains(first):
        return None
    return _noted(old, f"{WITHIN_ROUNDING}: {prover.shortfall()}")


def _noted(solution: Solution, text: str) -> Solution:
    solution.notes += (Note("note", text),)
    return solution


def _agree(one: Solution, other: Solution) -> bool:
    values = one.objective or 0.0, other.objective or 0.0
    return one.iopt == other.iopt and isclose(*values, rel_tol=AGREEMENT)


class _Judge:
    def __init__(self, search: Search) -> None:
        self.search, self.problem = search, search.problem
        self.written = search.written
        self.lower = np.concatenate((self.problem.column_lower, self.problem.row_lower))
        self.upper = np.concatenate((self.problem.column_upper, self.problem.row_upper))

    def is_fragile(self, refiner: Refiner, verifier: Verifier) -> bool:
        """Can the data's last digits change much of what this verified proof rests on?"""
        if not refiner.factored:
            return True
        iopt, x, n = refiner.answer.iopt, refiner.point(), len(self.problem.cost)
        y = verifier.y if iopt == INFEASIBLE else refiner.duals()
        rows = uncertainty.of_rows(self.written, x, False)
        columns = uncertainty.of_columns(self.written, y, iopt == INFEASIBLE)
        if _sways(y.rounded(1.0), columns, lambda shifts: refiner.moved_prices(shifts)[n:]):
            return True
        if iopt == INFEASIBLE:
            return bool(np.abs(y.rounded(1.0)) @ rows > FRAGILE * verifier.margin)
        if (
            iopt == UNBOUNDED
            and np.abs(verifier.ray.rounded(1.0)) @ columns > FRAGILE * verifier.margin
        ):
            return True
        return _sways(x.rounded(1.0), rows, lambda shifts: refiner.moved_values(shifts)[:n])

    def doubt(self, solution: Solution, *others: Solution) -> float:
        """How far the last digits can move an optimum, at its x or theirs; 0 unless that is far."""
        if solution.duals is None or solution.objective is None:
            return 0.0
        points = (self.written.extended(s.x) for s in (solution, *others) if s.x is not None)
        spreads = (uncertainty.of_rows(self.written, x, False) for x in points)
        doubt = max(float(np.abs(solution.duals) @ spread) for spread in spreads)
        return doubt if doubt > max(FRAGILE * abs(solution.objective), AGREEMENT) else 0.0

    def signs_in_doubt(self, refiner: Refiner, verifier: Verifier) -> bool:
        """Does a column's part in this verified proof have its sign from the last digits alone?"""
        iopt, cost = refiner.answer.iopt, self.written.sense * self.problem.cost
        if iopt == UNBOUNDED:
            return False
        spread = uncertainty.of_columns(self.written, verifier.y, iopt == INFEASIBLE)
        sizes = np.abs(refiner.prices(verifier.y, cost * (iopt != INFEASIBLE))[: len(cost)])
        doubtful = (sizes > 0) & (SHARE_MOVED * sizes <= spread)
        return bool(doubtful.any()) and (
            iopt == INFEASIBLE or spread.max() > FRAGILE * np.abs(cost).max()
        )

    def lenient(self, refiner: Refiner) -> Prover:
        """For faults of the size that rounding can cause anywhere; `explains` looks closer."""
        prover, settings = Prover(self.written), self.search.settings
        growth = 1.0 + ROUNDED_SHARE * refiner.answer.reach() / settings.feasibility
        room = growth * self.search.row_tolerances()
        prover.verifier.tolerate(room, settings.optimality, ROUNDED_SHARE)
        return prover

    def with_more_room(self) -> Iterator[Refiner]:
        """Bases found where rows and reduced costs have room, so that rounding pins none."""
        search, problem = self.search, self.problem
        room = usual = search.row_tolerances()
        for _ in range(2):  # the first point shows how much room the rounding needs
            lower, upper = problem.row_lower - room, problem.row_upper + room
            other = search.beside(altered(problem, row_lower=lower, row_upper=upper))
            other.settings = other.settings._replace(optimality=LOOSE_OPTIMALITY)
            other.run(None)
            for refiner in other.tried:
                yield Refiner(self.written, refiner.answer, search.meter)
            spread = uncertainty.of_rows(self.written, other.tried[0].point(), False) / SHARE_MOVED
            if not (spread < NO_BOUND).all():
                return
            room = spread + (usual if (usual < spread).any() else LITTLE_ROOM * usual)

    def explains(self, refiner: Refiner) -> bool:
        """Could the data's last digits make each fault of this proof vanish?"""
        iopt, problem = refiner.answer.iopt, self.problem
        if iopt == INFEASIBLE:
            y = refiner.farkas()
            prices = refiner.prices(y, np.zeros(len(problem.cost)))
            unbacked = np.abs(np.where(prices > 0, self.lower, self.upper)) >= NO_BOUND
            spread = uncertainty.of_columns(self.written, y, True)
            return _within(np.abs(prices) * unbacked, spread, refiner.moved_prices)
        if not self._explains_values(refiner, refiner.point(), False):
            return False
        if iopt == UNBOUNDED:
            return self._explains_values(refiner, refiner.ray(), True)
        y = refiner.duals()
        prices = refiner.prices(y, self.written.sense * problem.cost)
        wrong = np.where(prices > 0, *refiner.rooms(refiner.point(), False)) > 0
        spread = uncertainty.of_columns(self.written, y, False)
        return _within(np.abs(prices) * wrong, spread, refiner.moved_prices)

    def _explains_values(self, refiner: Refiner, x: DoubleDouble, ray: bool) -> bool:
        misses = -np.minimum(*refiner.rooms(x, ray))
        return _within(misses, uncertainty.of_rows(self.written, x, ray), refiner.moved_values)


def _roundings(spread: FloatArray, count: int) -> Iterator[FloatArray]:
    """Random errors within the spread, the same on every run."""
    chance = Random(1976)
    for _ in range(count if spread.any() else 0):
        yield spread * (np.frombuffer(chance.randbytes(len(spread)), np.int8) + 0.5) / 128


def _sways(values: FloatArray, spread: FloatArray, moved: Moves) -> bool:
    limit = FRAGILE * np.abs(values).max(initial=0.0)
    return any((np.abs(moved(errors)) > limit).any() for errors in _roundings(spread, 2))


def _within(faults: FloatArray, spread: FloatArray, moved: Moves) -> bool:
    # Errors that all lean one way, as those of thirds do, outgrow random ones by a square root.
    share = SHARE_MOVED / max(1.0, sqrt(SHARE_MOVED * np.count_nonzero(spread)))
    for errors in _roundings(spread, DRAWS if (faults > 0).any() else 0):
        faults = np.where(share * faults <= np.abs(moved(errors)), 0.0, faults)
    return bool((faults <= 0).all())
