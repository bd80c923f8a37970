import pickle

import numpy as np
import pytest
from scipy import optimize, sparse

import lpdeck
from lpdeck import ProblemError, linprog

INF, NAN = np.inf, np.nan
PARTS = ("ineqlin", "eqlin", "lower", "upper")
SMALL = {"c": [-1, 4], "A_ub": [[-3, 1], [1, 2]], "b_ub": [6, 4]}


def random_arguments(seed):
    rng = np.random.default_rng(seed)
    n, inequalities, equations = rng.integers(4, 9), rng.integers(0, 7), rng.integers(0, 3)
    point = rng.uniform(0, 2, n)
    A_ub = rng.normal(size=(inequalities, n)) * (rng.random((inequalities, n)) < 0.6)
    A_eq = rng.normal(size=(equations, n))
    kinds = [(0, None), (None, 3), (-1, 2.5), (0, 4), (-2, 2), (None, None)]
    return {
        "c": rng.normal(size=n),
        "A_ub": A_ub,
        "b_ub": A_ub @ point + rng.uniform(-0.7, 2, inequalities),
        "A_eq": A_eq,
        "b_eq": A_eq @ point,
        "bounds": [kinds[k] for k in rng.integers(0, len(kinds), n)],
    }


def assert_as_scipy(ours, **arguments):
    theirs = optimize.linprog(**arguments, options={"presolve": False})
    assert (ours.status, ours.success) == (theirs.status, theirs.success)
    assert ours.keys() >= theirs.keys()
    for field in ("fun", "x", "slack", "con"):
        assert ours[field] == pytest.approx(theirs[field], abs=1e-7), field
    for part in PARTS:
        for field in ("residual", "marginals"):
            assert ours[part][field] == pytest.approx(theirs[part][field], abs=1e-7), (part, field)


def test_every_field_is_scipys():
    statuses = set()
    for seed in range(80):
        arguments = random_arguments(seed)
        result = linprog(**arguments)
        assert_as_scipy(result, **arguments)
        statuses.add(result.status)
    assert statuses == {0, 2, 3}


@pytest.mark.parametrize(
    "kind", [sparse.csr_array, sparse.csc_matrix, sparse.coo_array, sparse.lil_array]
)
@pytest.mark.parametrize("which", [("A_ub",), ("A_eq",), ("A_ub", "A_eq")])
def test_sparse_matrices(kind, which):
    arguments = SMALL | {"A_eq": [[1, -1]], "b_eq": [1]}
    result = linprog(**arguments | {name: kind(np.array(arguments[name])) for name in which})
    assert_as_scipy(result, **arguments)


@pytest.mark.parametrize(
    "bounds",
    [
        *(None, [], [[]], (0, None), (None, None), (-3, 1), [(-3, 1)], [[-3], [1]], (-INF, 5)),
        *([(None, None), (-3, None)], np.array([[NAN, 2], [-3, NAN]]), [(1, 1), (0, INF)]),
        *((2, 1), (INF, INF), [(0, 1), (-INF, -INF)]),
    ],
    ids=str,
)
def test_bounds_conventions(bounds):
    assert_as_scipy(linprog(**SMALL, bounds=bounds), **SMALL, bounds=bounds)


def test_a_bounds_object():
    assert linprog(**SMALL, bounds=optimize.Bounds([0, -3], 5)).x == pytest.approx([5, -3])


@pytest.mark.parametrize(
    "arguments",
    [
        {"c": 2, "bounds": (1, 3)},
        {"c": [[1], [2]], "A_eq": [[1, 1]], "b_eq": 3},
        {"c": [[-1, -3]], "A_ub": [[1, 1], [0, 1]], "b_ub": [[4], [1]]},
        {"c": [1, 2], "A_ub": np.zeros((0, 2)), "b_ub": []},
    ],
)
def test_loose_shapes(arguments):
    assert_as_scipy(linprog(**arguments), **arguments)


@pytest.mark.parametrize(
    "method",
    ["highs", "HiGHS-DS", "highs-ipm", "simplex", "revised simplex", "interior-point", "report"],
)
def test_methods(method):
    result = linprog(**SMALL, method=method, x0=[0, 0], integrality=0, options={"disp": True})
    assert result.x == pytest.approx([4, 0])


