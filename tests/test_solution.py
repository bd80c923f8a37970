import copyreg
import pickle

import pandas as pd
import pytest

import lpdeck
from lpdeck import Problem, Solution

NAMED = {"row_names": ["wood"], "column_names": ["tables", "chairs"], "name": "shop"}
SHOP = Problem([3, 1], [[2, 1]], row_upper=8, maximize=True, **NAMED)


def test_values_by_name_make_a_data_frame():
    solution = lpdeck.solve(SHOP)
    assert solution.variables["value"]["tables"] == 4
    assert pd.DataFrame(solution.variables).loc["chairs"].to_dict() == {
        "value": 0,
        "reduced_cost": -0.5,
    }
    assert pd.DataFrame(solution.rows).loc["wood"].to_dict() == {"activity": 8, "dual": 1.5}


def test_other_verdicts_and_no_names():
    infeasible = lpdeck.solve(Problem([1], [[1]], row_upper=-1))
    assert (infeasible.variables, infeasible.rows) == ({}, {"farkas": {"R1": -1}})
    assert lpdeck.solve(Problem([-1])).variables == {"value": {"X1": 0}, "ray": {"X1": 1}}


def test_a_name_given_twice_loses_no_value_silently():
    with pytest.raises(lpdeck.ProblemError, match="given twice"):
        assert lpdeck.solve(Problem([1, 1], column_names=["x", "x"])).variables


def test_repr():
    assert repr(lpdeck.solve(SHOP)) == "<Solution 'shop': optimal, objective 12, proof rounding>"
    stopped = lpdeck.solve(SHOP, time_limit=0)
    assert repr(stopped) == "<Solution 'shop': stopped (time limit of 0 s reached)>"


def test_a_pickle_without_the_later_fields_opens():
    class Earlier:
        def __reduce__(self):
            state = {"name": "old", "iopt": 1, "method": "dual", "objective": 2.0}
            return copyreg._reconstructor, (Solution, object, None), (None, state)

    solution = pickle.loads(pickle.dumps(Earlier()))
    assert (solution.objective, solution.proof, solution.exact, solution.rows) == (
        2,
        None,
        None,
        {},
    )
