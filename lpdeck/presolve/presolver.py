"""Applies the reductions until they yield little.

Presolve gives no verdicts. A row or column that shows the model to be infeasible or unbounded is
left in it, so that the simplex method finds the proof.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.presolve import (
    dominated_column,
    doubleton,
    duplicate_column,
    duplicate_row,
    fixed_column,
    forcing_column,
    forcing_row,
    free_column,
    idle_bound,
    redundant_row,
    singleton_row,
    slack_column,
    tight_row,
)
from lpdeck.presolve.parallel import ParallelLines
from lpdeck.presolve.reduction import Reduction
from lpdeck.presolve.rules import (
    DOMINATED_COLUMN,
    DOUBLETON,
    DUPLICATE_COLUMN,
    DUPLICATE_ROW,
    FIXED_COLUMN,
    FORCING_COLUMN,
    FORCING_ROW,
    FREE_COLUMN,
    IDLE_BOUND,
    REDUNDANT_ROW,
    RULE_COUNT,
    SINGLETON_ROW,
    SLACK_COLUMN,
    TIGHT_ROW,
)
from lpdeck.presolve.trail import Trail
from lpdeck.presolve.workspace import Workspace
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.engine.meter import Meter
    from lpdeck.engine.model import Model

# Another round follows one that removed this share of the rows and columns.
WORTHWHILE = 0.1
# The nonzeros that one substitution may add.
GROWTH = 20
# Work, for each nonzero and line, after which a long chain of small reductions is cut off.
BUDGET = 200.0


class Presolver:
    def __init__(self, model: Model, meter: Meter, rules: int = -1) -> None:
        """`rules` has a bit for each reduction that may be used."""
        self.model = model
        self.meter = meter
        self.rules = rules
        self.space = Workspace(model, Trail(self.model.arena))
        arena, m, n = self.space.arena, self.model.m, self.model.n
        self.parallel_rows = ParallelLines(arena, self.space.rows, n)
        self.parallel_columns = ParallelLines(arena, self.space.columns, m)
        self.uses = arena.integers(RULE_COUNT)
        self.budget = BUDGET * (self.model.start[n] + m + n + 1000.0)
        self.taking_slacks = False

    def times_used(self, rule: int) -> int:
        return self.uses[rule]

    def may(self, rule: int) -> bool:
        return (self.rules >> rule) & 1 != 0

    def note(self, rule: int, applied: bool) -> bool:
        self.uses[rule] += applied
        return applied

    def run(self) -> Reduction | None:
        """None if nothing could be removed."""
        rows, columns = self.space.rows, self.space.columns
        # From here on no rule meets a column whose bounds are equal.
        for j in range(columns.size):
            self.note(FIXED_COLUMN, fixed_column.reduce(self.space, j))
        self.follow_changes()
        while self.budget > 0.0:
            before = rows.remaining + columns.remaining
            self.merge_duplicates()
            self.substitute_free_columns()
            self.use_dual_bounds()
            if rows.remaining + columns.remaining >= (1.0 - WORTHWHILE) * before:
                break
        # Slacks go last, since they turn into inequalities the equations that other rules need.
        self.taking_slacks = self.may(SLACK_COLUMN)
        for j in range(columns.size):
            if columns.length(j) == 1:
                columns.touch(j)
        self.follow_changes()
        if rows.remaining + columns.remaining == rows.size + columns.size:
            return None
        return Reduction(self.space)

    def account(self, work: float) -> None:
        work += self.space.work
        self.space.work = 0.0
        self.budget -= work
        self.meter.spend(work)

    def follow_changes(self) -> None:
        """Try the rules that look at one line on each line that has changed."""
        rows, columns = self.space.rows, self.space.columns
        while (rows.waiting or columns.waiting) and self.budget > 0.0:
            for _ in range(rows.waiting):
                i = rows.next_touched()
                if not rows.removed[i]:
                    self.look_at_row(i)
            for _ in range(columns.waiting):
                j = columns.next_touched()
                if not columns.removed[j]:
                    self.look_at_column(j)
            self.account(10.0)

    def look_at_row(self, i: int) -> None:
        space = self.space
        length, equation = space.rows.length(i), space.rows.lower[i] == space.rows.upper[i]
        if length == 1 and self.may(SINGLETON_ROW):
            self.note(SINGLETON_ROW, singleton_row.reduce(space, i))
            return
        space.measure(i)
        if self.may(REDUNDANT_ROW) and self.note(REDUNDANT_ROW, redundant_row.reduce(space, i)):
            return
        if self.may(FORCING_ROW) and self.note(FORCING_ROW, forcing_row.reduce(space, i)):
            return
        if length == 2 and equation and self.may(DOUBLETON):
            self.note(DOUBLETON, doubleton.reduce(space, i))

    def look_at_column(self, j: int) -> None:
        space, columns = self.space, self.space.columns
        space.work += 4
        direction = dominated_column.open_direction(space, j)
        if direction != 0.0:
            bound = columns.upper[j] if direction > 0.0 else columns.lower[j]
            if abs(bound) < INFINITY and self.may(DOMINATED_COLUMN):
                self.note(DOMINATED_COLUMN, dominated_column.fix_towards(space, j, direction))
            elif abs(bound) == INFINITY and space.cost[j] == 0.0 and self.may(FORCING_COLUMN):
                forcing_column.remove(space, j, direction)
                self.note(FORCING_COLUMN, True)
        elif columns.length(j) == 1:
            if self.may(FREE_COLUMN) and self.note(FREE_COLUMN, free_column.reduce(space, j, 0)):
                return
            if self.taking_slacks and space.work < self.budget:
                self.note(SLACK_COLUMN, slack_column.reduce(space, j))

    def substitute_free_columns(self) -> None:
        """Short columns first: they cause the least fill."""
        space, columns = self.space, self.space.columns
        if not self.may(FREE_COLUMN):
            return
        for turn in range(3):
            for j in range(columns.size):
                length = columns.end[j] - columns.start[j]
                if length and min(max(length - 2, 0), 2) == turn and space.work < self.budget:
                    space.work += length
                    self.note(FREE_COLUMN, free_column.reduce(space, j, GROWTH))
            self.follow_changes()

    def use_dual_bounds(self) -> None:
        space, rows, columns = self.space, self.space.rows, self.space.columns
        for j in range(columns.size if self.may(IDLE_BOUND) else 0):
            if columns.end[j] - columns.start[j] == 1:
                self.note(IDLE_BOUND, idle_bound.reduce(space, j))
        dominated_column.bound_duals(space)
        for j in range(columns.size if self.may(DOMINATED_COLUMN) else 0):
            if not columns.removed[j]:
                self.note(DOMINATED_COLUMN, dominated_column.reduce(space, j))
        for i in range(rows.size if self.may(TIGHT_ROW) else 0):
            if not rows.removed[i]:
                self.note(TIGHT_ROW, tight_row.reduce(space, i))
        self.account(2.0 * columns.used)
        self.follow_changes()

    def merge_duplicates(self) -> None:
        space, rows, columns = self.space, self.space.rows, self.space.columns
        table = self.parallel_rows
        table.clear()
        for i in range(rows.size if self.may(DUPLICATE_ROW) else 0):
            if rows.end[i] > rows.start[i]:
                kept = table.match(i)
                if kept >= 0:
                    self.note(DUPLICATE_ROW, duplicate_row.reduce(space, kept, i, table.ratio))
                if not rows.removed[i]:
                    table.file(i)
        table = self.parallel_columns
        table.clear()
        for j in range(columns.size if self.may(DUPLICATE_COLUMN) else 0):
            if columns.end[j] > columns.start[j]:
                x = table.match(j)
                if x >= 0:
                    self.note(DUPLICATE_COLUMN, duplicate_column.reduce(space, x, j, table.ratio))
                if not columns.removed[j]:
                    table.file(j)
        self.account(2.0 * columns.used)
        self.follow_changes()
