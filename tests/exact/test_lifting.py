from random import Random

import pytest

from lpdeck.exact.lifting import PRIME, Factors, Line


def factors_of(rows):
    columns = [
        Line([i for i, a in enumerate(column) if a], [a for a in column if a])
        for column in zip(*rows, strict=True)
    ]
    return Factors(columns, len(rows), lambda work: None)


@pytest.mark.parametrize("seed", range(20))
def test_solutions_satisfy_their_equations(seed):
    chance = Random(seed)
    n, size = chance.randint(1, 25), 10 ** chance.choice([1, 17, 90])
    rows = [
        [chance.randint(-size, size) * (chance.random() < 0.3) for _ in range(n)] for _ in range(n)
    ]
    for k in range(n):
        rows[k][k] = n * size + 1
    chance.shuffle(rows)
    factors, b = factors_of(rows), [chance.randint(-(10**30), 10**30) for _ in range(n)]
    for transpose, lines in ((False, rows), (True, list(zip(*rows, strict=True)))):
        x, denominator = factors.solve(b, transpose)
        assert denominator > 0
        sums = [sum(a * v for a, v in zip(line, x, strict=True)) for line in lines]
        assert sums == [denominator * value for value in b]


@pytest.mark.parametrize(
    ("rows", "rank"),
    [
        ([[1, 2], [2, 4]], 1),
        ([[1, 2, 3], [4, 5, 6], [7, 8, 9]], 2),
        ([[0, 1], [0, 5], [0, 0]], 1),
        ([[1, 10**40], [1, 10**40 + 1]], 2),
    ],
)
def test_the_rank(rows, rank):
    assert len(factors_of(rows).pivots) == rank


@pytest.mark.parametrize("power", [300, 1074, 2100])
def test_a_power_of_two_is_found_as_the_denominator(power):
    factors = factors_of([[2**power]])
    assert factors.solve([3]) == ([3], 2**power)


def test_the_modulus_is_prime():
    assert all(pow(base, PRIME - 1, PRIME) == 1 for base in range(2, 20))
