"""What a verifier returns."""

from lpdeck.problem import FloatArray
from lpdeck.solution import Exact


class Certificate:
    """A verdict with the vectors that prove it, as `Solution` has them; or a `fault`: why not."""

    def __init__(self, iopt: int) -> None:
        self.iopt = iopt
        self.fault: str | None = None
        self.objective: float | None = None
        self.x: FloatArray | None = None
        self.row_activity: FloatArray | None = None
        self.duals: FloatArray | None = None
        self.reduced_costs: FloatArray | None = None
        self.farkas: FloatArray | None = None
        self.ray: FloatArray | None = None
        self.exact: Exact | None = None
        # By how much the rows conflict under `farkas`, or what the objective gains along `ray`.
        self.margin = 0.0
        # What a verifier with tolerances let pass: the largest violation of a row, the largest sum
        # that it took for zero, and how much better those sums could make the objective.
        self.primal_infeasibility, self.worst_row = 0.0, 0
        self.dual_infeasibility = self.gap = 0.0
