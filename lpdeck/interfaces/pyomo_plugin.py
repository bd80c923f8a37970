"""lpdeck as a solver for Pyomo, written to its new interface and wrapped in its classic one."""

from datetime import UTC, datetime
from typing import Any

import numpy as np
import pyomo.environ as pyo
from pyomo.common.collections import ComponentMap
from pyomo.common.timing import HierarchicalTimer
from pyomo.contrib.solver.common import util
from pyomo.contrib.solver.common.base import Availability, LegacySolverWrapper, SolverBase
from pyomo.contrib.solver.common.results import Results, SolutionStatus, TerminationCondition
from pyomo.contrib.solver.common.solution_loader import SolutionLoader
from pyomo.core.base.block import BlockData
from pyomo.core.staleflag import StaleFlagManager
from pyomo.repn import generate_standard_repn

from lpdeck.interfaces import modelling
from lpdeck.interfaces.modelling import Linear, check_settings, log_line
from lpdeck.problem import Problem
from lpdeck.solution import OPTIMAL, Solution
from lpdeck.version import VERSION

_CONDITIONS = {
    "optimal": TerminationCondition.convergenceCriteriaSatisfied,
    "infeasible": TerminationCondition.provenInfeasible,
    "unbounded": TerminationCondition.unbounded,
    "time_limit": TerminationCondition.maxTimeLimit,
    "max_iterations": TerminationCondition.iterationLimit,
    "stopped": TerminationCondition.error,
}
_LINEAR = (pyo.Block, pyo.Constraint, pyo.Objective, pyo.Suffix)


class PyomoSolver(SolverBase):  # type: ignore[misc]
    """After a solve, `problem` and `solution` are lpdeck's own."""

    CONFIG = SolverBase.CONFIG()
    name = "lpdeck"
    problem: Problem | None = None
    solution: Solution | None = None

    def available(self) -> Any:
        return Availability.FullLicense

    def version(self) -> tuple[int, ...]:
        return tuple(map(int, VERSION.split(".")))

    def solve(self, model: Any, **options: Any) -> Any:
        began = datetime.now(UTC)
        config = self.config(value=options, preserve_implicit=True)
        settings = dict(config.solver_options.value())
        if config.time_limit is not None:
            settings["time_limit"] = config.time_limit
        self.problem, variables, rows = _translated(model, settings.pop("relax", False))
        self.solution, outcome = modelling.solve_and_warn(self.problem, check_settings(settings))
        StaleFlagManager.mark_all_as_stale()
        for stream in config.tee:
            stream.write(log_line(self.solution))
        results = Results()
        results.solver_name, results.solver_version = self.name, self.version()
        results.solver_config, results.solver_log = config, log_line(self.solution)
        results.timing_info.start_timestamp = began
        results.timing_info.wall_time = (datetime.now(UTC) - began).total_seconds()
        results.timing_info.timer = config.timer or HierarchicalTimer()
        results.termination_condition = _CONDITIONS[outcome]
        results.solution_loader = _Loader(model, self.problem, self.solution, variables, rows)
        if outcome == "optimal":
            results.solution_status = SolutionStatus.optimal
            if util.get_objective(model) is not None:
                results.incumbent_objective = results.objective_bound = self.solution.objective
            if config.load_solutions:
                results.solution_loader.load_solution()
        elif config.raise_exception_on_nonoptimal_result:
            raise util.NoOptimalSolutionError
        elif config.load_solutions and not isinstance(self, ClassicSolver):
            raise util.NoFeasibleSolutionError
        return results


class ClassicSolver(LegacySolverWrapper, PyomoSolver):  # type: ignore[misc]
    """With the arguments and results of `SolverFactory("glpk")`: no optimum is no error."""

    def solve(self, *arguments: Any, **options: Any) -> Any:
        """The wrapper writes a call's options into the solver's own, so it is given a copy."""
        own = self.config
        self.__dict__["config"] = own(preserve_implicit=True)  # `self.config =` copies into own
        try:
            return super().solve(*arguments, **options)
        finally:
            self.__dict__["config"] = own


