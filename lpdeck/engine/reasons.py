"""Why a simplex method took a step: what pricing and the ratio test saw. Only a trace asks."""

from typing import NamedTuple

from lpdeck.solution import Step


class Ratio(NamedTuple):
    """A candidate of the ratio test, which a step of `distance / rate` takes to its limit.

    In a primal method it is a basic variable that nears a bound. In the dual method it is a
    nonbasic variable whose reduced cost nears zero.
    """

    variable: int
    distance: float
    rate: float
    ratio: float  # what was compared; the 1976 rule has EPS / |h| for a distance of zero


class Reasons(NamedTuple):
    """In the units of the model, as they stood before the step."""

    columns: int  # of the model, which has more than the user's if it is an auxiliary LP
    reduced_cost: float  # by how much a rise of the entering variable changes the phase's objective
    ratios: list[Ratio]
    leaves_at_upper: bool
    infeasibility: float | None  # the sum that the method is lowering, if any
    scale: float = 1.0  # of the entering variable, under the 1976 rule


class ExplainedStep(Step):
    """The fields of a Step are public and fixed, so the rest goes beside the tuple."""

    reasons: Reasons | None = None
    infeasibility = 0.0  # after the step
