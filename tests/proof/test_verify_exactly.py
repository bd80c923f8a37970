from fractions import Fraction

import pytest

from lpdeck import Exact, Problem
from lpdeck.proof.verify_exactly import FalseProof, verified
from tests.proof.test_verify import MIX, OPEN, SHORT

HAIR = Fraction(1, 10**60)
DUALS = (Fraction(7, 5), Fraction(1, 5))


def check(problem, iopt, **vectors):
    claim = Exact(**{name: tuple(map(Fraction, v)) for name, v in vectors.items()})
    return verified(problem, iopt, claim, lambda: None).exact


def test_true_proofs():
    assert check(MIX, 1, x=(1, 2), duals=DUALS).objective == 7
    assert check(SHORT, 2, farkas=(1, -1)).farkas == (1, -1)
    assert check(OPEN, 3, x=(1, 0, 0), ray=(1, 1, 0)).row_activity == (1,)


def test_a_number_is_its_shortest_decimal():
    problem = Problem([1], [[0.1]], 0.3, 0.3, constant=0.7)
    assert check(problem, 1, x=(3,), duals=(10,)).objective == Fraction(37, 10)


@pytest.mark.parametrize(
    ("problem", "iopt", "vectors", "fault"),
    [
        (MIX, 1, {"x": (1 + HAIR, 2), "duals": DUALS}, "upper bound"),
        (MIX, 1, {"x": (-HAIR, 2), "duals": DUALS}, "lower bound"),
        (MIX, 1, {"x": (1 - HAIR, 2), "duals": DUALS}, "wrong sign"),
        (MIX, 1, {"x": (1, 2), "duals": (DUALS[0] + HAIR, DUALS[1])}, "wrong sign"),
        (MIX, 1, {"x": (2, 0), "duals": (1.5, 0)}, "wrong sign"),
        (SHORT, 2, {"farkas": (1, HAIR - 1)}, "missing bound"),
        (SHORT, 2, {"farkas": (1, -2)}, "no conflict"),
        (SHORT, 2, {"farkas": (0, 0)}, "no conflict"),
        (OPEN, 3, {"x": (0, 0, 0), "ray": (1, 1 + HAIR, 0)}, "meets a bound"),
        (OPEN, 3, {"x": (0, 0, 0), "ray": (1, 1, HAIR)}, "meets a bound"),
        (OPEN, 3, {"x": (0, 0, 0), "ray": (0, 0, 0)}, "gains nothing"),
        (OPEN, 3, {"x": (2, 0, 0), "ray": (1, 1, 0)}, "upper bound"),
    ],
)
def test_false_proofs(problem, iopt, vectors, fault):
    with pytest.raises(FalseProof, match=fault):
        check(problem, iopt, **vectors)
