"""Scaling brings the numbers near 1, and changes no bit of the problem that they stand for."""

import numpy as np
import pytest

from lpdeck import Problem
from tests.engine.uncompiled import matrix_of, model_of, new_meter, source
from tests.models import INF


def scale(problem, enabled=True):
    return source("engine.scaling").Scaling(model_of(problem), new_meter(), enabled)


def entries(model):
    return matrix_of(model)[:, : model.n]


def in_mixed_units(seed, m=12, n=20):
    """Entries of size 1 to 2, with each row and column then multiplied by 1e-4 to 1e4."""
    rng = np.random.default_rng(seed)
    rows, columns = 10 ** rng.uniform(-4, 4, m), 10 ** rng.uniform(-4, 4, n)
    matrix = rng.uniform(1, 2, (m, n)) * rng.choice([-1, 0, 1], (m, n)) * np.outer(rows, columns)
    cost, upper = 1e-6 * columns * rng.normal(size=n), 1e9 / columns
    return Problem(cost, matrix, -INF, 1e9 * rows, 0, upper, maximize=seed % 2 == 1, constant=3)


@pytest.mark.parametrize("seed", range(5))
def test_the_scaled_model_is_exactly_the_same_problem(seed):
    scaling = scale(in_mixed_units(seed))
    model, scaled, unit = scaling.model, scaling.scaled, np.array(scaling.unit)
    factors = [*scaling.row, *scaling.column, *unit, scaling.cost_unit]
    assert (np.frexp(factors)[0] == 0.5).all()
    assert (entries(scaled) == entries(model) * np.outer(scaling.row, scaling.column)).all()
    assert (scaled.lower * unit == model.lower).all() and (scaled.upper * unit == model.upper).all()
    # Any point has the same objective, and its rows' residuals differ by positive factors.
    z = np.random.default_rng(seed).normal(size=len(unit))
    assert scaled.sense * (z @ scaled.cost) == model.sense * (z * unit @ model.cost)
    assert scaled.offset == model.offset
    assert matrix_of(scaled) @ z * unit[model.n :] == pytest.approx(matrix_of(model) @ (z * unit))


@pytest.mark.parametrize("seed", range(5))
def test_the_units_of_rows_and_columns_are_evened_out(seed):
    sizes = abs(entries(scale(in_mixed_units(seed)).scaled))
    assert sizes[sizes > 0].min() > 1 / 16
    assert abs(np.log2(sizes.max(axis=0))).max() <= 0.5


@pytest.mark.parametrize("seed", range(3))
def test_noise_has_no_say_in_the_scaling_of_a_tidied_model(seed):
    rng = np.random.default_rng(seed)
    matrix = rng.uniform(1, 2, (12, 20)) * rng.choice([0, 1], (12, 20)) * 4.0 ** np.arange(20)
    noisy = Problem(np.ones(20), matrix + 1e-17)
    tidied = source("engine.tidy").tidied(model_of(noisy))
    scaling = source("engine.scaling").Scaling(tidied, new_meter(), True)
    clean = scale(Problem(np.ones(20), matrix))
    assert [*scaling.row, *scaling.column] == [*clean.row, *clean.column]
    assert list(scale(noisy).row) != list(clean.row)


def test_a_case_worked_by_hand():
    """Geometric scaling leaves ones. The rows then have the norm 2, which the columns make up."""
    scaling = scale(Problem(np.ones(4), np.outer([1, 1024], [1, 4, 64, 256])))
    assert list(scaling.row) == [2**-5, 2**-15]
    assert list(scaling.column) == [32, 8, 1 / 2, 1 / 8]


def test_a_matrix_near_one_is_shared_and_not_copied():
    scaling = scale(Problem([1, 2], [[4, -0.25], [1, 3]], 1, 5))
    assert scaling.scaled.value is scaling.model.value
    assert set(scaling.unit) == {scaling.cost_unit} == {1}


def test_scaling_can_be_turned_off():
    scaling = scale(in_mixed_units(0), enabled=False)
    assert set(scaling.unit) == set(scaling.row) == {scaling.cost_unit} == {1}


def test_empty_and_extreme_rows_and_columns_get_finite_factors():
    scaling = scale(Problem([1, 1, 1], [[1e-90, 0, 0], [0, 0, 0], [1, 1e90, 0]]))
    assert scaling.row[1] == scaling.column[2] == 1
    assert abs(np.log2([*scaling.row, *scaling.column])).max() <= 100


@pytest.mark.parametrize(
    ("cost", "unit"),
    [
        ([1, 30, 500], 1),
        ([2**-20] * 3, 2**-20),
        ([2**30] * 3, 2**20),
        ([1, 1, 1e-17], 1),
        ([1, 1e12, 1e12], 1),
        ([0, 0, 0], 1),
    ],
    ids=["usual", "small", "large", "noise", "penalties", "zero"],
)
def test_the_common_factor_of_the_costs(cost, unit):
    assert scale(Problem(cost, [[1, 1, 1]], 1)).cost_unit == unit


def test_the_common_factor_of_the_bounds():
    scaling = scale(Problem([1, 1], [[1, 1]], 2**-20, INF, 0, [2**-20, INF]))
    assert list(scaling.scaled.upper) == [1, INF, -1]