@pytest.mark.parametrize("limit", [{"maxiter": 1}, {"maxiter": 1.0}, {"time_limit": 1e-9}])
def test_a_limit_is_status_1(limit):
    matrix = np.random.default_rng(0).random((20, 20)) + 5 * np.eye(20)
    result = linprog(-np.ones(20), matrix, np.ones(20), options=limit | {"presolve": False})
    assert (result.status, result.success, result.x, result.fun) == (1, False, None, None)
    assert "limit" in result.message


def test_options_reach_the_solver(monkeypatch):
    def spy(problem, **settings):
        seen.update(settings)
        return lpdeck.solve(problem, **settings)

    seen = {}
    monkeypatch.setattr("lpdeck.interfaces.scipy_style.solve", spy)
    options = {"primal_feasibility_tolerance": 1e-5, "dual_feasibility_tolerance": 1e-6}
    linprog(**SMALL, method="highs-ds", options=options | {"time_limit": None})
    assert seen == {"method": "dual", "feasibility_tolerance": 1e-5, "optimality_tolerance": 1e-6}


def test_an_unknown_option_warns():
    with pytest.warns(UserWarning, match="max_iter"):
        assert linprog(**SMALL, options={"max_iter": 0}).success


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"c": []}, "c has shape"),
        ({"c": [[1, 2], [3, 4]]}, "c has shape"),
        ({"c": [1, NAN]}, r"c\[1\] is nan"),
        ({"c": ["a", 1]}, "c must hold real numbers"),
        ({"A_ub": [[1, 2, 3]]}, "A_ub has shape"),
        ({"A_ub": [1, 2]}, "A_ub has shape"),
        ({"A_ub": [[1, 2], [3]]}, "A_ub must hold real numbers"),
        ({"A_ub": [[1, 2], [INF, 4]]}, r"A_ub\[1, 0\] is inf"),
        ({"A_ub": sparse.csr_array([[1, NAN], [0, 1]])}, "A_ub .* is nan"),
        ({"b_ub": None}, "A_ub and b_ub go together"),
        ({"b_ub": [1, None]}, r"b_ub\[1\] is nan"),
        ({"b_eq": [1]}, "A_eq and b_eq go together"),
        ({"b_ub": [1, 2, 3]}, "one a row of A_ub"),
        ({"bounds": [(0, 1)] * 3}, "bounds has shape"),
        ({"bounds": [(0, 1), (2,)]}, "bounds must hold real numbers"),
        ({"method": "newton"}, "method is 'newton'"),
        ({"x0": [1]}, "x0 has shape"),
        ({"integrality": [0, 1]}, "no integer variables"),
    ],
)
def test_bad_arguments_are_value_errors_by_name(change, message):
    with pytest.raises(ProblemError, match=message) as caught:
        linprog(**SMALL | change)
    assert isinstance(caught.value, ValueError)


def test_a_callback_is_refused_as_by_scipys_default_method():
    with pytest.raises(NotImplementedError, match="on_step"):
        linprog(**SMALL, callback=print)


def test_the_result_has_keys_and_attributes():
    result = pickle.loads(pickle.dumps(linprog(**SMALL)))
    assert isinstance(result, lpdeck.LinprogResult)
    assert result.fun == result["fun"] == pytest.approx(-4)
    assert result.ineqlin.marginals is result["ineqlin"]["marginals"]
    assert not hasattr(result, "jac")
    assert "slack" in dir(result)
    assert "status: 0\n" in repr(result)


@pytest.mark.parametrize(
    "arguments",
    [
        {"c": [-1], "bounds": (0, 1e30)},
        {"c": [1], "bounds": (-1e20, 0)},
        {"c": [-1], "A_ub": [[1]], "b_ub": [1e30]},
    ],
)
def test_a_huge_limit_is_none_as_in_scipy(arguments):
    assert linprog(**arguments).status == optimize.linprog(**arguments).status == 3


@pytest.mark.parametrize(
    "arguments",
    [
        {"A_eq": [[1]], "b_eq": [1e30]},
        {"A_eq": [[1]], "b_eq": [-1e20], "bounds": (None, None)},
        {"A_ub": [[1]], "b_ub": [-1e30], "bounds": (None, None)},
        {"bounds": (1e30, None)},
        {"bounds": (None, -1e20)},
    ],
)
def test_a_huge_limit_on_the_wrong_side_cannot_be_met_as_in_scipy(arguments):
    assert linprog([1], **arguments).status == optimize.linprog([1], **arguments).status == 2
