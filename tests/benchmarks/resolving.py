"""Time re-solves after changes of one right-hand side: python -m tests.benchmarks.resolving FILE.

Both solvers get the same values, start from their last basis, and hand back the optimum and x.
"""

import argparse
import time

import numpy as np

import lpdeck
from tests.analysis.cases import highs_model


def with_lpdeck(problem, name, values):
    solution, optima, pivots, replacing = lpdeck.solve(problem), [], 0, 0.0
    began = time.perf_counter()
    for value in values:
        before = time.perf_counter()
        changed = problem.replace(rhs={name: value})
        replacing += time.perf_counter() - before
        solution = lpdeck.solve(changed, basis=solution.basis)
        optima.append(solution.objective)
        pivots += solution.iterations
    return time.perf_counter() - began, replacing, pivots, optima


def with_highs(problem, row, values):
    highs, optima, pivots = highs_model(problem), [], 0
    highs.setOptionValue("threads", 1)
    highs.run()
    bounds = problem.row_lower[row], problem.row_upper[row]
    sides = [[value if np.isfinite(bound) else bound for bound in bounds] for value in values]
    began = time.perf_counter()
    for lower, upper in sides:
        highs.changeRowBounds(row, lower, upper)
        highs.run()
        x, info = highs.getSolution().col_value, highs.getInfo()
        optima.append(info.objective_function_value + problem.constant if x else None)
        pivots += info.simplex_iteration_count
    return time.perf_counter() - began, pivots, optima


def scenarios(problem, count, spread):
    """The row whose right-hand side is worth most, and feasible values around the present one."""
    lower, upper = problem.row_lower, problem.row_upper
    rhs = np.where(np.isfinite(upper), upper, lower)
    plain = (lower == upper) | (np.isinf(lower) != np.isinf(upper))
    row = int(abs(lpdeck.solve(problem).duals * np.where(plain, rhs, 0)).argmax())
    ends = rhs[row] * (1 - spread), rhs[row] * (1 + spread)
    points = lpdeck.sweep(problem, "rhs", problem.row_name(row), *ends).points
    feasible = [point.at for point in points if point.iopt == 1]
    return row, np.random.default_rng(0).uniform(feasible[0], feasible[-1], count).tolist()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", help="a model, such as Netlib's 25fv47")
    parser.add_argument("--changes", type=int, default=1000)
    parser.add_argument("--spread", type=float, default=0.1, help="the largest relative change")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    problem = lpdeck.read(options.file)
    row, values = scenarios(problem, options.changes, options.spread)
    name = problem.row_name(row)
    rounds = [
        (with_lpdeck(problem, name, values), with_highs(problem, row, values))
        for _ in range(options.repeats)
    ]
    ours, theirs = map(min, zip(*rounds, strict=True))
    np.testing.assert_allclose(ours[-1], theirs[-1], rtol=1e-7)
    print(f"{problem}\n{len(values):,} values of {name}; the optima agree")
    print(f"lpdeck {ours[0]:.3f} s, of which replace {ours[1]:.3f} s; {ours[2]:,} iterations")
    print(f"HiGHS  {theirs[0]:.3f} s; {theirs[1]:,} iterations")
    print(f"ratio  {ours[0] / theirs[0]:.2f}")


if __name__ == "__main__":
    main()
