"""Performance profiles: the share of models solved within a factor of the best time."""

from matplotlib.figure import Figure
from matplotlib.ticker import PercentFormatter

from tests.benchmarks.results import profile


def draw_profiles(tables, solvers, path):
    """A panel for each set of models."""
    figure = Figure(figsize=(6 * len(tables), 4), layout="constrained")
    panels = figure.subplots(1, len(tables), squeeze=False)[0]
    for axes, (title, table) in zip(panels, tables.items(), strict=True):
        curves = {solver: profile(table, solver) for solver in solvers}
        end = 1.2 * max([2, *(ratio for curve in curves.values() for ratio in curve)])
        for (solver, curve), style in zip(curves.items(), ("-", "--", ":", "-."), strict=False):
            shares = [solved / max(len(table), 1) for solved in range(len(curve) + 1)]
            axes.step([1, *curve, end], [*shares, shares[-1]], style, where="post", label=solver)
        axes.set_xscale("log", base=2)
        axes.xaxis.set_major_formatter("{x:g}")
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        axes.set(xlim=(1, end), ylim=(0, 1.02), title=f"{title} ({len(table)} models)")
        axes.set(xlabel="within this factor of the fastest solver", ylabel="models solved")
        axes.grid(alpha=0.3)
        axes.legend(loc="lower right")
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, format="png", dpi=120)
