"""Each problem that a MAIN passes to LPCORE, kept as a numbered deck."""

import os
import re
from contextlib import suppress
from typing import TextIO

import numpy as np

from lpdeck.errors import ConversionError
from lpdeck.formats.deck.punch import field_text, punch_deck
from lpdeck.problem import Problem
from lpdeck.text.atomic import atomic_output


class DeckFolder:
    """The numbers go on from the highest in the folder, and no file is replaced."""

    def __init__(self, folder: str) -> None:
        os.makedirs(folder, exist_ok=True)
        self.folder = folder
        names = (re.fullmatch(r"lpcore-([0-9]+)\.dat", name) for name in os.listdir(folder))
        self.number = max((int(name[1]) for name in names if name), default=0)

    def save(self, problem: Problem) -> None:
        path = self._reserve()
        try:
            with atomic_output(path) as out:
                if not _punched(problem, out):
                    _write_free_fields(problem, out)
        except BaseException:
            os.unlink(path)
            raise

    def _reserve(self) -> str:
        """Other programs may be saving here too."""
        while True:
            self.number += 1
            path = os.path.join(self.folder, f"lpcore-{self.number:06}.dat")
            with suppress(FileExistsError), open(path, "x"):
                return path


def _punched(problem: Problem, out: TextIO) -> bool:
    """In the report's columns, if all fits. `punch_deck` is slow to refuse many long numbers."""
    sample = problem.matrix.value[:20].tolist() + problem.cost[:20].tolist()
    if all(field_text(value, 10, 5) for value in sample):
        with suppress(ConversionError):
            punch_deck(problem, out)
            return True
    return False


def _write_free_fields(problem: Problem, out: TextIO) -> None:
    """For numbers too long for the report's columns. Unlike MPS, this keeps EPS as well."""

    def card(*values: float | None) -> None:
        out.write(", ".join(map(str, values)) + "\n")

    (m, n), (start, index, value) = problem.shape, problem.matrix
    card(m, n, problem.eps)
    for c, low, up in zip(problem.cost, problem.column_lower, problem.column_upper, strict=True):
        card(*((1, c, low, up) if up < np.inf else (2 if low == 0 else 3, c, 0.0, 0.0)))
    for low, beta in zip(problem.row_lower, problem.row_upper, strict=True):
        card(0 if low == beta else 2, beta)
    for j in range(n):
        column = np.zeros(m)
        column[index[start[j] : start[j + 1]]] = value[start[j] : start[j + 1]]
        card(*column.tolist())
