"""The search in floating point for an answer that the strict verifier accepts.

Most decks need the 1976 rule alone, so the other methods are imported when they are reached.
"""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpdeck.engine.answer import Answer
from lpdeck.engine.model import model_of
from lpdeck.engine.report1976.rule import ReportRule
from lpdeck.engine.tidy import restore_bounds, restore_matrix, tidied
from lpdeck.engine.watch import OutOfWork
from lpdeck.memory.native import Arena
from lpdeck.proof.original_lp import OriginalLP
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED
from lpdeck.solving.prover import Prover
from lpdeck.solving.refinement import Refiner
from lpdeck.tolerances import CANCELLATION, FAR_ROW_BOUND, USUAL_EPS

if TYPE_CHECKING:
    from lpdeck.engine.meter import Meter
    from lpdeck.memory.scratch import Scratch
    from lpdeck.problem import FloatArray, Problem
    from lpdeck.solution import Basis, Solution
    from lpdeck.solving.lp_refinement import LPRefinement

# Up to this many rows, `auto` solves a deck as the 1976 program did.
REPORT_ROWS = 200
ROUNDS = 10
# The share of the user's tolerances that the engine works to, each time that it carries on.
SHARES = (1.0, 1e-2, 1e-4)


class Settings(NamedTuple):
    presolve: bool
    feasibility: float
    optimality: float
    scratch: Scratch | None


class Search:
    """`tried` holds each answer so far, refined. `method` is the method at work."""

    def __init__(self, problem: Problem, method: str, settings: Settings, meter: Meter) -> None:
        self.problem, self.settings, self.meter = problem, settings, meter
        arena = Arena(settings.scratch)
        self.model = model_of(problem, arena)
        self.written = OriginalLP(problem, arena)
        self.prover = Prover(self.written)
        self.method = method
        self.tried: list[Refiner] = []
        self.old: Answer | None = None  # where the 1976 rule stopped
        self.cycled = False
        self.magnifier: LPRefinement | None = None
        self.carried = 0

    def beside(self, problem: Problem) -> Search:
        """A search of a related problem under the same limits, always by the same method."""
        return Search(problem, "dual", self.settings._replace(presolve=False), self.meter)

    def run(self, basis: Basis | None) -> Solution | None:
        answer = self._first_answer(basis)
        for _ in range(ROUNDS):
            refiner = Refiner(self.written, answer, self.meter)
            self.tried.append(refiner)
            solution = self.prover.prove(refiner)
            if solution is not None:
                return solution
            better = self._next_answer(refiner)
            if better is None:
                break
            answer = better
        return None

    def is_plain(self) -> bool:
        """Did the last answer need no detour from the 1976 rule, and no heavy cancellation?"""
        last = self.tried[len(self.tried) - 1]
        direct = self.old is None or last.answer is self.old
        return direct and last.factored and last.cancellation < CANCELLATION

    def as_in_1976(self) -> Answer:
        eps = self.problem.eps
        rule = ReportRule(self.model, self.meter, USUAL_EPS if eps is None else eps)
        self.old = rule.run()
        self.cycled = rule.cycled
        return self.old

    def row_tolerances(self) -> FloatArray:
        """Dividing a row by a million does not make it easier to meet."""
        sizes = self.written.row_sizes()
        return self.settings.feasibility * np.where((sizes > 0.0) & (sizes < 1.0), sizes, 1.0)

    def _first_answer(self, basis: Basis | None) -> Answer:
        model, settings = self.model, self.settings
        if model.crossed() >= 0:
            answer = Answer(model)
            answer.iopt = INFEASIBLE
            return answer
        if self.method == "report":
            answer = self.as_in_1976()
            if answer.reach() < FAR_ROW_BOUND:  # at 1e30, x shows nothing of a row's other terms
                return answer
        if self.meter.watch.on_step is None:
            model = tidied(model) or model
        if basis is None and self.old is None:
            from lpdeck.solving.presolve_and_solve import Attempt

            attempt = Attempt(self.method, self.meter)
            try:
                return attempt.run(
                    model, settings.presolve, settings.feasibility, settings.optimality
                )
            finally:
                self.method = attempt.method
        answer = Answer(model)
        if basis is not None:
            answer.start_from(basis)
        return answer

    def _next_answer(self, last: Refiner) -> Answer | None:
        """Put back what tidying left out, if it matters; else look closer; else carry on."""
        answer, model = last.answer, last.answer.model
        if model is not self.model and answer.iopt in (OPTIMAL, UNBOUNDED):
            ray = answer.iopt == UNBOUNDED
            below, above = last.rooms(last.ray() if ray else last.point(), ray)
            if restore_bounds(model, self.model, below, above):
                self.magnifier = None
                return self._carry_on(answer, 0)
        from_the_simplex = self.old is None or len(self.tried) > 1
        if answer.iopt == OPTIMAL and last.factored and from_the_simplex:
            return self._magnified(last)
        if answer.iopt != STOPPED and restore_matrix(model, self.model):
            self.magnifier = None
            return self._carry_on(answer, 0)
        self.carried += 1
        return self._carry_on(answer, self.carried - 1) if self.carried <= len(SHARES) else None

    def _magnified(self, last: Refiner) -> Answer | None:
        from lpdeck.solving.lp_refinement import LPRefinement

        model, meter = last.answer.model, self.meter
        self.magnifier = self.magnifier or LPRefinement(model, meter)
        # Magnified, an ill-conditioned basis can keep the engine going round for long.
        limit = 2.0 * meter.work + 5000.0 * (model.nonzeros() + 10 * (model.m + model.n))
        meter.watch.exhausted = lambda: meter.work > limit
        try:
            return self.magnifier.improved(last, self.prover.verifier.objective)
        except OutOfWork:
            return None
        finally:
            meter.watch.exhausted = None

    def _carry_on(self, start: Answer, turn: int) -> Answer:
        from lpdeck.engine.simplex import Simplex

        settings = self.settings
        self.method = "dual" if self.method == "auto" else self.method
        # A trace should show the user's own numbers, so it tries without scaling first.
        simplex = Simplex(start.model, self.meter, turn > 0 or not self.meter.watch.on_step, start)
        simplex.set_tolerances(
            SHARES[turn] * settings.feasibility, SHARES[turn] * settings.optimality
        )
        return simplex.resume((self.method == "dual") == (turn % 2 == 1))
