"""Seeded problems on which floating point goes wrong. Each maker takes a generator and a size.

Those in LITERAL are to be taken as written. Those in ROUNDED give a problem and the one that was
meant, in whole numbers, with the factor between their optima.
"""

import numpy as np

from lpdeck import Problem
from tests.formats.models import dense
from tests.models import INF, random_case


def typed(values, digits):
    return np.array([float(f"{v:.{digits}g}") for v in np.ravel(values)]).reshape(np.shape(values))


def _sparse(rng, size, largest=9):
    m, n = rng.integers(max(2, size // 2), size + 1, 2)
    return (
        rng.integers(-largest, largest + 1, (m, n)) * (rng.random((m, n)) < min(0.5, 7 / n)) * 1.0
    )


def _near_a_point(rng, cost, matrix):
    """Rows through or near a whole point; now and then one is far off it."""
    m, n = matrix.shape
    activity = typed(matrix @ rng.integers(0, 4, n), 15)
    kind, room = rng.integers(0, 4, m), rng.integers(0, 3, m)
    activity += (rng.random(m) < 0.3 / m) * typed(10 * np.abs(matrix).max(), 1)
    lower = np.where(kind < 2, -INF, activity - room * (kind == 2))
    upper = np.where(kind == 2, INF, activity + room * (kind < 2))
    return Problem(
        cost, matrix, typed(lower, 15), typed(upper, 15), 0, rng.choice([INF, 7, 1e5], n)
    )


def penalties(rng, size):
    """Whole numbers, a few of them a million to a billion times the others."""
    matrix, big = _sparse(rng, size), 10.0 ** rng.integers(6, 10)
    matrix *= np.where(rng.random(matrix.shape) < 0.15, big, 1)
    cost = rng.integers(-9, 10, matrix.shape[1]) * rng.choice([1, 1, 1, 1, big], matrix.shape[1])
    return _near_a_point(rng, cost, matrix)


def scattered_millions(rng, size):
    """Two decimals each, and some of them millions."""
    matrix = _sparse(rng, size, 300) / 100
    matrix = typed(matrix * np.where(rng.random(matrix.shape) < 0.1, 1e6, 1), 3)
    return _near_a_point(rng, np.round(rng.normal(size=matrix.shape[1]), 2), matrix)


def odd_units(rng, size):
    """Each number has a unit of its own."""
    matrix = _sparse(rng, size)
    matrix = typed(matrix * 10.0 ** rng.integers(-5, 5, matrix.shape), 1)
    n = matrix.shape[1]
    return _near_a_point(rng, typed(rng.normal(size=n) * 10.0 ** rng.integers(-4, 4, n), 2), matrix)


def trend(rng, size):
    """The polynomial in a date that has the least total distance from some readings."""
    first, degree = [(1990, 4), (40000, 3), (1.6e9, 1), (1.6e12, 1), (50, 6)][rng.integers(5)]
    dates = first + np.cumsum(rng.integers(1, 4, size))
    powers = dates[:, None] ** np.arange(rng.integers(1, degree + 1) + 1)
    matrix, k = np.hstack([powers, np.eye(size), -np.eye(size)]), powers.shape[1]
    readings = rng.integers(0, 90, size)
    cost, lower = np.repeat([0, 1], [k, 2 * size]), np.repeat([-INF, 0], [k, 2 * size])
    return Problem(cost, matrix, readings, readings, lower)


def almost_parallel(rng, size):
    """Rows of eleven digits that differ in the last."""
    n = min(size, 5)
    matrix = rng.integers(1e10, 9e10, n) + rng.integers(-2, 3, (n + 1, n))
    activity = matrix @ rng.integers(-3, 4, n)
    slack = rng.integers(0, 3, (2, n + 1)) * (rng.random(n + 1) < 0.6)
    return Problem(rng.integers(-5, 6, n), matrix, activity - slack[0], activity + slack[1], -INF)


def interest(rng, size):
    """A stock that multiplies from year to year, and is spent at a discount."""
    years, growth = min(4 * size, 120), rng.choice([0.2, 0.6, 1.7, 4.0])
    matrix = np.hstack([np.eye(years) - growth * np.eye(years, k=-1), np.eye(years)])
    worth = typed(rng.uniform(1, 2, years) / growth ** np.arange(years), rng.choice([4, 17]))
    start = 50 * np.eye(years)[0]
    return Problem(np.r_[np.zeros(years), worth], matrix, start, start, maximize=True)


def slow_leak(rng, size):
    """Only a trace of one variable, in a cycle of rows, stops it."""
    n = max(3, size // 2)
    cycle = np.eye(n) - np.roll(np.eye(n), 1, axis=1)
    trace = rng.integers(1, 10) * 10.0 ** -rng.integers(8, 15) * np.eye(n)[0]
    matrix = np.block([[cycle, typed(trace, 1)[:, None]], [-np.eye(n)[:1], np.ones((1, 1))]])
    return Problem(np.eye(n + 1)[n], matrix, -INF, np.r_[rng.integers(0, 3, n), 0], maximize=True)


LITERAL = (penalties, scattered_millions, odd_units, trend, almost_parallel, interest, slow_leak)


def _chain(rng, size):
    """Whole balance rows of a decision process, which add up to nothing, and their divisor."""
    parts = rng.choice([3, 6, 7, 11, 13])
    odds = rng.dirichlet(np.full(size, rng.choice([0.1, 1.0])), 2 * size)
    balance = parts * np.tile(np.eye(size), 2) - rng.multinomial(parts, odds).T
    return balance, parts, rng.integers(-30, 30, 2 * size), 10.0 ** rng.choice([0, 0, 2, 5])


def dependent_rows(rng, size):
    balance, parts, cost, total = _chain(rng, size)
    sides = np.eye(size + 1)[size]
    meant = Problem(cost, np.vstack([balance, np.ones(2 * size)]), sides, sides)
    matrix = np.vstack([typed(balance / parts, rng.integers(9, 18)), np.ones(2 * size)])
    return Problem(cost, matrix, total * sides, total * sides), meant, total


def dependent_columns(rng, size):
    """The dual of the last: its variables are free, and may all move together."""
    problem, meant, _ = dependent_rows(rng, size)
    duals = (
        Problem(p.row_lower, dense(p).T, -INF, p.cost, -INF, maximize=True)
        for p in (problem, meant)
    )
    return (*duals, problem.row_lower[-1])


def computed_balance(rng, size):
    """A transport problem whose supplies and demands add up alike, but for rounding."""
    k, unit = max(2, size // 3), 10.0 ** rng.integers(-1, 12) / 7
    flows = rng.integers(1, 50, (k, k))
    matrix = np.vstack([np.kron(np.eye(k), np.ones(k)), np.kron(np.ones(k), np.eye(k))])
    cost, whole, sums = (
        rng.integers(1, 20, k * k),
        matrix @ flows.ravel(),
        matrix @ (flows.ravel() * unit),
    )
    return Problem(cost, matrix, sums, sums), Problem(cost, matrix, whole, whole), unit


def noisy_zeros(rng, size):
    """What a cancellation leaves, in place of some of the zeros."""
    meant = random_case(rng.integers(1000), "plain", rng.integers(1, 4), size).problem

    def noisy(values):
        noise = rng.integers(-3, 4, values.shape) * 2.0**-54 * (rng.random(values.shape) < 0.3)
        return values + noise * values.any()

    sides = meant.row_lower, meant.row_upper, meant.column_lower, meant.column_upper
    details = {"maximize": meant.maximize, "constant": meant.constant}
    return Problem(noisy(meant.cost), noisy(dense(meant)), *sides, **details), meant, 1.0


ROUNDED = (dependent_rows, dependent_columns, computed_balance, noisy_zeros)
