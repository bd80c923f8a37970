"""Seeded problems for the analyses, and HiGHS as the judge of what is said about them."""

import highspy
import numpy as np

from lpdeck import Problem


def dense(problem):
    start, index, value = problem.matrix
    matrix = np.zeros(problem.shape)
    matrix[index, np.repeat(np.arange(len(start) - 1), np.diff(start))] = value
    return matrix


def around(rng, centre, shares):
    """Bounds that `centre` meets: lower, upper, both, equal or none, in these shares."""
    kind = rng.choice(5, len(centre), p=shares)
    below, above = rng.uniform(0.5, 3, (2, len(centre))) * (kind != 3)
    lower = np.where(np.isin(kind, (1, 4)), -np.inf, centre - below)
    return lower, np.where(np.isin(kind, (0, 4)), np.inf, centre + above)


def feasible_problem(rng, rows, columns, ranged=True):
    """Real-valued data, so that no vertex is degenerate and no two are equally good."""
    matrix = rng.normal(size=(rows, columns)) * (rng.random((rows, columns)) < 0.7)
    matrix[np.arange(rows), rng.integers(0, columns, rows)] = rng.uniform(1, 2, rows)
    point = rng.normal(size=columns)
    row_shares = (0.3, 0.3, 0.25, 0.15, 0) if ranged else (0.4, 0.45, 0, 0.15, 0)
    return Problem(
        rng.normal(size=columns),
        matrix,
        *around(rng, matrix @ point, row_shares),
        *around(rng, point, (0.15, 0.1, 0.65, 0.05, 0.05)),
        maximize=rng.random() < 0.5,
    )


def highs_model(problem):
    highs, (rows, columns) = highspy.Highs(), problem.shape
    highs.setOptionValue("output_flag", False)
    highs.setOptionValue("presolve", "off")
    start, index, value = problem.matrix
    highs.addRows(rows, problem.row_lower, problem.row_upper, 0, [], [], [])
    bounds = problem.column_lower, problem.column_upper
    highs.addCols(columns, problem.cost, *bounds, len(value), start[:-1], index, value)
    if problem.maximize:
        highs.changeObjectiveSense(highspy.ObjSense.kMaximize)
    return highs


def highs_answer(problem):
    """IOPT, and the optimum or None."""
    highs = highs_model(problem)
    highs.run()
    status = highs.modelStatusToString(highs.getModelStatus())
    iopt = {"Optimal": 1, "Infeasible": 2, "Unbounded": 3}[status]
    return iopt, highs.getObjectiveValue() + problem.constant if iopt == 1 else None