def _translated(model: Any, relax: bool) -> tuple[Problem, list[Any], list[Any]]:
    """The problem, and the variables and constraints that are its columns and rows."""
    if not (isinstance(model, BlockData) and model.is_constructed()):
        raise util.IncompatibleModelError(
            "lpdeck takes a ConcreteModel of pyomo.environ, or an AbstractModel's create_instance()"
        )
    for part in model.component_objects(active=True):
        if hasattr(part, "deactivate") and part.ctype not in _LINEAR:
            raise _incompatible(f"{part.name!r} is a {part.ctype.__name__}")
    column_of = ComponentMap()

    def linear(part: Any, expression: Any) -> Linear:
        """A fixed variable counts as a constant."""
        terms = generate_standard_repn(expression, quadratic=False)
        if not terms.is_linear():
            raise _incompatible(f"{part.name!r} is not linear")
        columns = [column_of.setdefault(variable, len(column_of)) for variable in terms.linear_vars]
        return Linear(columns, terms.linear_coefs, terms.constant)

    goal = util.get_objective(model)
    objective = Linear((), ()) if goal is None else linear(goal, goal.expr)
    rows = [*model.component_data_objects(pyo.Constraint, active=True)]
    bodies = [linear(row, row.body) for row in rows]
    variables = [*column_of]
    for variable in () if relax else variables:
        if not variable.is_continuous():
            hint = "pyomo_solver(relax=True) solves the relaxation"
            raise _incompatible(f"{variable.name!r} is an integer variable; {hint}")
    problem = modelling.build_problem(
        objective,
        bodies,
        ((row.lb, row.ub) for row in rows),
        (variable.bounds for variable in variables),
        maximize=goal is not None and goal.sense == pyo.maximize,
        name=model.name,
        row_names=[row.name for row in rows],
        column_names=[variable.name for variable in variables],
    )
    return problem, variables, rows


def _incompatible(cause: str) -> Any:
    return util.IncompatibleModelError(f"lpdeck solves continuous linear models, but {cause}")


class _Loader(SolutionLoader):  # type: ignore[misc]
    def __init__(
        self, model: Any, problem: Problem, solution: Solution, variables: Any, rows: Any
    ) -> None:
        self._pyomo_model = model
        self.problem, self.result, self.variables, self.rows = problem, solution, variables, rows

    def get_number_of_solutions(self) -> int:
        return int(self.result.iopt == OPTIMAL)

    def get_vars(self, vars_to_load: Any = None) -> Any:
        return self._chosen(self.variables, self.result.x, vars_to_load, util.NoSolutionError)

    def get_reduced_costs(self, vars_to_load: Any = None) -> Any:
        reduced = self.result.reduced_costs
        return self._chosen(self.variables, reduced, vars_to_load, util.NoReducedCostsError)

    def get_duals(self, cons_to_load: Any = None) -> Any:
        return dict(self._chosen(self.rows, self.result.duals, cons_to_load, util.NoDualsError))

    def load_import_suffixes(self) -> None:
        """Without an optimum they are left empty."""
        suffixes = self._collect_and_clear_import_suffixes()
        getters = {"dual": self.get_duals, "rc": self.get_reduced_costs, "slack": self._slacks}
        for name in suffixes.keys() & getters if self.result.iopt == OPTIMAL else ():
            suffixes[name].update(getters[name]())

    def _slacks(self) -> Any:
        """A bound less the body. Of two bounds, Pyomo's solvers take the farther."""
        sides = np.array((self.problem.row_lower, self.problem.row_upper))
        sides -= np.asarray(self.result.row_activity)
        below, above = np.where(np.isfinite(sides), sides, 0.0)
        return dict(zip(self.rows, np.where(above > -below, above, below).tolist(), strict=True))

    def _chosen(self, parts: list[Any], values: Any, wanted: Any, error: type[Exception]) -> Any:
        if self.result.iopt != OPTIMAL:
            raise error
        found = ComponentMap(zip(parts, values.tolist(), strict=True))
        return found if wanted is None else ComponentMap((part, found[part]) for part in wanted)
