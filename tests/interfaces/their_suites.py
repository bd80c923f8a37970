"""Run the solver tests that PuLP or Pyomo ships against the plug-in, and count the outcomes.

python -m tests.interfaces.their_suites pulp|pyomo      (Pyomo's tests need `parameterized`)
"""

import contextlib
import io
import sys
import tempfile
import unittest
from collections import defaultdict


def pulp_tests():
    from lpdeck.interfaces.pulp_plugin import PulpSolver

    try:
        from pulp.tests.solver_common import BaseSolverTest, PulpTestConfig

        wanted = ("test_dual_variables_reduced_costs", "test_sequential_solve")  # off by default
        overrides = dict.fromkeys(wanted, PulpTestConfig(skip=False))
    except ImportError:
        from pulp.tests.test_pulp import BaseSolverTest

        overrides = {}

    class Shared(BaseSolverTest.PuLPTest):
        solveInst = PulpSolver
        pulp_test_overrides = overrides

    return unittest.defaultTestLoader.loadTestsFromTestCase(Shared)


def pyomo_tests():
    """The tests that Pyomo runs on HiGHS."""
    from pyomo.contrib.solver.solvers import highs
    from pyomo.opt import SolverFactory

    from lpdeck.interfaces.pyomo_plugin import ClassicSolver, PyomoSolver

    highs.Highs = PyomoSolver
    for name in ("highs", "highs_v2"):
        SolverFactory.register(name)(ClassicSolver)
    from pyomo.contrib.solver.tests.solvers import test_solvers

    groups = unittest.defaultTestLoader.loadTestsFromModule(test_solvers)
    return [test for group in groups for test in group if "highs" in test.id()]


def outcome_of(test):
    with contextlib.redirect_stdout(io.StringIO()):
        result = unittest.TestResult()
        test.run(result)
    for _, trace in result.errors + result.failures:
        if "lpdeck solves" in trace:
            return "refused as not continuous and linear"
        return "failed"
    return "skipped" if result.skipped else "passed"


def main(library):
    outcomes = defaultdict(list)
    tests = {"pulp": pulp_tests, "pyomo": pyomo_tests}[library]()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        for test in tests:
            outcomes[outcome_of(test)].append(test.id().rpartition(".")[2])
    for outcome, names in sorted(outcomes.items()):
        print(len(names), outcome, *(() if outcome == "passed" else ["-", *names]))


if __name__ == "__main__":
    main(sys.argv[1])
