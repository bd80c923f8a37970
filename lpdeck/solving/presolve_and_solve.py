"""The quick way to an answer, as yet unverified: presolve, choose a method, solve and undo."""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.simplex import Simplex
from lpdeck.presolve.dualising import Dualised, dual_rows, is_covering_or_packing, is_tall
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
        presolve = presolve and self.meter.watch.on_step is None
        reduction = None
        if presolve and not _is_large_and_dense(model):
            reduction = Presolver(model, self.meter).run()
        reduced = model if reduction is None else reduction.model
        if presolve and self.method == "auto" and is_tall(reduced):
            start = self._start_from_the_dual(reduced, optimality, feasibility)
            simplex = Simplex(reduced, self.meter, True, start)
            simplex.set_tolerances(feasibility, optimality)
            answer = simplex.resume(False)
        else:
            answer = self._solve(reduced, feasibility, optimality, primal=False)
        return answer if reduction is None else reduction.postsolve(answer)

    def _start_from_the_dual(self, model: Model, feasibility: float, optimality: float) -> Answer:
        """Only the basis is taken over, so that every verdict is reached on the model itself."""
        dual, reduction = Dualised(model), None
        if dual_rows(model) < 0.9 * model.n:
            reduction = Presolver(dual.model, self.meter).run()
        reduced = dual.model if reduction is None else reduction.model
        answer = self._solve(reduced, feasibility, optimality, primal=is_covering_or_packing(model))
        return dual.complementary_basis(
            answer if reduction is None else reduction.postsolve(answer)
        )

    def _solve(self, model: Model, feasibility: float, optimality: float, primal: bool) -> Answer:
        """From the slack basis. `primal` settles the choice of `auto`."""
        plain = self.meter.watch.on_step is not None
        simplex = Simplex(model, self.meter, not plain, None)
        simplex.set_tolerances(feasibility, optimality)
        if self.method == "auto":
            self.method = "primal" if primal or simplex.suits_primal() else "dual"
            if not plain:
                simplex.allow_crash()
        return simplex.solve(self.method == "primal")


def _is_large_and_dense(model: Model) -> bool:
    """Such a model has little to lose to presolve, which would copy it twice."""
    return model.nonzeros() > max(1_000_000, 50 * (model.m + model.n))
