"""Exact solutions of sparse integer equations, by p-adic lifting (Dixon, 1982).

The matrix is factorised once, modulo a prime p, where nothing grows and no pivot is too small.
Each pass then gives one more digit of the solution in base p:

    digit = B^-1 residual (mod p),   residual = (residual - B digit) / p.

A whole solution ends with a residual of zero, which proves it. Otherwise the digits reveal its
denominator, and the right-hand side times that has a whole solution.
"""

from collections.abc import Callable, Iterable, Sequence
from heapq import heapify, heappop, heappush
from operator import mul
from random import Random
from typing import NamedTuple

Spend = Callable[[float], None]  # hears of work, counted in products of numbers below PRIME

# The first prime after 77 digits of pi. One with a pattern, such as 2^255 - 19, would give large
# quotients to fractions whose denominator is a power of two, and so show false denominators.
PRIME = 31415926535897932384626433832795028841971693993751058209749445923078164062963
PROBES = 4  # random sums of the solution; each may lose a factor of the denominator by chance
SURPRISE = 1 << 48  # no chance gives a continued fraction a quotient this large


class Line(NamedTuple):
    """A sparse row or column."""

    places: Sequence[int]
    values: Sequence[int]

    def dot(self, vector: Sequence[int]) -> int:
        return sum(map(mul, self.values, map(vector.__getitem__, self.places)))


def transposed(lines: Iterable[Line], count: int) -> list[Line]:
    places: list[list[int]] = [[] for _ in range(count)]
    values: list[list[int]] = [[] for _ in range(count)]
    for number, line in enumerate(lines):
        for place, value in zip(*line, strict=True):
            places[place].append(number)
            values[place].append(value)
    return list(map(Line, places, values))


