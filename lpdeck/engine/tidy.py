"""A model as its author probably meant it: without rounding noise, or 1e30 for "no bound".

Either wrecks scaling and invites meaningless pivots. The tidied model only guides the search: its
answers are refined and verified against the data as given, and what turns out to matter comes back.
"""

from __future__ import annotations

from typing import TYPE_CHECKING

from lpdeck.engine.model import Model
from lpdeck.tolerances import FAR_COLUMN_BOUND, FAR_ROW_BOUND, INFINITY, NOISE

if TYPE_CHECKING:
    from lpdeck.memory.native import Floats
    from lpdeck.problem import FloatArray


def tidied(model: Model) -> Model | None:
    """None if there is nothing to tidy."""
    noisy, far = False, False
    for p in range(model.start[model.n]):
        noisy |= abs(model.value[p]) <= NOISE
    for j in range(model.n + model.m):
        far |= is_far(model, j, -model.lower[j]) or is_far(model, j, model.upper[j])
    if not (noisy or far):
        return None
    tidy = Model(model.arena, model.m, model.n)
    tidy.sense, tidy.offset = model.sense, model.offset
    for j in range(model.n + model.m):
        tidy.cost[j] = model.cost[j]
        tidy.lower[j] = -INFINITY if is_far(model, j, -model.lower[j]) else model.lower[j]
        tidy.upper[j] = INFINITY if is_far(model, j, model.upper[j]) else model.upper[j]
    if noisy:
        copy_without_noise(model, tidy)
    else:
        tidy.start = model.start
        restore_matrix(tidy, model)
    return tidy if far or tidy.start[model.n] < model.start[model.n] else None


def restore_bounds(tidy: Model, model: Model, below: FloatArray, above: FloatArray) -> bool:
    """Put back the far bounds with negative room, by column and then by row. Were there any?"""
    lower_room, upper_room = tidy.arena.view_floats(below), tidy.arena.view_floats(above)
    restored = False
    for j in range(model.n + model.m):
        down, up = (lower_room[j], upper_room[j]) if j < model.n else (upper_room[j], lower_room[j])
        if down < 0.0 and tidy.lower[j] != model.lower[j]:
            tidy.lower[j], restored = model.lower[j], True
        if up < 0.0 and tidy.upper[j] != model.upper[j]:
            tidy.upper[j], restored = model.upper[j], True
    return restored


def restore_matrix(tidy: Model, model: Model) -> bool:
    """Put back the small coefficients. Were there any?"""
    restored = tidy.start[model.n] < model.start[model.n]
    tidy.start = model.start
    tidy.index = model.index
    tidy.value = model.value
    return restored


def is_far(model: Model, j: int, bound: float) -> bool:
    """For an upper bound, or a lower one negated."""
    far = FAR_COLUMN_BOUND if j < model.n else FAR_ROW_BOUND
    return far <= bound < INFINITY and model.lower[j] < model.upper[j]


def row_sizes(model: Model) -> Floats:
    largest = model.arena.floats(model.m)
    for p in range(model.start[model.n]):
        largest[model.index[p]] = max(largest[model.index[p]], abs(model.value[p]))
    return largest


def copy_without_noise(model: Model, tidy: Model) -> None:
    largest = row_sizes(model)
    tidy.allocate_matrix(model.start[model.n])
    count = 0
    for j in range(model.n):
        for p in range(model.start[j], model.start[j + 1]):
            if abs(model.value[p]) > NOISE * min(1.0, largest[model.index[p]]):
                tidy.index[count] = model.index[p]
                tidy.value[count] = model.value[p]
                count += 1
        tidy.start[j + 1] = count
