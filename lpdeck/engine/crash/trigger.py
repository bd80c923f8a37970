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
DEAR_PIVOT = 0.1
LONG_WAY = 1000.0
# However dear they are, fewer pivots than this are no more than a crossover and its finish take.
FEW_PIVOTS = 400.0
# The estimate's share of the expected work, before and after its error has been `PROMISING`. It
# dwindles beyond so many steps, which a good estimate does not need.
TRIAL_SHARE, TRIAL_STEPS = 0.12, 1000.0
FULL_SHARE, FULL_STEPS = 0.65, 3000.0
PROMISING = 0.05
# The estimate stops once it has cost this times the root of its error of the expected work: the
# pivots after a crossover shrink about like that root.
LEFT_OVER = 10.0
# The largest relative error from which a crossover pays.
NEAR = 0.008


class CrashTrigger:
    """A method calls `review` once the meter reaches `due`, and stops if it is `overtaken`."""

    def __init__(self, state: State) -> None:
        self.state = state
        self.estimate: PDHG | None = None
        self.crossover: Crossover | None = None
        model = self.state.model
        # In a wide model all but a few columns to a row rest for most steps.
        moving = min(1.0, 0.06 + 4.0 * model.m / (model.n + 1.0))
        self.pass_work = moving * (model.start[model.n] + 8.0 * model.n) + 5.0 * model.m
        self.due = INFINITY
        self.overtaken = False
        self.near = NEAR
        self.most_share, self.many_steps = TRIAL_SHARE, TRIAL_STEPS
        self.pivot_work = self.estimate_work = 0.0

    def begin(self) -> None:
        self.wait(FIRST_REVIEW * self.pass_work)

    def end(self) -> None:
        self.due = INFINITY

    def wait(self, work: float) -> None:
        meter = self.state.meter
        self.last_work, self.last_iterations = meter.work, meter.iterations
        self.due = meter.work + work

    def review(self, pivots_ahead: float) -> None:
        meter = self.state.meter
        self.pivot_work += meter.work - self.last_work
        rate = (meter.work - self.last_work) / max(meter.iterations - self.last_iterations, 1)
        ahead = rate * pivots_ahead
        dear = rate > DEAR_PIVOT * self.pass_work
        if dear and ahead > LONG_WAY * self.pass_work and pivots_ahead > FEW_PIVOTS:
            self.advance(self.pivot_work + ahead)
        self.wait(0.4 * self.pivot_work)

    def advance(self, expected: float) -> None:
        """Improve the estimate until it has had its share of this much work."""
        meter = self.state.meter
        began = meter.work - self.estimate_work
        if self.estimate is None:
            self.estimate = PDHG(self.state.model, meter)
        while meter.work - began < expected * self.share(self.estimate):
            self.estimate.improve()
            if self.estimate.error < PROMISING:
                self.most_share, self.many_steps = FULL_SHARE, FULL_STEPS
        self.estimate_work = meter.work - began
        self.overtaken = self.estimate.error < self.near

    def share(self, estimate: PDHG) -> float:
        most = self.most_share * native.sqrt(self.many_steps / max(estimate.steps, self.many_steps))
        return min(most, LEFT_OVER * native.sqrt(estimate.error))

    def cross_over(self) -> None:
        """If the pivots from there cost twice all before, a far better estimate may follow."""
        assert self.estimate is not None
        if self.crossover is None:
            self.crossover = Crossover(self.state, self.estimate)
        self.overtaken = False
        self.near = 0.1 * self.estimate.error
        self.crossover.run()
        self.wait(2.0 * (self.pivot_work + self.estimate_work))