class Factors:
    """B = L U modulo PRIME, by Markowitz's rule. `pivots` has a row and column for each rank."""

    def __init__(self, columns: Sequence[Line], height: int, spend: Spend) -> None:
        self.spend = spend
        self.columns, self.rows = columns, transposed(columns, height)
        self.pivots: list[tuple[int, int, int]] = []  # with the pivot's reciprocal
        self.lower = [Line((), ())] * len(columns)  # by column
        self.upper = [Line((), ())] * height  # by row, and divided by the pivot
        self.denominator = 1  # of the solutions so far; a good guess saves most of the lifting
        self._eliminate()
        self.size = sum(len(line.places) + 3 for line in (*columns, *self.lower, *self.upper))

    def _eliminate(self) -> None:
        # Entries are reduced only when they are needed.
        rows = [dict(zip(*row, strict=True)) for row in self.rows]
        columns = [set(column.places) for column in self.columns]
        by_row = [(len(row), i) for i, row in enumerate(rows)]
        by_column = [(len(column), j) for j, column in enumerate(columns)]
        heapify(by_row)
        heapify(by_column)
        while (j := _shortest(by_column, columns)) >= 0:
            i = min(columns[j], key=lambda i: len(rows[i]))
            if len(columns[j]) > 1:
                short = _shortest(by_row, rows)
                other = min(rows[short], key=lambda j: len(columns[j]))
                fill = (len(rows[short]) - 1) * (len(columns[other]) - 1)
                if fill < (len(rows[i]) - 1) * (len(columns[j]) - 1):
                    i, j = short, other
            pivot = rows[i].pop(j) % PRIME
            columns[j].remove(i)
            changed_rows, changed_columns = [i], [j]
            if pivot:
                changed_rows, changed_columns = list(columns[j]), list(rows[i])
                reciprocal = pow(pivot if 2 * pivot < PRIME else pivot - PRIME, -1, PRIME)
                row = [value * reciprocal % PRIME for value in rows[i].values()]
                column = [rows[below].pop(j) % PRIME for below in changed_rows]
                self.pivots.append((i, j, reciprocal))
                self.upper[i] = Line(changed_columns, row)
                self.lower[j] = Line(changed_rows, column)
                for below, factor in zip(changed_rows, column, strict=True):
                    entries = rows[below]
                    for right, value in zip(changed_columns, row, strict=True):
                        entries[right] = entries.get(right, 0) - factor * value
                for right in changed_columns:
                    columns[right].remove(i)
                    columns[right].update(changed_rows)
                rows[i], columns[j] = {}, set()
                self.spend(40.0 + (len(row) + 4) * (len(column) + 4))
            for below in changed_rows:
                heappush(by_row, (len(rows[below]), below))
            for right in changed_columns:
                heappush(by_column, (len(columns[right]), right))

    def solve(self, right_side: Sequence[int], transpose: bool = False) -> tuple[list[int], int]:
        """The numerators and the positive denominator of x in B x = b, or in x B = b."""
        size = len(self.columns)
        if not any(right_side):
            return [0] * size, 1
        if transpose:
            lines, before, after = self.columns, transposed(self.upper, size), self.lower
            order = [(j, i, reciprocal) for i, j, reciprocal in self.pivots]
        else:
            lines, before, after = self.rows, transposed(self.lower, size), self.upper
            order = self.pivots

        def digit_of(residual: list[int]) -> list[int]:
            # L holds the pivots, so they divide in the first sweep of B and in the last of B'.
            half, digit = [0] * size, [0] * size
            for source, target, reciprocal in order:
                value = residual[source] - before[source].dot(half)
                half[target] = (value if transpose else value % PRIME * reciprocal) % PRIME
            for source, target, reciprocal in reversed(order):
                value = half[target] - after[source].dot(digit)
                value = (value * reciprocal if transpose else value) % PRIME
                digit[target] = value if 2 * value < PRIME else value - PRIME
            return digit

        chance = Random(size)
        while True:
            residual = [value * self.denominator for value in right_side]
            weights = [[chance.getrandbits(20) for _ in lines] for _ in range(PROBES)]
            digits: list[list[int]] = []
            factor, due = 0, 1 + self.denominator.bit_length() // PRIME.bit_length()
            while any(residual) and not factor:
                if len(digits) >= due:
                    due += 1 + due // 3
                    factor = self._missing_factor(digits, weights)
                    continue
                digits.append(digit := digit_of(residual))
                residual = [
                    (value - line.dot(digit)) // PRIME
                    for value, line in zip(residual, lines, strict=True)
                ]
                self.spend(self.size)
            if not factor:
                return list(map(self._number, zip(*digits, strict=True))), self.denominator
            self.denominator *= factor

    def _missing_factor(self, digits: list[list[int]], weights: list[list[int]]) -> int:
        """Of the denominator, or 0 if these digits do not show it yet."""
        modulus, factor = PRIME ** len(digits), 1
        for probe in weights:
            value = self._number([sum(map(mul, probe, digit)) for digit in digits])
            # Euclid's algorithm keeps value * cofactor = remainder (mod modulus).
            last, remainder, last_cofactor, cofactor = modulus, value * factor % modulus, 0, 1
            steps = 0
            while remainder:
                quotient, rest = divmod(last, remainder)
                if quotient > SURPRISE:
                    break
                last, remainder = remainder, rest
                last_cofactor, cofactor = cofactor, last_cofactor - quotient * cofactor
                if (steps := steps + 1) % 128 == 0:
                    self.spend(128.0 * (2 + 0.3 * len(digits)))
            if abs(cofactor) * SURPRISE > modulus:
                return 0
            factor *= abs(cofactor)
        return factor

    def _number(self, digits: Sequence[int]) -> int:
        total = 0
        for digit in reversed(digits):
            total = total * PRIME + digit
        self.spend(0.2 * len(digits) ** 2)
        return total


def _shortest(heap: list[tuple[int, int]], lines: Sequence[dict[int, int] | set[int]]) -> int:
    """The shortest line that is not empty, or -1. Lengths in the heap may be out of date."""
    while heap:
        length, number = heap[0]
        if length and length == len(lines[number]):
            return number
        heappop(heap)
    return -1
