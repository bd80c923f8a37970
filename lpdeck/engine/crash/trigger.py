"""Decides, by counted work, whether PDHG and crossover should replace the current basis.

PDHG takes hundreds of steps, each one pass over the matrix. So it starts only if a pivot costs a
fair share of a pass, and many pivots remain. It gets a share of their expected work, which bounds
the loss if it does not converge. The simplex run is interrupted only if the gap becomes small.
"""

from lpdeck.engine.crash.crossover import Crossover
from lpdeck.engine.crash.pdhg import PDHG
from lpdeck.engine.state import State
from lpdeck.memory import native
from lpdeck.tolerances import INFINITY

# In units of one PDHG step: the work before the first review, and the least work of one pivot and
# of all the remaining pivots at which PDHG starts.
FIRST_REVIEW = 400.0
MIN_PIVOT_WORK = 0.1
MIN_WORK_AHEAD = 1000.0
# Crossover and its cleanup take about this many pivots themselves.
MIN_PIVOTS_AHEAD = 400.0
# PDHG's share of the expected work, before and after its gap has fallen below `PROMISING_GAP`. The
# share shrinks beyond the given number of steps, which a run that converges well does not need.
TRIAL_SHARE, TRIAL_STEPS = 0.12, 1000.0
FULL_SHARE, FULL_STEPS = 0.65, 3000.0
PROMISING_GAP = 0.05
# The share is also at most this times sqrt(gap), since the pivots that remain after a crossover
# fall about like that root.
CLEANUP_FACTOR = 10.0
# The largest relative gap from which a crossover pays.
CROSSOVER_GAP = 0.008


class CrashTrigger:
    """A method calls `review` when its work reaches `next_review`, and stops if `triggered`."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.pdhg: PDHG | None = None
        self.crossover: Crossover | None = None
        model = self.state.model
        # In a wide model PDHG freezes all but a few columns per row, for most steps.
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
        """Continue PDHG until it has had its share of this much work."""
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
        """Replace the basis. Another crossover needs a gap ten times smaller, and a long wait."""
        assert self.pdhg is not None
        if self.crossover is None:
            self.crossover = Crossover(self.state, self.pdhg)
        self.triggered = False
        self.crossover_gap = 0.1 * self.pdhg.relative_gap
        self.crossover.run()
        self.schedule_review(2.0 * (self.pivot_work + self.pdhg_work))
