"""The verifier accepts true proofs, and turns down each kind of false one."""

import numpy as np
import pytest

from lpdeck import Problem
from lpdeck.proof.original_lp import OriginalLP
from lpdeck.proof.verify import Claim, Tolerances, verify, verify_point
from lpdeck.tolerances import ROUNDING
from tests.models import INF

NAN = np.nan
# The optimum is 7 at (1, 2), with duals (1.4, 0.2).
MIX = Problem([3, 2], [[2, 1], [1, 3]], -INF, [4, 7], maximize=True)
# x + y >= 3 cannot be had from x <= 1 and y <= 1.
SHORT = Problem([0, 0], [[1, 1], [1, 0]], [3, -INF], [INF, 1], 0, [INF, 1])
# One equation, given twice.
TWICE = Problem([1, 0], [[1, 1], [1, 1]], 1, 1)
# From (0, 0), the ray (1, 1, 0).
OPEN = Problem([-1, 0, 1], [[1, -1, 0]], -1, 1, 0, [INF, INF, 5])


def certificate(kind, problem, *vectors, tolerance=None):
    lp, (m, n) = OriginalLP(problem), problem.shape
    vectors = [np.array(v, dtype=float) for v in vectors]
    if kind == "optimum":  # the verifier takes the duals of a minimum
        vectors[1] *= lp.sense
    first, last = lp.as_written(vectors[0]), lp.as_written(vectors[-1])
    tolerances = tolerance and Tolerances(ROUNDING, np.full(m, tolerance), np.full(n, tolerance))
    if kind == "point":
        return verify_point(lp, first, tolerances)
    return verify(lp, Claim({"optimum": 1, "farkas": 2, "ray": 3}[kind], first, last), tolerances)


def check(*arguments, **options):
    return certificate(*arguments, **options).fault


def boxed(cost, upper=1, **details):
    return Problem(cost, column_upper=upper, maximize=True, **details)


def test_true_proofs():
    assert check("optimum", MIX, [1, 2], [1.4, 0.2]) is None
    assert check("farkas", SHORT, [1, -1]) is None
    assert check("farkas", SHORT, [1e-20, -1e-20]) is None
    assert check("ray", OPEN, [0, 0, 0], [1, 1, 0]) is None


def test_what_an_optimum_yields():
    problem = Problem([3, 2, 1], [[2, 1, 1], [1, 3, 1]], -INF, [4, 7], maximize=True, constant=10)
    proof = certificate("optimum", problem, [1, 2, 0], [1.4, 0.2])
    assert (proof.fault, proof.objective, proof.row_activity.tolist()) == (None, 17, [4, 7])
    assert proof.reduced_costs.tolist() == [0, 0, pytest.approx(-0.6)]


FALSE_OPTIMA = {
    "outside a bound": (MIX, [-1e-9, 2], [1.4, 0.2], "outside its bounds"),
    "outside a row": (MIX, [1.000000000000001, 2], [1.4, 0.2], "row R1 misses"),
    "outside a row of small numbers": (Problem([0], [[1e-9]], 1e-9), [0], [0], "row R1 misses"),
    "beside huge terms": (Problem([0, 0], [[1, -1]], 1), [1e30, 1e30], [0], "rounding hides"),
    "feasible but poor": (MIX, [1, 1], [1.4, 0.2], "wrong sign"),
    "a vertex that can be improved": (MIX, [2, 0], [1.5, 0], "X2 has the reduced cost"),
    "the other sense": (MIX, [1, 2], [-1.4, -0.2], "wrong sign"),
    "a dual on a missing side": (Problem([-1], [[1]], 1), [1], [-1], "wrong sign"),
    "the wrong side of a range": (Problem([-1], [[1]], 1, 2), [1], [-1], "wrong sign"),
    "the wrong bound": (boxed([1]), [0], [], "reduced cost"),
    "a tiny gain": (boxed([1, 1e-16]), [1, 0], [], "X2 has the reduced cost"),
    "duals that are all small": (Problem([-1e-12], [[1]], 1, 2), [1], [-1e-12], "wrong sign"),
    "huge duals that cancel": (TWICE, [1, 0], [1e30, -1e30], "rounding hides"),
    "an optimum lost in its terms": (
        Problem([1, -1], column_lower=1e15, column_upper=1e15),
        [1e15] * 2,
        [],
        "few digits",
    ),
    "NaN in x": (MIX, [NAN, 2], [1.4, 0.2], "X1 is outside"),
    "infinity in x": (Problem([0]), [INF], [], "X1 is outside"),
    "NaN in y": (MIX, [1, 2], [NAN, 0.2], ""),
    "NaN in y, all on bounds": (Problem([1], [[1]], 0, 0, 0, 0), [0], [NAN], ""),
    "infinity in y": (MIX, [1, 2], [INF, 0.2], ""),
    "an activity that overflows": (Problem([0], [[1e200]], 0), [1e200], [0], "row R1"),
    "an objective that overflows": (boxed([1e200], 1e200), [1e200], [], ""),
}


