"""A problem with noise in it gets the answer of the problem without, if that fits it too."""

from __future__ import annotations

from typing import TYPE_CHECKING

import numpy as np

from lpdeck.errors import Note
from lpdeck.problem import SparseColumns, altered
from lpdeck.proof.noise import Noise
from lpdeck.proof.verify import Verifier
from lpdeck.solving.prover import Prover
from lpdeck.solving.refinement import Refiner
from lpdeck.solving.solver import Search
from lpdeck.tolerances import NOISE_SIZE, ROUNDED_SHARE

if TYPE_CHECKING:
    from collections.abc import Callable

    from lpdeck.solution import Solution


def without_noise(search: Search, solve: Callable[[Search], Solution]) -> Solution | None:
    """None if there is no noise, or if the answer is so large that the noise counts in it."""
    problem, noise, scratch = search.problem, Noise(search.written), search.settings.scratch
    zeros = scratch.zeros if scratch else np.zeros
    cost, start = np.zeros_like(problem.cost), np.zeros_like(problem.matrix.start)
    index = zeros(search.model.nonzeros(), np.int32)
    value = zeros(len(index), np.float64)
    noise.copy_rest(cost, start, index, value)
    if not noise.count:
        return None
    matrix = SparseColumns(start, index[: start[-1]], value[: start[-1]])
    problem = altered(problem, cost=cost, matrix=matrix)
    clean = Search(problem, search.method, search.settings, search.meter)
    # What was left out may have balanced the last digits of the rest.
    clean.written.digits.blur = min(noise.largest, NOISE_SIZE)
    try:
        solution = solve(clean)
    finally:
        search.method = clean.method
    if solution.proof == "rounding" and not solution.notes:
        refiner = Refiner(search.written, clean.tried[-1].answer, search.meter)
        literal = Prover(search.written).prove(refiner)
        if literal is not None:
            return literal
    if solution.proof is None:
        return solution
    if solution.x is not None and not _fits(search, solution):
        return None
    what = f"{noise.count:,} numbers of up to {noise.largest:.3g} are"
    what = f"the number {noise.largest:.3g} is" if noise.count == 1 else what
    solution.notes += (Note("note", f"{what} taken as rounding noise for zero; --exact counts it"),)
    solution.proof = "tolerance"
    return solution


def _fits(search: Search, solution: Solution) -> bool:
    """Does the noise move no row, and no reduced cost, by more than the tolerances?"""
    assert solution.x is not None and solution.row_activity is not None
    problem, written, settings = search.problem, search.written, search.settings
    activity = solution.row_activity
    eased = np.maximum(problem.row_lower - activity, activity - problem.row_upper).clip(0.0)
    verifier = Verifier(written)
    verifier.tolerate(eased + settings.feasibility, settings.optimality, ROUNDED_SHARE)
    x = written.extended(solution.x)
    if solution.duals is None:
        return not verifier.check_point(x)
    return not verifier.check_optimum(x, written.extended(written.sense * solution.duals))
