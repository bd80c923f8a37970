import numpy as np
import pytest

from lpdeck import Problem
from lpdeck.proof.original_lp import OriginalLP
from lpdeck.proof.radii import Radii

SINGLE_THIRD = float(np.float32(1 / 3))


def radii_of(problem=None, digits=None, doubles_only=False, **details):
    return Radii(OriginalLP(problem or Problem([1], **details)), digits, doubles_only)


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        *((value, 0) for value in (0, 17000000001, 2.0**52 + 1, 1e30, 1e-9, 0.33333, 1.000000001)),
        *((value, 0) for value in (123456.78, -12345.6789, 2020.25**3, 9999999.99, 3 * 2.0**-20)),
        (0.333333333, 5e-10),
        (-666666.667, 5e-4),
        (428.571429, 5e-7),
        (1 / 3, 8 * 2.0**-54),
        (1 - 0.9999, 8 * 2.0**-53),  # it has the last bit of 0.9999
        (1e30 / 7, 8 * 2.0**44),
        (37 * 2.0**70, 8 * 2.0**23),  # few bits, but its decimal is another number
        (SINGLE_THIRD, 2.0**-25),
        (0.33333334, 2.0**-25),  # as a float32 prints
        (float(np.float32(1) - np.float32(0.99)), 2.0**-24),
        (1 - float(np.float32(0.1)), 2.0**-27),
    ],
)
def test_a_radius_follows_from_how_a_number_is_written(value, expected):
    assert radii_of().of(value) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(
    ("eps", "value", "expected"),
    [
        (1e-4, 0.33333, 5e-6),
        (1e-4, -12.6667, 5e-5),
        (1e-4, 0.333, 0),
        (1e-4, 0.0003, 1.5e-6),
        (1e-4, 0.0625, 0),
        (1e-3, 0.333, 5e-4),
        (1e-6, 0.33333, 0),
        (0.0, 0.33333, 0),
    ],
)
def test_a_deck_is_rounded_at_the_place_of_its_eps(eps, value, expected):
    assert radii_of(eps=eps).of(value) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("value", "expected"), [(0.5, 5e-4), (-123.4, 0.5), (1234567, 0)])
def test_digits_hold_for_every_number_that_is_not_whole(value, expected):
    assert radii_of(digits=3).of(value) == pytest.approx(expected, rel=1e-9, abs=0)


def test_the_rounding_of_doubles_explains_no_coarser_radius():
    radii = radii_of(doubles_only=True, eps=1e-4)
    assert all(0 < radii.of(value) < 1e-15 for value in (0.33333, SINGLE_THIRD, 1 / 3))


@pytest.mark.parametrize(
    ("row", "is_noise"),
    [
        ([5.55e-17, 1, 1], True),
        ([np.cos(np.pi / 2), 1, 1], True),
        ([1e-17, 1, 1], False),
        ([3.0**-34, 3.0**-22, 1], False),
    ],
)
def test_noise_has_its_own_size(row, is_noise):
    radius = radii_of(Problem([1, 1, 1], [row])).of_entry(row[0], 0, 0)
    assert (radius >= row[0]) == is_noise


def test_what_the_radii_can_do_to_rows_and_reduced_costs():
    problem = Problem([0.11111, 1], [[0.33333, 2], [1, 0.6667]], 0, [7.12345, 1000], eps=1e-4)
    radii, x, y = radii_of(problem), np.array([10.0, 1.9]), np.array([-2.0, 3.0])
    assert radii.of_rows(x, False) == pytest.approx([5e-5, 9.5e-5])
    assert radii.of_rows(x, True) == pytest.approx([5.5e-5, 9.5e-5])
    assert radii.of_columns(y, False) == pytest.approx([1e-5, 1.5e-4])
    assert radii.of_columns(y, True) == pytest.approx([1.5e-5, 1.5e-4])


@pytest.mark.parametrize(
    ("others", "eps", "value", "expected"),
    [
        ([0.14285714, 0.28571429], None, 1.216617, 5e-8),  # it lost a zero
        ([0.14285714, 0.28571429], None, 246.78648, 5e-6),
        ([0.14285714, 0.28571429], None, 1.25, 0),
        ([0.14285714, 1 / 7, 2 / 7], None, 1.216617, 0),  # the format is that of doubles
        ([0.5, 0.25], None, 246.78648, 0),
        ([0.9002, 0.8571], 1e-4, 0.944, 5e-5),
        ([0.9, 0.85], 1e-4, 0.944, 0),
    ],
)
def test_a_number_has_the_format_of_the_others(others, eps, value, expected):
    radii = radii_of(Problem([*others, value], eps=eps))
    assert radii.of(value) == pytest.approx(expected, rel=1e-9, abs=0)


@pytest.mark.parametrize(("neighbour", "expected"), [(2.0, 0.0), (12.3456789, 5e-8)])
def test_only_the_matrix_shows_the_format_of_a_coefficient(neighbour, expected):
    problem = Problem([1, 1], [[0.000204, neighbour]], 12.3456789, 12.3456789)
    radii = Radii(OriginalLP(problem, None), None, False)
    assert radii.of_entry(0.000204, 0, 0) == pytest.approx(expected, abs=1e-20)
