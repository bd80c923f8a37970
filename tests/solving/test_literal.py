"""The search in doubles for the literal answer."""

import numpy as np
import pytest

import lpdeck
from lpdeck.solving import literal
from tests.models import FAST, INF


def least_deviations(seed, points=80, terms=21):
    """A polynomial through noisy readings, whose basis is nearly singular."""
    t = np.linspace(0, 1, points)
    readings = np.exp(t) + np.random.default_rng(seed).normal(0, 0.1, points)
    matrix = np.c_[np.vander(t, terms), np.eye(points), -np.eye(points)]
    counts = [terms, 2 * points]
    cost, lower = np.repeat([0, 1], counts), np.repeat([-INF, 0], counts)
    return lpdeck.Problem(cost, matrix, readings, readings, lower)


@pytest.mark.skipif(not FAST, reason="too slow in this build")
def test_a_small_model_gets_the_work_that_a_nearly_singular_basis_needs(monkeypatch):
    fits = list(map(least_deviations, range(8)))
    with_least_work = sum(lpdeck.solve(fit).objective for fit in fits)
    monkeypatch.setattr(literal, "LEAST_WORK", 0.0)
    assert with_least_work < 0.999 * sum(lpdeck.solve(fit).objective for fit in fits)
