"""An unverified answer, as it passes from a method through unscaling and postsolve."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, STOPPED, Basis
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.engine.model import Model
    from lpdeck.engine.report1976.rule import ReportRule
    from lpdeck.engine.simplex import Simplex
    from lpdeck.memory.native import Ints
    from lpdeck.problem import FloatArray


class Answer:
    """In the terms of `model`. `y` holds the duals or, if infeasible, the Farkas vector.

    `status` has a code for every variable, slacks included; at first, that of the slack basis.
    `source` is the method that stopped at this basis, unless a postsolve came between.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        arena, m, n = self.model.arena, self.model.m, self.model.n
        self.iopt = STOPPED
        self.source: Simplex | ReportRule | None = None
        self.x = arena.floats(n)
        self.y = arena.floats(m)
        self.ray = arena.floats(n)
        self.status = arena.integers(n + m)
        for j in range(n):
            self.status[j] = AT_LOWER

    def point(self) -> FloatArray:
        return self.model.arena.export_floats(self.x, 0, self.model.n)

    def largest_value(self) -> float:
        """The size of the largest entry of x."""
        largest = 0.0
        for j in range(self.model.n):
            largest = max(largest, abs(self.x[j]))
        return largest

    def codes(self) -> Ints:
        """Those of a `Basis`, for the columns and then the rows."""
        model = self.model
        codes = model.arena.integers(model.n + model.m)
        for j in range(model.n + model.m):
            code = self.status[j]
            if code != BASIC and not (code == AT_ZERO and model.lower[j] < 0.0 < model.upper[j]):
                if model.lower[j] == -INFINITY:
                    code = AT_ZERO if model.upper[j] == INFINITY else AT_UPPER
                elif model.upper[j] == INFINITY or code != AT_UPPER:
                    code = AT_LOWER
            codes[j] = code if j < model.n else mirrored(code)
        return codes

    def basis(self) -> Basis:
        arena, codes, n = self.model.arena, self.codes(), self.model.n
        return Basis(arena.export_ints(codes, 0, n), arena.export_ints(codes, n, self.model.m))

    def start_from(self, basis: Basis) -> None:
        model = self.model
        codes = model.arena.view_ints(np.concatenate(basis).astype(np.int32))
        for j in range(model.n + model.m):
            self.status[j] = codes[j] if j < model.n else mirrored(codes[j])


def mirrored(code: int) -> int:
    """The code of a variable's negative. A slack is the negative of its row's activity."""
    if code == AT_LOWER:
        return AT_UPPER
    return AT_LOWER if code == AT_UPPER else code
