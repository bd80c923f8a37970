"""The presolve loop: applies the reductions in rounds, until a round removes little.

Presolve gives no verdicts. A row or column that shows the model to be infeasible or unbounded is
left in it, so that the simplex method finds the proof.
"""

from lpdeck.engine.meter import Meter
from lpdeck.engine.model import Model
from lpdeck.presolve import (
    dominated_column,
    doubleton,
    duplicate_column,
    duplicate_row,
    fixed_column,
    forcing_column,
    forcing_row,
    free_column,
    redundant_bound,
    redundant_row,
    rules,
    singleton_row,
    slack_column,
    tight_row,
)
from lpdeck.presolve.parallel import ParallelFinder
from lpdeck.presolve.postsolve import PresolvedLP
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.tolerances import INFINITY

# Another round follows one that removed this share of the rows and columns.
MIN_PROGRESS = 0.1
# The nonzeros that one substitution may add.
MAX_FILL = 20
# Work, for each nonzero, row and column, after which a long chain of small reductions is cut off.
BUDGET = 200.0


class Presolver:
    def __init__(self, model: Model, meter: Meter, allowed: int = -1) -> None:
        """`allowed` has a bit for each reduction that may be used."""
        self.meter = meter
        self.allowed = allowed
        self.lp = WorkingLP(model)
        rows, columns = self.lp.rows, self.lp.columns
        self.parallel_rows = ParallelFinder(rows, columns.size)
        self.parallel_columns = ParallelFinder(columns, rows.size)
        self.budget = BUDGET * (columns.used + rows.size + columns.size + 1000.0)
        self.removing_slacks = False

    def allows(self, rule: int) -> bool:
        return (self.allowed >> rule) & 1 != 0

    def run(self) -> PresolvedLP | None:
        """None if nothing could be removed."""
        rows, columns = self.lp.rows, self.lp.columns
        # From here on no rule meets a column whose bounds are equal.
        for j in range(columns.size):
            fixed_column.reduce(self.lp, j)
        self.process_queues()
        while self.budget > 0.0:
            before = rows.remaining + columns.remaining
            self.merge_duplicates()
            self.substitute_free_columns()
            self.use_dual_bounds()
            if rows.remaining + columns.remaining >= (1.0 - MIN_PROGRESS) * before:
                break
        # Slacks go last, since they turn into inequalities the equations that other rules need.
        self.removing_slacks = self.allows(rules.SLACK_COLUMN)
        for j in range(columns.size):
            if columns.length(j) == 1:
                columns.mark_changed(j)
        self.process_queues()
        if rows.remaining + columns.remaining == rows.size + columns.size:
            return None
        return PresolvedLP(self.lp)

    def spend(self, work: float) -> None:
        work += self.lp.work
        self.lp.work = 0.0
        self.budget -= work
        self.meter.spend(work)

    def process_queues(self) -> None:
        """Try the rules for a single row or column on each one that has changed."""
        rows, columns = self.lp.rows, self.lp.columns
        while (rows.queue_length or columns.queue_length) and self.budget > 0.0:
            for _ in range(rows.queue_length):
                i = rows.pop_changed()
                if not rows.removed[i]:
                    self.reduce_row(i)
            for _ in range(columns.queue_length):
                j = columns.pop_changed()
                if not columns.removed[j]:
                    self.reduce_column(j)
            self.spend(10.0)

    def reduce_row(self, i: int) -> None:
        lp = self.lp
        length, equation = lp.rows.length(i), lp.rows.lower[i] == lp.rows.upper[i]
        if length == 1 and self.allows(rules.SINGLETON_ROW):
            singleton_row.reduce(lp, i)
            return
        lp.compute_activity(i)
        if self.allows(rules.REDUNDANT_ROW) and redundant_row.reduce(lp, i):
            return
        if self.allows(rules.FORCING_ROW) and forcing_row.reduce(lp, i):
            return
        if length == 2 and equation and self.allows(rules.DOUBLETON):
            doubleton.reduce(lp, i)

    def reduce_column(self, j: int) -> None:
        lp, columns = self.lp, self.lp.columns
        lp.work += 4
        direction = dominated_column.unlocked_direction(lp, j)
        if direction != 0.0:
            bound = columns.upper[j] if direction > 0.0 else columns.lower[j]
            if abs(bound) < INFINITY and self.allows(rules.DOMINATED_COLUMN):
                dominated_column.fix_towards(lp, j, direction)
            elif abs(bound) == INFINITY and lp.cost[j] == 0.0 and self.allows(rules.FORCING_COLUMN):
                forcing_column.remove(lp, j, direction)
        elif columns.length(j) == 1:
            if self.allows(rules.FREE_COLUMN) and free_column.reduce(lp, j, 0):
                return
            if self.removing_slacks and lp.work < self.budget:
                slack_column.reduce(lp, j)

    def substitute_free_columns(self) -> None:
        """Short columns first: they cause the least fill."""
        lp, columns = self.lp, self.lp.columns
        if not self.allows(rules.FREE_COLUMN):
            return
        for stage in range(3):
            for j in range(columns.size):
                length = columns.end[j] - columns.start[j]
                if length and min(max(length - 2, 0), 2) == stage and lp.work < self.budget:
                    lp.work += length
                    free_column.reduce(lp, j, MAX_FILL)
            self.process_queues()

    def use_dual_bounds(self) -> None:
        lp, rows, columns = self.lp, self.lp.rows, self.lp.columns
        for j in range(columns.size if self.allows(rules.REDUNDANT_BOUND) else 0):
            if columns.end[j] - columns.start[j] == 1:
                redundant_bound.reduce(lp, j)
        dominated_column.bound_duals(lp)
        for j in range(columns.size if self.allows(rules.DOMINATED_COLUMN) else 0):
            if not columns.removed[j]:
                dominated_column.reduce(lp, j)
        for i in range(rows.size if self.allows(rules.TIGHT_ROW) else 0):
            if not rows.removed[i]:
                tight_row.reduce(lp, i)
        self.spend(2.0 * columns.used)
        self.process_queues()

    def merge_duplicates(self) -> None:
        lp, rows, columns = self.lp, self.lp.rows, self.lp.columns
        table = self.parallel_rows
        table.clear()
        for i in range(rows.size if self.allows(rules.DUPLICATE_ROW) else 0):
            if rows.end[i] > rows.start[i]:
                kept = table.match(i)
                if kept >= 0:
                    duplicate_row.reduce(lp, kept, i, table.ratio)
                if not rows.removed[i]:
                    table.insert(i)
        table = self.parallel_columns
        table.clear()
        for j in range(columns.size if self.allows(rules.DUPLICATE_COLUMN) else 0):
            if columns.end[j] > columns.start[j]:
                x = table.match(j)
                if x >= 0:
                    duplicate_column.reduce(lp, x, j, table.ratio)
                if not columns.removed[j]:
                    table.insert(j)
        self.spend(2.0 * columns.used)
        self.process_queues()
