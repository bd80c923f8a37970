"""`Solver` owns the state of a solve: the original LP, the scaled model, a basis and its factors.

Most decks need the 1976 rule and one check, so all else is imported when it is reached.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

from lpdeck.engine.answer import Answer
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import model_of
from lpdeck.engine.report1976.rule import ReportRule
from lpdeck.engine.tidy import tidied
from lpdeck.engine.watch import NoVerdict, Watch
from lpdeck.memory.native import Arena
from lpdeck.proof.original_lp import OriginalLP
from lpdeck.proof.radii import Radii
from lpdeck.proof.verify import verify
from lpdeck.solution import INFEASIBLE, OPTIMAL, Proof
from lpdeck.solving.posedness import is_ill_posed
from lpdeck.solving.refinement import RefinedAnswer
from lpdeck.solving.verdict import Verdict, solution_of
from lpdeck.tolerances import DEEP_CANCELLATION, FAR_ROW_BOUND, USUAL_EPS

if TYPE_CHECKING:
    from lpdeck.engine.simplex import Simplex
    from lpdeck.problem import Problem
    from lpdeck.solution import Basis, Solution
    from lpdeck.solving.settings import Settings

# Up to this many rows, `auto` solves a deck as the 1976 program did.
REPORT_ROWS = 200
UNWATCHED = Watch()  # until a solve begins


class Solver:
    """Each `solve` starts where the last one ended. The steps of a solve only read these fields.

    - `lp` and `radii` depend on the problem alone, and are made for the first solve.
    - `basis` passes from one solve to the next. So does `simplex`, with the scaled model and the
      factors of that basis, if the solve ended with them.
    - `model` is made for each solve. All that the solve allocates goes with its arena.
    """

    def __init__(self, problem: Problem, settings: Settings, basis: Basis | None) -> None:
        self.problem, self.settings, self.basis = problem, settings, basis
        self.simplex: Simplex | None = None
        self.meter = Meter(UNWATCHED, None)
        self.loaded = False

    def load(self) -> None:
        problem, settings = self.problem, self.settings
        if not self.loaded:
            self.lp = OriginalLP(problem, settings.scratch)
            self.radii = Radii(self.lp, settings.digits, False, settings.single)
            self.loaded = True
        self.model = model_of(problem, Arena(settings.scratch))

    def related(self, problem: Problem, basis: Basis | None) -> Solver:
        """For a problem that a step of this solve has made. Its work counts as this solve's."""
        solver = Solver(problem, self.settings, basis)
        solver.meter = self.meter
        solver.load()
        solver.radii.inherit(self.radii)
        return solver

    def solve(self) -> Solution:
        settings, method = self.settings, self.first_method()
        if method != "report":
            import_module("lpdeck.solving.presolve_and_solve")  # before the clock starts
        watch = Watch(settings.time_limit, settings.on_progress, settings.on_step)
        self.meter.restart(watch, settings.max_iterations, method)
        self.load()
        try:
            return solution_of(self.verdict(), self.problem, self.meter, settings.exact)
        except NoVerdict as stop:
            return solution_of(stop, self.problem, self.meter, settings.exact)

    def first_method(self) -> str:
        method, problem = self.settings.method, self.problem
        if self.basis is not None:
            # The 1976 rule always starts from the slack basis; the primal method is its successor.
            return "primal" if method == "report" else method
        small_deck = problem.eps is not None and len(problem.row_lower) <= REPORT_ROWS
        return "report" if method == "auto" and small_deck else method

    def verdict(self) -> Verdict:
        old = None
        if self.meter.method == "report" and self.model.crossed() < 0:
            old = self.run_1976_rule()
        # At 1e30, the 1976 point shows nothing of a row's other terms.
        if old is not None and old.largest_value() < FAR_ROW_BOUND:
            first = self.refined(old)
        else:
            first = self.refined(self.first_answer())
        certificate = verify(self.lp, first.claim())
        if (
            certificate.fault is None
            and certificate.iopt == OPTIMAL
            and (old is None or old is first.answer)
            and first.cancellation < DEEP_CANCELLATION
            and not (self.settings.exact or is_ill_posed(first, self.radii))
        ):
            verdict = Verdict(certificate, first.answer.basis(), Proof.ROUNDING)
            source = first.answer.source
            self.simplex = None if isinstance(source, ReportRule) else source
        else:
            from lpdeck.solving.sequence import later_steps

            verdict = later_steps(self, first, old)
        self.basis = verdict.basis
        return verdict

    def refined(self, answer: Answer) -> RefinedAnswer:
        return RefinedAnswer(self.lp, answer, self.meter)

    def run_1976_rule(self) -> Answer:
        eps = self.problem.eps
        return ReportRule(self.model, self.meter, USUAL_EPS if eps is None else eps).run()

    def first_answer(self, basis: Basis | None = None) -> Answer:
        """That of a simplex method, as yet unverified: from `basis`, or else from the solver's."""
        from lpdeck.solving.presolve_and_solve import presolve_and_solve, warm_solve

        model, meter, simplex = self.model, self.meter, self.simplex
        self.simplex = None  # it is about to move, and may be left anywhere
        if model.crossed() >= 0:
            answer = Answer(model)
            answer.iopt = INFEASIBLE
            return answer
        if not meter.tracing:  # a trace must show the user's own model
            model = tidied(model) or model
        if simplex is not None:
            simplex.model = model
            return simplex.resume(meter.method != "dual")
        basis = basis or self.basis
        if basis is None:
            return presolve_and_solve(model, self.settings, meter)
        start = Answer(model)
        start.start_from(basis)
        return warm_solve(model, start, self.settings, meter, 0)
