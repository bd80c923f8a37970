"""Counts a solve's iterations and work, and now and then lets the `Watch` look in.

Work is a count of array entries touched. Decisions rest on it and never on the clock, so that
runs repeat exactly.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.memory.native import COMPILED

if TYPE_CHECKING:
    from lpdeck.engine.watch import Watch


class Meter:
    def __init__(self, watch: Watch, max_iterations: int | None) -> None:
        self.watch = watch
        self.limit = 2**62 if max_iterations is None else min(max_iterations, 2**62)
        self.iterations = 0
        self.work = 0.0
        self.interval = 2e5 if COMPILED else 2e3  # a fraction of a millisecond
        self.next_look = 0.0 if watch.timed else self.interval
        self.logging = watch.on_progress is not None
        self.tracing = watch.on_step is not None
        self.report_due = False

    def spend(self, work: float) -> None:
        self.work += work
        if self.work >= self.next_look:
            self.next_look = self.work + self.interval
            if self.watch.look():
                self.report_due = True

    def begin_iteration(self) -> None:
        if self.iterations >= self.limit:
            self.watch.stop_at_iteration(self.iterations)
        self.iterations += 1

    def report(self, method: str, phase: int, objective: float, infeasibility: float) -> None:
        self.report_due = False
        self.watch.report(method, phase, self.iterations, objective, infeasibility)
