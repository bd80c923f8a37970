import pyomo.environ as pyo
import pytest
from pyomo.contrib.solver.common.util import IncompatibleModelError

import lpdeck


def plan(sense=pyo.maximize):
    """Maximise 3 x + 2 y - z + 10, or minimise its negative. The optimum is at (1, 2, 0)."""
    m = pyo.ConcreteModel()
    m.x, m.y, m.z, m.fixed, m.unused = (pyo.Var(within=pyo.NonNegativeReals) for _ in range(5))
    m.fixed.fix(2)
    m.price = pyo.Param(initialize=3, mutable=True)
    m.gain = pyo.Objective(expr=-sense * (m.price * m.x + 2 * m.y - m.z + 10), sense=sense)
    m.wood = pyo.Constraint(expr=m.fixed * m.x + m.y + m.fixed <= 6)
    m.shop = pyo.Block()
    m.shop.crew = pyo.Constraint(expr=(-6, 1 - m.x - 3 * m.y, 4))
    m.floor = pyo.Constraint(expr=m.x >= -1)
    m.empty = pyo.Constraint(expr=m.fixed <= 3)
    m.lifted = pyo.Constraint(expr=m.x >= 100)
    m.lifted.deactivate()
    m.dual, m.rc, m.slack = (pyo.Suffix(direction=pyo.Suffix.IMPORT) for _ in range(3))
    return m


def condition(model, **settings):
    return lpdeck.pyomo_solver(**settings).solve(model).solver.termination_condition


@pytest.mark.parametrize("sense", [pyo.maximize, pyo.minimize])
def test_values_duals_and_slacks(sense):
    m = plan(sense)
    results = lpdeck.pyomo_solver().solve(m)
    assert pyo.check_optimal_termination(results)
    assert [m.x(), m.y(), m.z(), m.rc[m.z]] == pytest.approx([1, 2, 0, sense])
    assert [m.gain(), results.problem.upper_bound] == pytest.approx([-17 * sense] * 2)
    assert m.unused.value is None
    rows = m.wood, m.shop.crew, m.floor, m.empty
    assert [m.dual[row] * -sense for row in rows] == pytest.approx([1.4, -0.2, 0, 0])
    assert [m.slack[row] for row in rows] == pytest.approx([0, 10, -2, 1])


def test_a_solution_may_be_loaded_later():
    m = plan()
    results = lpdeck.pyomo_solver().solve(m, load_solutions=False)
    assert m.x.value is None
    m.solutions.load_from(results)
    assert (m.x(), m.dual[m.wood]) == pytest.approx((1, 1.4))


def test_no_optimum_is_a_status_and_no_error():
    m = plan()
    assert condition(m) == "optimal"
    m.fixed.fix(4)
    assert (condition(m), len(m.dual), m.x.stale) == ("infeasible", 0, True)
    m = plan()
    m.gain.expr = m.z
    assert condition(m) == "unbounded"


def test_limits():
    assert condition(plan(), presolve=False, max_iterations=0) == "maxIterations"
    assert condition(plan(), presolve=False, time_limit=0) == "maxTimeLimit"
    results = lpdeck.pyomo_solver(presolve=False).solve(plan(), timelimit=0)
    assert results.solver.termination_condition == "maxTimeLimit"


def test_what_is_not_continuous_and_linear_is_refused():
    m = plan()
    m.y.domain = pyo.Binary
    with pytest.raises(IncompatibleModelError, match="'y' is an integer variable"):
        condition(m)
    assert (condition(m, relax=True), m.x(), m.y()) == ("optimal", 1.5, 1)
    m.fixed.unfix()
    with pytest.raises(IncompatibleModelError, match="'wood' is not linear"):
        condition(m, relax=True)
    m.some = pyo.Var([1, 2])
    m.one = pyo.SOSConstraint(var=m.some, sos=1)
    with pytest.raises(IncompatibleModelError, match="'one' is a SOSConstraint"):
        condition(m, relax=True)
    with pytest.raises(IncompatibleModelError, match="create_instance"):
        condition(pyo.AbstractModel())


@pytest.mark.parametrize("once", [{"timelimit": 0}, {"options": {"max_iterations": 0}}])
def test_the_options_of_one_call_do_not_stay(once):
    solver = lpdeck.pyomo_solver(presolve=False)
    assert not pyo.check_optimal_termination(solver.solve(plan(), **once))
    assert pyo.check_optimal_termination(solver.solve(plan()))
