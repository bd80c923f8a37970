"""`linprog`: the arguments and the result of scipy.optimize.linprog, without SciPy."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from lpdeck.errors import ProblemError
from lpdeck.formats.common.conventions import INFINITE
from lpdeck.interfaces.arguments import sparse_columns, vector
from lpdeck.interfaces.modelling import outcome
from lpdeck.problem import FloatArray, Problem, SparseColumns, finite, numbers
from lpdeck.solution import Solution
from lpdeck.solving.settings import METHODS
from lpdeck.solving.solve import solve

_METHODS = {name: name for name in METHODS} | {
    "highs": "auto",
    "highs-ds": "dual",
    "highs-ipm": "auto",
    "interior-point": "auto",
    "revised simplex": "primal",
    "simplex": "primal",
}
# SciPy's options, and the arguments of `solve` that they set.
_OPTIONS = {
    "maxiter": "max_iterations",
    "time_limit": "time_limit",
    "presolve": "presolve",
    "primal_feasibility_tolerance": "feasibility_tolerance",
    "dual_feasibility_tolerance": "optimality_tolerance",
    "digits": "digits",  # ours alone
}
# These ask for printing or tune SciPy's own algorithms; none changes what an answer must satisfy.
_IGNORED_OPTIONS = {
    *("disp", "tol", "autoscale", "rr", "rr_method"),
    *("ipm_optimality_tolerance", "simplex_dual_edge_weight_strategy"),
    *("mip_rel_gap", "mip_max_nodes", "bland", "maxupdate", "mast", "pivot"),
    *("alpha0", "beta", "sparse", "lstsq", "sym_pos", "cholesky", "pc", "ip", "permc_spec"),
}
_OUTCOMES = {
    "optimal": (0, "Optimization terminated successfully."),
    "max_iterations": (1, "Iteration limit reached."),
    "time_limit": (1, "Time limit reached."),
    "infeasible": (2, "The problem is infeasible."),
    "unbounded": (3, "The problem is unbounded."),
}
_NO_VERDICT = 4


class LinprogResult(dict[str, Any]):
    """The fields of SciPy's OptimizeResult, as keys and as attributes."""

    def __getattr__(self, name: str) -> Any:
        try:
            return self[name]
        except KeyError:
            raise AttributeError(name) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        return list(self)

    def __repr__(self) -> str:
        width = max(map(len, self), default=0)
        return "\n".join(
            f"{key:>{width}}: " + str(value).replace("\n", "\n" + " " * (width + 2))
            for key, value in self.items()
        )


def linprog(
    c: ArrayLike,
    A_ub: Any = None,
    b_ub: ArrayLike | None = None,
    A_eq: Any = None,
    b_eq: ArrayLike | None = None,
    bounds: Any = (0, None),
    method: str = "highs",
    callback: None = None,
    options: Mapping[str, Any] | None = None,
    x0: ArrayLike | None = None,
    integrality: ArrayLike | None = None,
) -> LinprogResult:
    """Minimise `c @ x` subject to `A_ub @ x <= b_ub`, `A_eq @ x == b_eq` and `bounds`.

    The matrices are dense or SciPy sparse. `bounds` is one (min, max) pair, or one a variable,
    with None for no bound. Every SciPy `method` name is accepted and runs lpdeck's simplex.
    `x0` is checked and not used. A `callback`, or an integer variable, is refused.

    The result's `status` is 0 (optimal), 1 (iteration or time limit), 2 (infeasible),
    3 (unbounded) or 4 (no verdict could be proved).
    """
    if callback is not None:
        raise NotImplementedError("linprog takes no callback; use lpdeck.solve with on_step")
    settings = _settings(method, options or {})
    cost = finite("c", _squeezed("c", c))
    if cost.ndim != 1 or not len(cost):
        raise ProblemError(f"c has shape {cost.shape}; expected a vector of one or more costs")
    if x0 is not None:
        finite("x0", vector("x0", _squeezed("x0", x0), len(cost), "variable"))
    if integrality is not None and numbers("integrality", integrality).any():
        raise ProblemError("lpdeck has no integer variables; omit integrality to relax them")
    inequalities, at_most = _rows("A_ub", A_ub, "b_ub", b_ub, len(cost))
    equations, exactly = _rows("A_eq", A_eq, "b_eq", b_eq, len(cost))
    lower, upper = _bounds(bounds, len(cost))
    at_least = np.concatenate((np.full(len(at_most), -np.inf), exactly))
    row_bounds = _as_in_scipy(np.column_stack((at_least, np.concatenate((at_most, exactly)))))
    matrix = _stacked(inequalities, len(at_most), equations)
    problem = Problem(cost, matrix, *row_bounds, lower, upper)
    return _result(problem, solve(problem, **settings), at_most)


