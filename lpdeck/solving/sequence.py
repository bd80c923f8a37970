"""The search for a proved answer: which method runs on which model, and what follows a failure."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from lpdeck.engine.answer import Answer
from lpdeck.engine.model import model_of
from lpdeck.engine.rule1976 import ReportRule
from lpdeck.engine.simplex import Simplex
from lpdeck.engine.tidy import tidied
from lpdeck.errors import Note
from lpdeck.memory.native import Arena
from lpdeck.solution import INFEASIBLE, OPTIMAL, STATUS, STOPPED, Solution
from lpdeck.solving.attempt import Attempt
from lpdeck.solving.prover import Prover
from lpdeck.tolerances import USUAL_EPS

if TYPE_CHECKING:
    from lpdeck.engine.meter import Meter
    from lpdeck.engine.model import Model
    from lpdeck.memory.scratch import Scratch
    from lpdeck.problem import FloatArray, Problem
    from lpdeck.solution import Basis

# Retries on the original model: scaled or not, and the share of the tolerances that is used.
RECOVERY = ((True, 1.0), (True, 1e-2), (True, 1e-4), (False, 1e-2), (False, 1e-5), (True, 1e-6))


class Settings(NamedTuple):
    presolve: bool
    feasibility: float
    optimality: float
    scratch: Scratch | None


class Search:
    """One problem's solve. `method` names the method that is at work, or that finished."""

    __slots__ = ("meter", "method", "model", "old_point", "problem", "prover", "settings")

    def __init__(self, problem: Problem, method: str, settings: Settings, meter: Meter) -> None:
        self.problem = problem
        self.method = method
        self.settings = settings
        self.meter = meter
        self.model = model_of(problem, Arena(settings.scratch))
        self.prover = Prover(problem, settings.feasibility, settings.optimality)
        self.old_point: FloatArray | None = None  # where the 1976 rule claimed an optimum in vain

    def run(self, basis: Basis | None) -> Solution:
        crossed = self.model.crossed()
        if crossed >= 0:
            return self._crossed(crossed)
        if basis is not None:
            start = Answer(self.model)
            start.start_from(basis)
            return self._finish(start)
        if self.method == "report":
            return self._as_in_1976()
        return self._from_scratch()

    def solve_also(self, problem: Problem, method: str | None = None) -> Solution:
        """Solve a related problem, under the same limits."""
        return Search(problem, method or self.method, self.settings, self.meter).run(None)

    def _crossed(self, variable: int) -> Solution:
        problem, n = self.problem, self.model.n
        answer = Answer(self.model)
        answer.iopt = INFEASIBLE
        solution = self.prover.prove(answer) or self._unproved()
        name = problem.column_name(variable) if variable < n else problem.row_name(variable - n)
        solution.notes = (Note("note", f"the lower bound of {name!r} is above its upper bound"),)
        return solution

    def _as_in_1976(self) -> Solution:
        eps = self.problem.eps
        rule = ReportRule(self.model, self.meter, USUAL_EPS if eps is None else eps)
        old = rule.run()
        solution = self.prover.prove(old)
        if solution is not None:
            return solution
        old_point = old.unclipped_point()
        if old.iopt == OPTIMAL:
            self.old_point = old_point
        solution = self._finish(old)
        remark = _what_1976_said(self.problem, old.iopt, old_point, rule.cycled, solution)
        if remark:
            solution.notes += (Note("note", remark),)
        return solution

    def _from_scratch(self) -> Solution:
        tidy = None if self.meter.watch.on_step else tidied(self.model)
        if tidy is not None:
            outcome = self._attempt(tidy)
            if isinstance(outcome, Solution):
                return outcome
        outcome = self._attempt(self.model)
        return outcome if isinstance(outcome, Solution) else self._finish(outcome)

    def _attempt(self, model: Model) -> Solution | Answer:
        """Presolve and solve. Returns the last answer if none could be proved."""
        attempt, settings = Attempt(self.method, self.meter), self.settings
        try:
            answer = attempt.run(
                model, settings.presolve, settings.feasibility, settings.optimality
            )
        finally:
            self.method = attempt.method
        return self.prover.prove(answer) or answer

    def _finish(self, start: Answer) -> Solution:
        """Go on from a basis of the original model, ever more carefully, and at last without it."""
        if self.method == "auto":
            self.method = "dual"
        primal = self.method != "dual"
        for answer in (start, None):
            for scaled, share in RECOVERY:
                simplex = self._simplex(self.model, scaled, answer)
                self._set_tolerances(simplex, share)
                # What the verifier accepts may yet be outside the tolerances of the scaled model.
                solution = self.prover.prove(simplex.unmoved()) if answer is start else None
                if solution is None:
                    answer = simplex.resume(primal)
                    solution = self.prover.prove(answer)
                if solution is not None:
                    return solution
                primal = not primal
            primal = not primal
        return self._unproved()

    def _simplex(self, model: Model, scaled: bool, start: Answer | None) -> Simplex:
        # A trace should show the user's own numbers, so it tries without scaling first.
        return Simplex(model, self.meter, scaled != (self.meter.watch.on_step is not None), start)

    def _set_tolerances(self, simplex: Simplex, share: float) -> None:
        settings = self.settings
        simplex.set_tolerances(share * settings.feasibility, share * settings.optimality)

    def _unproved(self) -> Solution:
        reason = f"no answer could be proved: {self.prover.fault}"
        return Solution(name=self.problem.name, iopt=STOPPED, method="", reason=reason)


def _what_1976_said(
    problem: Problem, iopt: int, x: FloatArray, cycled: bool, solution: Solution
) -> str | None:
    """How the 1976 program's printout would differ from this solution's, if at all."""
    carried = "the simplex method carried on from its basis"
    if iopt == STOPPED:
        return f"the 1976 rule {'cycles' if cycled else 'does not come to an end'}; {carried}"
    if iopt != OPTIMAL:
        said = f"the 1976 rule would have reported IOPT={iopt} ({STATUS[iopt]}); {carried}"
        return None if iopt == solution.iopt else said
    value = float(problem.cost @ x) + problem.constant
    said = f"the 1976 rule would have reported IOPT=1 with OPTIMAL VAL={value:.4f}"
    if solution.objective is None or solution.x is None or abs(value - solution.objective) >= 5e-5:
        return f"{said}; {carried}"
    if abs(x - solution.x).max(initial=0.0) >= 5e-5:
        return f"{said} at a point that is not quite optimal or feasible; {carried}"
    return None
