"""The work that a step after the first answer may take. It is counted, so runs repeat exactly."""

from collections.abc import Iterator
from contextlib import contextmanager

from lpdeck.engine.meter import Meter
from lpdeck.engine.model import Model
from lpdeck.engine.watch import OutOfWork

# A step gets this share of the solve's work so far, and so many passes over the model besides.
SHARE, PASSES = 0.5, 800.0


def step_work(meter: Meter, model: Model) -> float:
    size = model.nonzeros() + 10 * (model.m + model.n)
    return SHARE * (meter.work - meter.began) + PASSES * size


@contextmanager
def budget(meter: Meter, work: float) -> Iterator[None]:
    """Leave the block, without an error, once it has done this much work. Budgets nest."""
    outer = meter.ceiling
    meter.set_ceiling(min(outer, meter.work + work))
    try:
        yield
    except OutOfWork:
        if meter.work > outer:
            raise
    finally:
        meter.set_ceiling(outer)
