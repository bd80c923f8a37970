"""lpdeck as a solver for PuLP 3 and 4. Signs are those of CBC, PuLP's usual solver."""

from __future__ import annotations

from operator import attrgetter
from typing import Any

import pulp

from lpdeck.interfaces import modelling
from lpdeck.interfaces.modelling import Linear, check_settings, log_line
from lpdeck.problem import Problem
from lpdeck.solution import OPTIMAL, Solution

# The name of each outcome's status in PuLP 3, and in PuLP 4, which tells the stops apart.
_STATUS = {
    "optimal": ("LpStatusOptimal", "Optimal"),
    "infeasible": ("LpStatusInfeasible", "Infeasible"),
    "unbounded": ("LpStatusUnbounded", "Unbounded"),
    "time_limit": ("LpStatusNotSolved", "TimeLimit"),
    "max_iterations": ("LpStatusNotSolved", "IterationLimit"),
    "stopped": ("LpStatusNotSolved", "NumericalError"),
}
_PULP_4 = hasattr(pulp.LpSolver, "buildStats")


class PulpSolver(pulp.LpSolver):  # type: ignore[misc]
    """After a solve, `problem` and `solution` are lpdeck's own."""

    name = "LPDECK"

    def __init__(
        self, mip: bool = True, msg: bool = False, timeLimit: float | None = None, **settings: Any
    ) -> None:
        super().__init__(mip=mip, msg=msg, timeLimit=timeLimit, **check_settings(settings))
        self.problem: Problem | None = None
        self.solution: Solution | None = None

    def available(self) -> bool:
        return True

    def copy(self) -> PulpSolver:
        return type(self)(self.mip, self.msg, self.timeLimit, **self.optionsDict)

    def actualSolve(self, lp: Any, **settings: Any) -> Any:
        began = pulp.apis.core.clocks() if _PULP_4 else None
        settings = {"time_limit": self.timeLimit, **self.optionsDict, **check_settings(settings)}
        variables = lp.variables()
        rows = lp.constraints() if callable(lp.constraints) else [*lp.constraints.values()]
        self.problem = self._problem(lp, variables, rows)
        self.solution, outcome = modelling.solve_and_warn(self.problem, settings)
        if self.msg:
            print(log_line(self.solution), end="")
        _load(self.solution, variables, rows)
        old, new = _STATUS[outcome]
        if _PULP_4:
            return self.buildStats(lp, pulp.LpSolveStatus[new], outcome == "optimal", start=began)
        stopped = pulp.LpSolutionNoSolutionFound if old == "LpStatusNotSolved" else None
        lp.assignStatus(getattr(pulp, old), stopped)
        return lp.status

    def _problem(self, lp: Any, variables: list[Any], rows: list[Any]) -> Problem:
        integer = next((v.name for v in variables if v.cat == pulp.LpInteger), None)
        if self.mip and integer is not None:
            raise pulp.PulpSolverError(
                f"lpdeck solves continuous models, but {integer!r} is an integer variable; "
                "pulp_solver(relax=True) solves the relaxation"
            )
        if lp.has_sos() if _PULP_4 else lp.sos1 or lp.sos2:
            raise pulp.PulpSolverError("lpdeck solves linear models, which have no SOS sets")
        if _PULP_4:
            lp.checkDuplicateVars()
        # In PuLP 3 names may repeat. PuLP 4 makes a new object whenever it hands a variable out.
        key = attrgetter("id") if _PULP_4 else id
        column_of = {key(variable): j for j, variable in enumerate(variables)}

        def linear(expression: Any, constant: float = 0.0) -> Linear:
            terms = [*expression.items()]
            return Linear([column_of[key(v)] for v, _ in terms], [a for _, a in terms], constant)

        return modelling.build_problem(
            linear(lp.objective, lp.objective.constant),
            [*map(linear, rows)],
            ((row.getLb(), row.getUb()) for row in rows),
            ((variable.lowBound, variable.upBound) for variable in variables),
            maximize=lp.sense == pulp.LpMaximize,
            name=lp.name,
            row_names=[row.name or f"_C{i + 1}" for i, row in enumerate(rows)],
            column_names=[variable.name for variable in variables],
        )


if hasattr(pulp.apis, "addSolver"):  # so that a solver saved as JSON can be restored
    pulp.apis.addSolver(PulpSolver)


def _load(solution: Solution, variables: list[Any], rows: list[Any]) -> None:
    """Without an optimum, the values of an earlier solve are wiped."""

    def listed(values: Any, count: int) -> Any:
        return values.tolist() if solution.iopt == OPTIMAL else [None] * count

    x, reduced = (listed(v, len(variables)) for v in (solution.x, solution.reduced_costs))
    activity, duals = (listed(v, len(rows)) for v in (solution.row_activity, solution.duals))
    for j, variable in enumerate(variables):
        variable.varValue, variable.dj = x[j], reduced[j]
    for row, level, dual in zip(rows, activity, duals, strict=True):
        row.pi, row.slack = dual, None if level is None else 0.0 - float(row.constant) - level