@pytest.mark.parametrize("name", FALSE_OPTIMA)
def test_false_optima(name):
    problem, x, duals, fault = FALSE_OPTIMA[name]
    assert fault in check("optimum", problem, x, duals)


FALSE_FARKAS = {
    "zero": (SHORT, [0, 0], "no conflict"),
    "negated": (SHORT, [-1, 1], "no conflict"),
    "an open variable is left": (SHORT, [1, -0.999999], "X1 does not cancel"),
    "too little": (SHORT, [1, -3], "no conflict"),
    "rows that just touch": (Problem([0], [[1], [1]], [1, 0], [2, 1]), [1, -1], "no conflict"),
    "decimals that just touch": (
        Problem([0], [[0.1], [1]], [0.3, 0], [2, 3]),
        [10, -1],
        "no conflict",
    ),
    "a tiny coefficient": (Problem([0], [[1e-15]], 1), [1], "X1 does not cancel"),
    "a far bound": (Problem([0], [[1e-15]], 1, INF, 0, 1e30), [1], "no conflict"),
    "NaN": (SHORT, [NAN, -1], ""),
    "infinity": (SHORT, [INF, -1], ""),
    "overflow": (Problem([0], [[1e200]], 1), [1e200], ""),
}


@pytest.mark.parametrize("name", FALSE_FARKAS)
def test_false_farkas_vectors(name):
    problem, y, fault = FALSE_FARKAS[name]
    assert fault in check("farkas", problem, y)


@pytest.mark.parametrize("far", [1e9, 1e30, INF])
def test_a_far_bound_does_not_magnify_the_rounding_of_a_farkas_vector(far):
    problem = Problem([0], [[0.1 + 0.2], [0.3]], [1, -INF], [INF, 0], -far, far)
    assert check("farkas", problem, [1, -1], tolerance=1e-7) is None


FALSE_RAYS = {
    "zero": ([0, 0, 0], [0, 0, 0], "does not improve"),
    "into a row": ([0, 0, 0], [1, 0.999999, 0], "row R1"),
    "into its other side": ([0, 0, 0], [1, 2, 0], "row R1"),
    "just into a row": ([0, 0, 0], [1, 0.9999999999999999, 0], "row R1"),
    "backwards": ([0, 0, 0], [-1, -1, 0], "does not improve"),
    "from an infeasible point": ([5, 0, 0], [1, 1, 0], "row R1 misses"),
    "NaN": ([0, 0, 0], [1, NAN, 0], ""),
    "infinity": ([0, 0, 0], [INF, INF, 0], ""),
}


@pytest.mark.parametrize("name", FALSE_RAYS)
def test_false_rays(name):
    x, ray, fault = FALSE_RAYS[name]
    assert fault in check("ray", OPEN, x, ray)


def test_a_ray_must_gain_more_than_rounding_in_the_right_sense():
    assert "does not improve" in check("ray", Problem([0.3, -0.1, -0.2]), [0] * 3, [1] * 3)
    assert "does not improve" in check("ray", boxed([-1], INF), [0], [1])


def test_a_row_that_overflows_does_not_cancel_from_a_ray():
    assert "row R1" in check("ray", Problem([-1], [[1e200]], -INF, 1), [0], [1e200])


def test_a_lenient_verifier_says_by_how_much():
    proof = certificate("point", MIX, [1.00001, 2], tolerance=1e-4)
    assert (proof.fault, proof.worst_row) == (None, 0)
    assert proof.primal_infeasibility == pytest.approx(2e-5)
    assert check("point", MIX, [1.001, 2], tolerance=1e-4)
    assert check("point", Problem([0], [[1]], 1e9, 1e9), [1e9 + 0.01], tolerance=1e-7)


def test_a_lenient_verifier_weighs_what_a_wrong_sign_can_cost():
    proof = certificate("optimum", boxed([1, 1e-8], [1, 1e6]), [1, 0], [], tolerance=1e-7)
    assert (proof.fault, proof.dual_infeasibility, proof.gap) == (None, 1e-8, pytest.approx(0.01))
    assert proof.reduced_costs.tolist() == [1, 0]
    fault = check("optimum", boxed([1, 1e-5]), [1, 0], [], tolerance=1e-7)
    assert fault == "X2 has the reduced cost 1e-05"


def test_the_margins_of_a_farkas_vector_and_a_ray():
    assert certificate("farkas", SHORT, [4, -4]).margin == 1
    assert certificate("ray", OPEN, [0, 0, 0], [5, 5, 0]).margin == 1


def test_a_vector_of_another_length_is_refused():
    with pytest.raises(ValueError, match="expected 2 values, not 1"):
        check("point", MIX, [1])
