"""Seeded models as people compute them, in which some rows or columns are meant to be dependent.

Each maker gives the model in doubles. `FORMS` writes it again as a file or a deck would hold it.
"""

import numpy as np

from lpdeck import Problem
from tests.formats.models import dense
from tests.hard import typed
from tests.models import INF


def pipelines(rng, nodes=9):
    """Each pipe splits what it takes among three nodes, so the balances add up to nothing."""
    matrix = np.zeros((nodes, 4 * nodes))
    for j in range(4 * nodes):
        ends = rng.choice(np.delete(np.arange(nodes), j % nodes), 3, replace=False)
        matrix[j % nodes, j], matrix[ends, j] = 1, -rng.dirichlet(np.full(3, 2))
    supply = matrix @ rng.uniform(0, 5, 4 * nodes)
    return Problem(rng.integers(1, 20, 4 * nodes), matrix, supply, supply, 0, 50)


def closed_economy(rng, sectors=7):
    """All output is used as input. The most that the capacities allow is not zero."""
    inputs = rng.dirichlet(np.full(sectors, 2), sectors).T
    capacity = rng.integers(50, 500, sectors)
    return Problem(np.ones(sectors), np.eye(sectors) - inputs, 0, 0, 0, capacity, maximize=True)


def survey_table(rng, side=3):
    """A table with three given margins, each of which sums to 1."""
    cells = np.indices((side,) * 3).reshape(3, -1)
    matrix = np.vstack([axis == np.arange(side)[:, None] for axis in cells]) * 1.0
    margins = rng.dirichlet(np.full(side, 3), 3).ravel()
    return Problem(rng.integers(1, 30, side**3), matrix, margins, margins)


def mixture_fit(rng, readings=25, parts=4):
    """The least absolute deviations, with a constant beside shares that sum to 1."""
    shares = rng.dirichlet(np.ones(parts), readings)
    values = shares @ rng.uniform(1, 9, parts) + rng.normal(0, 0.5, readings)
    matrix = np.c_[np.ones(readings), shares, np.eye(readings), -np.eye(readings)]
    counts = [parts + 1, 2 * readings]
    return Problem(np.repeat([0, 1], counts), matrix, values, values, np.repeat([-INF, 0], counts))


def hedge(rng, states=12, assets=4):
    """The cheapest cover of a claim. One asset is a fund of the others, and fairly priced."""
    payoffs = rng.uniform(0.2, 2, (states, assets))
    payoffs = np.c_[payoffs, payoffs @ rng.dirichlet(np.ones(assets))]
    prices = rng.dirichlet(np.full(states, 3)) @ payoffs
    return Problem(prices, payoffs, rng.uniform(0, 3, states), INF, -INF)


def truss(rng, joints=6):
    """The lightest bars for loads that balance. With no supports, three rows are redundant."""
    places, (first, second) = rng.uniform(0, 10, (joints, 2)), np.triu_indices(joints, 1)
    spans = places[first] - places[second]
    lengths, bars = np.hypot(*spans.T), np.arange(len(first))
    forces = np.zeros((joints, 2, len(bars)))
    forces[first, :, bars], forces[second, :, bars] = (
        s * spans / lengths[:, None] for s in (1, -1)
    )
    matrix = forces.reshape(2 * joints, -1)
    loads = matrix @ rng.normal(size=len(bars))
    return Problem(np.tile(lengths, 2), np.c_[matrix, -matrix], loads, loads)


def factor_model(rng, rows=8, factors=3):
    """Eight exposures that three factors explain."""
    matrix = rng.normal(size=(rows, factors)) @ rng.normal(size=(factors, 20)) / 2
    target = matrix @ rng.uniform(0, 1, 20)
    return Problem(rng.normal(size=20), matrix, target, target, 0, 1)


OPTIMAL = (pipelines, closed_economy, survey_table, mixture_fit, hedge, truss, factor_model)


def leaking_pipelines(rng):
    """Infeasible: the supplies do not add up, and no flow is large enough to hide that."""
    model = pipelines(rng)
    supply = model.row_lower + np.eye(model.shape[0])[0]
    return Problem(model.cost, dense(model), supply, supply, rng.choice([0, -INF]))


def cheap_fund(rng):
    """Unbounded: the fund costs less than its parts."""
    model = hedge(rng)
    return model.replace(cost={4: model.cost[4] - 0.05})


def growing_economy(rng):
    """Unbounded: nothing limits the output."""
    return closed_economy(rng).replace(column_upper=INF)


VERDICTS = dict.fromkeys(OPTIMAL, 1) | {leaking_pipelines: 2, cheap_fund: 3, growing_economy: 3}


def rewritten(model, write, **details):
    sides = model.row_lower, model.row_upper, model.column_lower, model.column_upper
    numbers = map(write, (model.cost, dense(model), *sides))
    return Problem(*numbers, maximize=model.maximize, **details)


# For each form: how it is written, the settings that go with it, and the error left in the optimum.
FORMS = {
    "doubles": (lambda model: model, {}, 1e-9),
    "float32": (lambda model: rewritten(model, np.float32), {}, 5e-5),
    "ten digits": (lambda model: rewritten(model, lambda v: typed(v, 10)), {}, 1e-7),
    "six digits": (lambda model: rewritten(model, lambda v: typed(v, 6)), {"digits": 6}, 1e-3),
    "deck": (lambda model: rewritten(model, lambda v: v.round(5), eps=1e-4), {}, 2e-3),
}
