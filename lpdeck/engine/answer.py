"""An unverified answer, as it passes from a method through unscaling and postsolve."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, STOPPED, Basis
from lpdeck.tolerances import INFINITY

if TYPE_CHECKING:
    from lpdeck.engine.model import Model
    from lpdeck.problem import FloatArray


class Answer:
    """In the terms of `model`. `y` holds the duals or, if infeasible, the Farkas vector.

    `status` has a code for every variable, slacks included; at first, that of the slack basis.
    """

    def __init__(self, model: Model) -> None:
        self.model = model
        arena, m, n = self.model.arena, self.model.m, self.model.n
        self.iopt = STOPPED
        self.x = arena.floats(n)
        self.y = arena.floats(m)
        self.ray = arena.floats(n)
        self.status = arena.integers(n + m)
        for j in range(n):
            self.status[j] = AT_LOWER

    def point(self) -> FloatArray:
        """x, moved into its bounds."""
        model = self.model
        inside = model.arena.floats(model.n)
        for j in range(model.n):
            inside[j] = min(max(self.x[j], model.lower[j]), model.upper[j]) + 0.0
        return model.arena.export_floats(inside, 0, model.n)

    def unclipped_point(self) -> FloatArray:
        return self.model.arena.export_floats(self.x, 0, self.model.n)

    def multipliers(self, sense: float) -> FloatArray:
        """`sense` times y, without the entries whose sign points at a missing row bound."""
        model = self.model
        signed = model.arena.floats(model.m)
        for i in range(model.m):
            bound = model.upper[model.n + i] if self.y[i] > 0.0 else model.lower[model.n + i]
            if abs(bound) < INFINITY:
                signed[i] = sense * self.y[i] + 0.0
        return model.arena.export_floats(signed, 0, model.m)

    def direction(self) -> FloatArray:
        """The ray, without the entries that run into a bound."""
        model = self.model
        for j in range(model.n):
            if abs(model.upper[j] if self.ray[j] > 0.0 else model.lower[j]) < INFINITY:
                self.ray[j] = 0.0
        return model.arena.export_floats(self.ray, 0, model.n)

    def basis(self) -> Basis:
        model = self.model
        codes = model.arena.integers(model.n + model.m)
        for j in range(model.n + model.m):
            code = self.status[j]
            if code != BASIC:
                if model.lower[j] == -INFINITY:
                    code = AT_ZERO if model.upper[j] == INFINITY else AT_UPPER
                elif model.upper[j] == INFINITY or code != AT_UPPER:
                    code = AT_LOWER
            codes[j] = code if j < model.n else mirrored(code)
        arena = model.arena
        return Basis(
            arena.export_ints(codes, 0, model.n), arena.export_ints(codes, model.n, model.m)
        )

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
