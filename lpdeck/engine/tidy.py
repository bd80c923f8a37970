"""A model whose tiny coefficients have no say in its scaling, and that lacks bounds such as 1e30.

Either wrecks scaling and invites meaningless pivots. The tidied model only guides the search: its
answers are refined and verified against the data as given, and what turns out to matter comes back.
"""

from lpdeck.engine.answer import Answer
from lpdeck.engine.model import Model
from lpdeck.problem import FloatArray
from lpdeck.solution import BASIC
from lpdeck.tolerances import FAR_COLUMN_BOUND, FAR_ROW_BOUND, INFINITY, NEGLIGIBLE


def tidied(model: Model) -> Model | None:
    """None if there is nothing to tidy."""
    tiny, far = False, False
    for p in range(model.start[model.n]):
        tiny |= abs(model.value[p]) <= NEGLIGIBLE
    for j in range(model.n + model.m):
        far |= is_far(model, j, -model.lower[j]) or is_far(model, j, model.upper[j])
    if not (tiny or far):
        return None
    tidy = Model(model.arena, model.m, model.n)
    tidy.sense, tidy.offset = model.sense, model.offset
    for j in range(model.n + model.m):
        tidy.cost[j] = model.cost[j]
        tidy.lower[j] = -INFINITY if is_far(model, j, -model.lower[j]) else model.lower[j]
        tidy.upper[j] = INFINITY if is_far(model, j, model.upper[j]) else model.upper[j]
    tidy.start = model.start
    tidy.index = model.index
    tidy.value = model.value
    tidy.negligible = NEGLIGIBLE if tiny else 0.0
    return tidy


def violates_far_bound(tidy: Model, model: Model, below: FloatArray, above: FloatArray) -> bool:
    """Is a slack negative whose bound `tidy` lacks? They go by column and then by row."""
    lower_slack, upper_slack = tidy.arena.view_floats(below), tidy.arena.view_floats(above)
    for j in range(model.n + model.m):
        down = lower_slack[j] if j < model.n else upper_slack[j]
        up = upper_slack[j] if j < model.n else lower_slack[j]
        if (down < 0.0 and tidy.lower[j] != model.lower[j]) or (
            up < 0.0 and tidy.upper[j] != model.upper[j]
        ):
            return True
    return False


def restore_bounds(tidy: Model, model: Model, answer: Answer, cap: float) -> None:
    """Put the far bounds back, but no farther out than `cap`.

    A variable that the answer holds at zero between two far bounds stays free, or it would jump.
    """
    for j in range(model.n + model.m):
        free = tidy.lower[j] == -INFINITY and tidy.upper[j] == INFINITY
        if answer.status[j] == BASIC or not free:
            if is_far(model, j, -model.lower[j]):
                tidy.lower[j] = max(model.lower[j], -cap)
            if is_far(model, j, model.upper[j]):
                tidy.upper[j] = min(model.upper[j], cap)


def is_far(model: Model, j: int, bound: float) -> bool:
    """For an upper bound, or a lower one negated."""
    far = FAR_COLUMN_BOUND if j < model.n else FAR_ROW_BOUND
    return far <= bound < INFINITY and model.lower[j] < model.upper[j]
