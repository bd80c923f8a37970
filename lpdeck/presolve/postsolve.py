"""The presolved model, and postsolve, which turns an answer to it into one to the original."""

from lpdeck.engine import answer as codes
from lpdeck.engine.answer import Answer
from lpdeck.engine.model import Model
from lpdeck.presolve import (
    doubleton,
    duplicate_column,
    duplicate_row,
    fixed_column,
    forcing_column,
    forcing_row,
    free_column,
    rules,
    singleton_row,
    slack_column,
    tight_row,
)
from lpdeck.presolve.postsolve_stack import Values
from lpdeck.presolve.working_lp import WorkingLP
from lpdeck.solution import AT_ZERO, BASIC, INFEASIBLE, UNBOUNDED
from lpdeck.tolerances import INFINITY


class PresolvedLP:
    def __init__(self, lp: WorkingLP) -> None:
        self.compress(lp)

    def compress(self, lp: WorkingLP) -> None:
        """Copy out the remaining rows and columns, so that the working LP can be freed."""
        rows, columns = lp.rows, lp.columns
        self.original = lp.model
        self.stack = lp.stack
        arena, m, n = self.original.arena, rows.remaining, columns.remaining
        self.row_of = arena.integers(m)
        self.column_of = arena.integers(n)
        self.model = Model(arena, m, n)
        model = self.model
        model.sense = self.original.sense
        model.offset = self.original.offset + model.sense * lp.constant
        nonzeros = 0
        for j in range(columns.size):
            nonzeros += columns.end[j] - columns.start[j]
        model.allocate_matrix(nonzeros)

        next_entry = lp.arena.integers(columns.size)  # where each column's next entry goes
        k = 0
        for j in range(columns.size):
            if not columns.removed[j]:
                self.column_of[k] = j
                model.cost[k] = lp.cost[j]
                model.lower[k], model.upper[k] = columns.lower[j], columns.upper[j]
                next_entry[j] = model.start[k]
                model.start[k + 1] = next_entry[j] + columns.end[j] - columns.start[j]
                k += 1
        k = 0
        for i in range(rows.size):
            if not rows.removed[i]:
                self.row_of[k] = i
                model.lower[n + k], model.upper[n + k] = -rows.upper[i], -rows.lower[i]
                for p in range(rows.start[i], rows.end[i]):
                    j = rows.index[p]
                    model.index[next_entry[j]] = k
                    model.value[next_entry[j]] = rows.value[p]
                    next_entry[j] += 1
                k += 1

    def postsolve(self, reduced: Answer) -> Answer:
        """The point, duals, basis, and Farkas vector or ray, in the terms of the original model."""
        m, n = self.original.m, self.original.n
        answer = Answer(self.original)
        answer.iopt = reduced.iopt
        values = self.undo(self.expand(reduced), False)
        answer.x, answer.y = values.x, values.y
        for j in range(n):
            answer.status[j] = values.column_status[j]
        for i in range(m):
            answer.status[n + i] = codes.mirrored(values.row_status[i])
        if reduced.iopt == INFEASIBLE:
            answer.y = self.undo(self.expand_farkas(reduced), True).y
        elif reduced.iopt == UNBOUNDED:
            values = Values(self.model.arena, m, n)  # all basic, as any may move along a ray
            for k in range(self.model.n):
                values.x[self.column_of[k]] = reduced.ray[k]
            answer.ray = self.undo(values, True).x
        return answer

    def expand(self, reduced: Answer) -> Values:
        model = self.model
        values = Values(model.arena, self.original.m, self.original.n)
        for k in range(model.m):
            values.y[self.row_of[k]] = reduced.y[k]
            values.row_status[self.row_of[k]] = codes.mirrored(reduced.status[model.n + k])
        for k in range(model.n):
            j, status = self.column_of[k], reduced.status[k]
            values.x[j] = min(max(reduced.x[k], model.lower[k]), model.upper[k])
            if status != BASIC:
                values.reduced_cost[j] = model.cost[k] - model.dot(k, reduced.y)
                free = model.lower[k] == -INFINITY and model.upper[k] == INFINITY
                values.column_status[j] = AT_ZERO if free else status
        return values

    def expand_farkas(self, reduced: Answer) -> Values:
        """The sign of each multiplier says which bound is active, whatever the basis says."""
        model = self.model
        values = Values(model.arena, self.original.m, self.original.n)
        for k in range(model.m):
            i = self.row_of[k]
            values.y[i] = reduced.y[k]
            values.row_status[i] = values.bound_status(reduced.y[k] > 0.0)
        for k in range(model.n):
            j = self.column_of[k]
            values.reduced_cost[j] = -model.dot(k, reduced.y)
            values.column_status[j] = values.bound_status(values.reduced_cost[j] > 0.0)
        return values

    def undo(self, values: Values, homogeneous: bool) -> Values:
        stack = self.stack
        stack.homogeneous = homogeneous
        end = stack.count
        while end:
            rule = stack.reopen(end)
            if rule == rules.FIXED_COLUMN:
                fixed_column.undo(stack, values)
            elif rule == rules.FREE_COLUMN:
                free_column.undo(stack, values)
            elif rule == rules.SINGLETON_ROW:
                singleton_row.undo(stack, values)
            elif rule == rules.DOUBLETON:
                doubleton.undo(stack, values)
            elif rule == rules.SLACK_COLUMN:
                slack_column.undo(stack, values)
            elif rule == rules.FORCING_ROW:
                forcing_row.undo(stack, values)
            elif rule == rules.FORCING_COLUMN:
                forcing_column.undo(stack, values)
            elif rule == rules.TIGHT_ROW:
                tight_row.undo(stack, values)
            elif rule == rules.DUPLICATE_ROW:
                duplicate_row.undo(stack, values)
            elif rule == rules.DUPLICATE_COLUMN:
                duplicate_column.undo(stack, values)
            end = stack.first
        return values