def _settings(method: str, options: Mapping[str, Any]) -> dict[str, Any]:
    if not isinstance(method, str) or method.lower() not in _METHODS:
        raise ProblemError(f"method is {method!r}; expected one of {', '.join(_METHODS)}")
    if unknown := [key for key in options if key not in _OPTIONS.keys() | _IGNORED_OPTIONS]:
        warnings.warn(f"linprog ignores unknown options: {unknown}", stacklevel=3)
    settings = {
        ours: options[key] for key, ours in _OPTIONS.items() if options.get(key) is not None
    }
    limit = settings.get("max_iterations")
    if isinstance(limit, float) and limit.is_integer():  # as in maxiter=1e4
        settings["max_iterations"] = int(limit)
    return settings | {"method": _METHODS[method.lower()]}


def _squeezed(what: str, values: ArrayLike) -> FloatArray:
    """SciPy takes a number, a row or a column for a vector."""
    return np.atleast_1d(numbers(what, values).squeeze())


def _rows(
    matrix_name: str, matrix: Any, rhs_name: str, rhs: ArrayLike | None, n: int
) -> tuple[SparseColumns, FloatArray]:
    columns, m = sparse_columns(matrix_name, matrix, n)
    values = _squeezed(rhs_name, [] if rhs is None else rhs)
    if (m and rhs is None) or (len(values) and matrix is None):
        raise ProblemError(f"{matrix_name} and {rhs_name} go together; only one is given")
    return columns, finite(rhs_name, vector(rhs_name, values, m, f"row of {matrix_name}"))


def _bounds(bounds: Any, n: int) -> tuple[FloatArray, FloatArray]:
    if hasattr(bounds, "lb") and hasattr(bounds, "ub"):  # scipy.optimize.Bounds
        bounds = np.column_stack(np.broadcast_arrays(bounds.lb, bounds.ub))
    pairs = np.atleast_2d(numbers("bounds", [] if bounds is None else bounds))
    if pairs.shape == (1, 0):
        pairs = np.array([[0.0, np.inf]])
    if pairs.shape in ((1, 2), (2, 1)):
        pairs = np.tile(pairs.ravel(), (n, 1))
    if pairs.shape != (n, 2):
        expected = f"(min, max), or {n} such pairs"
        raise ProblemError(f"bounds has shape {pairs.shape}; expected {expected}")
    return _as_in_scipy(pairs)


def _as_in_scipy(pairs: FloatArray) -> tuple[FloatArray, FloatArray]:
    """The lower and upper bounds. A huge number or NaN (from None) means no bound."""
    outward = pairs * [-1, 1]
    pairs = np.where(np.isnan(pairs) | (outward >= INFINITE), [-np.inf, np.inf], pairs)
    # No number is at least +inf. SciPy calls that infeasible, as it does any crossed pair.
    pairs[(outward <= -INFINITE).any(axis=1)] = 1.0, 0.0
    return pairs[:, 0], pairs[:, 1]


def _stacked(top: SparseColumns, top_rows: int, bottom: SparseColumns) -> SparseColumns:
    places = np.repeat(top.start[1:], np.diff(bottom.start))
    return SparseColumns(
        top.start + bottom.start,
        np.insert(top.index, places, bottom.index + top_rows),
        np.insert(top.value, places, bottom.value),
    )


def _result(problem: Problem, solution: Solution, at_most: FloatArray) -> LinprogResult:
    stopped = _NO_VERDICT, f"Stopped without a verdict: {solution.reason}"
    status, message = _OUTCOMES.get(outcome(solution), stopped)
    parts = _sensitivities(problem, solution, at_most)
    return LinprogResult(
        message=message,
        success=status == 0,
        status=status,
        fun=solution.objective if status == 0 else None,
        x=solution.x if status == 0 else None,
        nit=solution.iterations,
        slack=parts["ineqlin"].residual,
        con=parts["eqlin"].residual,
        **parts,
        crossover_nit=0,
        mip_node_count=0,
        mip_dual_bound=0.0,
        mip_gap=0.0,
    )


def _sensitivities(problem: Problem, solution: Solution, at_most: FloatArray) -> dict[str, Any]:
    """The residuals and marginals of the two kinds of row and the two kinds of bound."""
    x, activity = solution.x, solution.row_activity
    duals, reduced = solution.duals, solution.reduced_costs
    if x is None or activity is None or duals is None or reduced is None:
        return {name: _part(None, None) for name in ("lower", "upper", "eqlin", "ineqlin")}
    lower, upper, inequalities = problem.column_lower, problem.column_upper, len(at_most)
    slack = np.concatenate((at_most, problem.row_upper[inequalities:])) - activity
    return {
        "lower": _part(x - lower, np.where((reduced > 0) & np.isfinite(lower), reduced, 0.0)),
        "upper": _part(upper - x, np.where((reduced < 0) & np.isfinite(upper), reduced, 0.0)),
        "eqlin": _part(slack[inequalities:], duals[inequalities:]),
        "ineqlin": _part(slack[:inequalities], duals[:inequalities]),
    }


def _part(residual: FloatArray | None, marginals: FloatArray | None) -> LinprogResult:
    return LinprogResult(residual=residual, marginals=marginals)
