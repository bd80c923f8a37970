import numpy as np
import pandas
import pytest

from lpdeck import Problem, ProblemError

INF = np.inf
PLAN = Problem(
    [3, 2],
    [[2, 1], [1, 3], [1, 1], [1, -1], [0, 1]],
    [-INF, 1, 2, -1, -INF],
    [4, INF, 2, 1, INF],
    row_names=["wood", "orders", "crew", "balance", "tally"],
    column_names=["tables", "chairs"],
)


@pytest.mark.parametrize(
    "cost", [[3, 5], {"chairs": 5}, {1: 5}, {np.int64(1): 5}, pandas.Series({"chairs": 5})]
)
def test_a_vector_changes_whole_or_by_name_and_the_rest_is_shared(cost):
    changed = PLAN.replace(cost=cost)
    assert (changed.cost.tolist(), PLAN.cost.tolist()) == ([3, 5], [3, 2])
    assert changed.matrix is PLAN.matrix and changed.row_upper is PLAN.row_upper
    assert not changed.cost.flags.writeable


def test_a_problem_without_names_has_the_usual_ones():
    changed = Problem([1, 2], [[1, 1]], 0).replace(column_upper={"X2": 7}, rhs={"R1": 3})
    assert (changed.column_upper.tolist(), changed.row_lower.tolist()) == ([INF, 7], [3])


def test_rhs_is_the_finite_bound_or_both_of_an_equation():
    changed = PLAN.replace(rhs={"wood": 9, "orders": 8, "crew": 7}, row_upper={"balance": 6})
    assert changed.row_lower.tolist() == [-INF, 8, 7, -1, -INF]
    assert changed.row_upper.tolist() == [9, INF, 7, 6, INF]
    whole = Problem([1], [[1], [2]], [1, -INF], [INF, 2]).replace(rhs=[5, 6])
    assert (whole.row_lower.tolist(), whole.row_upper.tolist()) == ([5, -INF], [INF, 6])


def test_the_other_arguments_change_too():
    changed = PLAN.replace(maximize=1, constant=4, column_names=["a", "b"], cost={"b": 0})
    assert (changed.maximize, changed.constant, changed.cost.tolist()) == (True, 4, [3, 0])
    assert changed.matrix is PLAN.matrix
    assert PLAN.replace(matrix=np.ones((5, 2))).matrix.value.tolist() == [1] * 10


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": {"chair": 1}}, "no variable is named 'chair'; the nearest variable is 'chairs'"),
        ({"rhs": {"WOOD": 1}}, "the nearest row is 'wood'"),
        ({"cost": {"wood": 1}}, "no variable is named 'wood', but a row is"),
        ({"cost": {2: 1}}, "2 is no name, and no place from 0 among 2 variables"),
        ({"cost": {-1: 1}}, "-1 is no name"),
        ({"cost": {0: [1, 2]}}, "one number for each name"),
        ({"cost": {0: INF}}, r"cost\[0\] is inf"),
        ({"cost": [1, 2, 3]}, "cost has shape"),
        ({"column_upper": {0: -INF}}, r"column_upper\[0\] is -inf"),
        ({"rhs": {"wood": np.nan}}, "is nan"),
        ({"rhs": [1, 2]}, "rhs has shape"),
        ({"rhs": {"balance": 0}}, "two bounds; change row_lower or row_upper"),
        ({"rhs": {"tally": 0}}, "'tally' is free"),
        ({"matrix": [[1, 1]]}, "has shape"),
        ({"column_names": ["a", "a"], "cost": {"a": 1}}, "more than one variable is named 'a'"),
        ({"costs": [1, 2]}, "not 'costs'"),
    ],
)
def test_a_bad_change_is_named(change, message):
    with pytest.raises(ProblemError, match=message):
        PLAN.replace(**change)
