"""Multiplying out the etas of a network changes no pivot and no bit."""

import numpy as np
import pytest

import lpdeck
from lpdeck.engine.meter import Meter
from lpdeck.engine.model import model_of
from lpdeck.engine.report1976.rule import ReportRule
from lpdeck.engine.watch import Watch
from lpdeck.memory.native import Arena
from tests.models import FAST, INF


def network(seed, cost_unit, other_end):
    rng = np.random.default_rng(seed)
    m, n = 12, 60
    matrix = np.zeros((m, n))
    matrix[rng.integers(m, size=n), range(n)] = other_end
    matrix[rng.integers(m, size=n), range(n)] = 1
    flow = matrix @ rng.integers(0, 2, n) * 0.7
    cost = cost_unit * rng.integers(1, 30, n)
    return cost, matrix, flow, rng.choice([1, INF], n)


def walk(cost, matrix, flow, upper):
    steps = []
    model = model_of(lpdeck.Problem(cost, matrix, flow, flow, 0, upper), Arena())
    rule = ReportRule(model, Meter(Watch(on_step=steps.append), None), 1e-4)
    answer = rule.run()
    return rule.explicit, steps, answer


@pytest.mark.parametrize(
    ("cost_unit", "other_end", "exact", "exact_costs"),
    [
        (1, -1, True, True),
        (0.01, -1, True, False),
        (3e13 + 1, -1, False, True),
        (1, 1, False, True),
    ],
    ids=["whole", "cents", "huge", "odd-cycles"],
)
def test_the_steps_are_those_of_the_etas(cost_unit, other_end, exact, exact_costs):
    ends_exact = []
    for seed in range(10 if FAST else 3):
        cost, matrix, flow, upper = network(seed, cost_unit, other_end)
        # A fixed column never enters, but an entry other than 1 in it leaves all to the etas.
        outcomes = [
            walk(np.r_[cost, 0], np.c_[matrix, np.full(12, entry)], flow, np.r_[upper, 0])
            for entry in (1, 3)
        ]
        (explicit, steps, answer), (unused, eta_steps, eta_answer) = outcomes
        assert (unused.exact, explicit.exact_costs) == (False, exact_costs)
        assert len(steps) > 10
        assert steps == eta_steps
        assert np.array_equal(np.concatenate(answer.basis()), np.concatenate(eta_answer.basis()))
        assert answer.point().tolist() == eta_answer.point().tolist()
        ends_exact.append(explicit.exact)
    assert all(ends_exact) == exact
