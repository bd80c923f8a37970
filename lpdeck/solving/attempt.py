"""The quick way to an answer, as yet unverified: presolve, choose a method, solve and undo."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.simplex import Simplex
from lpdeck.presolve.presolver import Presolver

if TYPE_CHECKING:
    from lpdeck.engine.answer import Answer
    from lpdeck.engine.meter import Meter
    from lpdeck.engine.model import Model


class Attempt:
    """`method` is "auto" until one is chosen, and then names the method at work."""

    __slots__ = ("meter", "method")

    def __init__(self, method: str, meter: Meter) -> None:
        self.method = method
        self.meter = meter

    def run(self, model: Model, presolve: bool, feasibility: float, optimality: float) -> Answer:
        """An answer in the terms of `model`, with a basis of it, whatever the verdict."""
        # A trace must show the user's own model and numbers.
        plain = self.meter.watch.on_step is not None
        reduction = None
        if presolve and not plain and not _is_large_and_dense(model):
            reduction = Presolver(model, self.meter).run()
        reduced = model if reduction is None else reduction.model
        simplex = Simplex(reduced, self.meter, not plain, None)
        simplex.set_tolerances(feasibility, optimality)
        if self.method == "auto":
            self.method = "primal" if simplex.suits_primal() else "dual"
            if not plain:
                simplex.allow_crash()
        answer = simplex.solve(self.method == "primal")
        return answer if reduction is None else reduction.restore(answer)


def _is_large_and_dense(model: Model) -> bool:
    """Such a model has little to lose to presolve, which would copy it twice."""
    return model.nonzeros() > max(1_000_000, 50 * (model.m + model.n))
