"""Decides, by counted work, whether a first-order estimate should overtake the simplex method.

A step of the estimate costs one pass over the matrix, and it takes hundreds of them. So it is only
started where pivots cost a fair share of a pass and many remain. It then gets a share of the work
that the pivots are expected to take, which bounds the loss where it does not converge. The method
at work is left undisturbed unless the estimate comes near enough.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.crash.crossover import Crossover
from lpdeck.engine.crash.pdhg import PDHG
from lpdeck.memory import native
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.engine.state import State

# Work is reckoned in passes over the columns that move: that before the first review, the least
# for one pivot, and the least for all the pivots ahead.
FIRST_REVIEW = 400.0
MIN_PIVOT_WORK = 0.1
MIN_WORK_AHEAD = 1000.0
# However dear they are, fewer pivots than this are no more than a crossover and its finish take.
MIN_PIVOTS_AHEAD = 400.0
# The estimate's share of the expected work, before and after its error has been `PROMISING_GAP`. It
# dwindles beyond so many steps, which a good estimate does not need.
TRIAL_SHARE, TRIAL_STEPS = 0.12, 1000.0
FULL_SHARE, FULL_STEPS = 0.65, 3000.0
PROMISING_GAP = 0.05
# The estimate stops once it has cost this times the root of its error of the expected work: the
# pivots after a crossover shrink about like that root.
CLEANUP_FACTOR = 10.0
# The largest relative error from which a crossover pays.
CROSSOVER_GAP = 0.008


class CrashTrigger:
    """A method calls `review` once the meter reaches `next_review`, and stops if it is `triggered`."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.pdhg: PDHG | None = None
        self.crossover: Crossover | None = None
        model = self.state.model
        # In a wide model all but a few columns to a row rest for most steps.
        active = min(1.0, 0.06 + 4.0 * model.m / (model.n + 1.0))
        self.pass_work = active * (model.start[model.n] + 8.0 * model.n) + 5.0 * model.m
        self.next_review = INFINITY
        self.triggered = False
        self.crossover_gap = CROSSOVER_GAP
        self.max_share, self.usual_steps = TRIAL_SHARE, TRIAL_STEPS
        self.pivot_work = self.pdhg_work = 0.0

    def begin(self) -> None:
        self.schedule_review(FIRST_REVIEW * self.pass_work)

    def end(self) -> None:
        self.next_review = INFINITY

    def schedule_review(self, work: float) -> None:
        meter = self.state.meter
        self.last_work, self.last_iterations = meter.work, meter.iterations
        self.next_review = meter.work + work

    def review(self, pivots_ahead: float) -> None:
        meter = self.state.meter
        self.pivot_work += meter.work - self.last_work
        rate = (meter.work - self.last_work) / max(meter.iterations - self.last_iterations, 1)
        ahead = rate * pivots_ahead
        costly = rate > MIN_PIVOT_WORK * self.pass_work
        if costly and ahead > MIN_WORK_AHEAD * self.pass_work and pivots_ahead > MIN_PIVOTS_AHEAD:
            self.run_pdhg(self.pivot_work + ahead)
        self.schedule_review(0.4 * self.pivot_work)

    def run_pdhg(self, expected: float) -> None:
        """Improve the estimate until it has had its share of this much work."""
        meter = self.state.meter
        began = meter.work - self.pdhg_work
        if self.pdhg is None:
            self.pdhg = PDHG(self.state.model, meter)
        while meter.work - began < expected * self.share(self.pdhg):
            self.pdhg.run_round()
            if self.pdhg.relative_gap < PROMISING_GAP:
                self.max_share, self.usual_steps = FULL_SHARE, FULL_STEPS
        self.pdhg_work = meter.work - began
        self.triggered = self.pdhg.relative_gap < self.crossover_gap

    def share(self, pdhg: PDHG) -> float:
        limit = self.max_share * native.sqrt(self.usual_steps / max(pdhg.steps, self.usual_steps))
        return min(limit, CLEANUP_FACTOR * native.sqrt(pdhg.relative_gap))

    def cross_over(self) -> None:
        """If the pivots from there cost twice all before, a far better estimate may follow."""
        assert self.pdhg is not None
        if self.crossover is None:
            self.crossover = Crossover(self.state, self.pdhg)
        self.triggered = False
        self.crossover_gap = 0.1 * self.pdhg.relative_gap
        self.crossover.run()
        self.schedule_review(2.0 * (self.pivot_work + self.pdhg_work))
