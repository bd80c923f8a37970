import copy
import pickle

import numpy as np
import pandas
import pytest
from scipy import sparse

from lpdeck import Problem, ProblemError, SparseColumns

INF, NAN = np.inf, np.nan
MATRIX = [[1, 0, 2], [0, 0, 3]]
GOOD = {"cost": [1, 2, 3], "matrix": MATRIX, "row_upper": [4, 5]}


@pytest.mark.parametrize(
    "matrix",
    [
        MATRIX,
        np.asfortranarray(MATRIX, np.float32),
        sparse.csr_array(MATRIX),
        sparse.coo_matrix(([1, 2, 1, 2], ([0, 0, 1, 1], [0, 2, 2, 2]))),
        SparseColumns([0, 1, 1, 3], [0, 0, 1], [1, 2, 3]),
        SparseColumns([0, 2, 4, 7], [1, 0, 0, 0, 1, 0, 1], [0, 1, 5, -5, 1, 2, 2]),
    ],
    ids=["lists", "array", "csr", "repeats", "columns", "unsorted with zeros and repeats"],
)
def test_every_form_of_a_matrix_gives_the_same_columns(matrix):
    problem = Problem(**GOOD | {"matrix": matrix})
    assert problem.shape == (2, 3)
    assert [part.tolist() for part in problem.matrix] == [[0, 1, 1, 3], [0, 0, 1], [1, 2, 3]]
    assert [part.dtype for part in problem.matrix] == [np.int32, np.int32, np.float64]


def test_defaults():
    problem = Problem([1, 2], [[1, 1]])
    assert (problem.row_lower.tolist(), problem.row_upper.tolist()) == ([-INF], [INF])
    assert (problem.column_lower.tolist(), problem.column_upper.tolist()) == ([0, 0], [INF, INF])
    assert (problem.maximize, problem.constant, problem.eps) == (False, 0, None)
    assert (problem.row_name(0), problem.column_name(1)) == ("R1", "X2")
    assert Problem([1, 2]).shape == Problem([1, 2], []).shape == (0, 2)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"cost": [[1, 2, 3]]}, "cost must be a vector"),
        ({"cost": [1, NAN, 3]}, r"cost\[1\] is nan"),
        ({"cost": [1, 2, INF]}, r"cost\[2\] is inf"),
        ({"cost": [1, 2j, 3]}, "cost must hold real numbers"),
        ({"cost": [1, 2, 10**400]}, "cost must hold real numbers"),
        ({"matrix": [[1, 2], [3, 4]]}, "matrix has shape"),
        ({"matrix": [[1, 2, 3], [4]]}, "matrix must hold real numbers"),
        ({"matrix": [[1, 2, 3], [4, NAN, 6]]}, r"matrix\[1, 1\] is nan"),
        ({"matrix": SparseColumns([0, 1, 1, 1], [2], [1])}, "index 2 is outside the 2 rows"),
        ({"matrix": SparseColumns([0, 1, 1, 1], [-1], [1])}, "index -1 is outside"),
        ({"matrix": SparseColumns([0, 1, 1, 1], [2**32], [1])}, "is outside"),
        ({"matrix": SparseColumns([0, 1, 1, 1], [0.5], [1])}, "must hold integers"),
        ({"matrix": SparseColumns([0, 1, 1, 1], [0, 1], [1])}, "of one length"),
        ({"matrix": SparseColumns([0, 1, 0, 1], [0], [1])}, "start must rise"),
        ({"matrix": SparseColumns([0, 1, 1, 2], [0], [1])}, "start must rise"),
        ({"matrix": SparseColumns([0, 1], [0], [1])}, "start must rise"),
        ({"matrix": SparseColumns([0, 2, 2, 2], [0, 0], [1e308, 1e308])}, "is inf"),
        ({"row_upper": [4, 5, 6]}, "row_upper has shape"),
        ({"row_upper": [4, -INF]}, r"row_upper\[1\] is -inf"),
        ({"column_lower": INF}, "column_lower is inf"),
        ({"column_upper": [1, None, 1]}, r"column_upper\[1\] is nan"),
        ({"constant": NAN}, "constant is nan"),
        ({"eps": -1}, "eps must not be negative"),
        ({"row_names": ["one"]}, "row_names must be a sequence of 2"),
        ({"column_names": "xyz"}, "column_names must be a sequence of 3"),
    ],
)
def test_bad_arguments_are_named(change, message):
    with pytest.raises(ProblemError, match=message):
        Problem(**GOOD | change)


def test_the_arguments_are_copied():
    cost, value = np.ones(1), np.ones(1)
    start, index = np.array([0, 1], np.int32), np.zeros(1, np.int32)
    problem = Problem(cost, SparseColumns(start, index, value), cost)
    cost[0] = value[0] = start[1] = index[0] = 9
    assert problem.cost[0] == problem.row_lower[0] == 1
    assert [part.tolist() for part in problem.matrix] == [[0, 1], [0], [1]]


@pytest.mark.parametrize(
    "via", [lambda p: p, copy.deepcopy, lambda p: pickle.loads(pickle.dumps(p))]
)
def test_a_problem_and_its_copies_cannot_be_changed(via):
    problem = via(Problem(**GOOD, name="plan", maximize=True))
    assert repr(problem) == "<Problem 'plan': maximize, 2 rows, 3 columns, 3 nonzeros>"
    assert problem.maximize
    with pytest.raises(AttributeError, match="immutable"):
        problem.cost = np.zeros(1)
    with pytest.raises(ValueError, match="read-only"):
        problem.matrix.index[0] = 99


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
