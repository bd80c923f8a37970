"""Checking the benchmark's answers, and putting its figures into words."""

import math
from dataclasses import dataclass
from statistics import geometric_mean

import numpy as np

from lpdeck.proof.original_lp import OriginalLP
from lpdeck.proof.verify import Tolerances, verify_point

VERDICTS = ("optimal", "infeasible", "unbounded")
TOLERANCE = 1e-6  # ten times what each solver aims for


@dataclass
class Run:
    status: str = "failed"
    seconds: float = math.nan
    iterations: int = 0
    megabytes: float = math.nan
    x: np.ndarray | None = None
    fault: str | None = None  # why the answer does not count


def check(problem, runs, optimum=None):
    """Set the fault of each run whose answer does not hold.

    An optimal point must be feasible. The answer must be the known optimum; where none is known,
    that of another solver, if any other has one.
    """
    answers = {}
    for solver, run in runs.items():
        if run.status not in VERDICTS:
            run.fault = run.fault or f"no verdict: {run.status}"
        elif run.status != "optimal":
            answers[solver] = run.status
        elif len(run.x) != len(problem.cost):
            run.fault = f"read {len(run.x)} columns, not {len(problem.cost)}"
        elif why := check_point(problem, within_bounds(problem, run.x), TOLERANCE):
            run.fault = f"its point is not feasible: {why}"
        else:
            answers[solver] = float(problem.cost @ run.x + problem.constant)
    for solver, answer in answers.items():
        others = [other for name, other in answers.items() if name != solver]
        expected = others if optimum is None else [optimum]
        if expected and not any(agree(answer, other) for other in expected):
            runs[solver].fault = f"answers {answer}, against {' and '.join(map(str, expected))}"


def check_point(problem, x, tolerance):
    if ((x < problem.column_lower) | (x > problem.column_upper)).any():
        return "a variable is outside its bounds"
    lp, rows = OriginalLP(problem), np.full(problem.shape[0], tolerance)
    return verify_point(lp, lp.as_written(x), Tolerances(1e-3 * tolerance, rows)).fault


def within_bounds(problem, x):
    """The verifier wants bounds met exactly, and other solvers meet them to a tolerance."""
    inside = np.clip(x, problem.column_lower, problem.column_upper)
    return np.where(np.isclose(x, inside, rtol=TOLERANCE, atol=TOLERANCE), inside, x)


def agree(one, other):
    if isinstance(one, str) or isinstance(other, str):
        return one == other
    return math.isclose(one, other, rel_tol=TOLERANCE, abs_tol=TOLERANCE)


def heading(solvers):
    names = "".join(f"{solver:>28}" for solver in solvers)
    units = f"{'ms':>13}{'iter':>8}{'MB':>7}" * len(solvers)
    return f"{'':37}{names}\n{'model':21}{'rows':>8}{'columns':>8}{units}{'ratio':>8}"


def line(name, shape, runs):
    cells = "".join(
        f"{1000 * run.seconds:12.3f}{'!' if run.fault else ' '}"
        f"{run.iterations:8}{run.megabytes:7.0f}"
        for run in runs.values()
    )
    return f"{name:21}{shape[0]:8}{shape[1]:8}{cells}{ratio_to_best(runs):8.2f}"


def ratio_to_best(runs):
    """lpdeck's time over that of the fastest peer whose answer holds."""
    peers = [run.seconds for name, run in runs.items() if name != "lpdeck" and not run.fault]
    return runs["lpdeck"].seconds / min(peers) if peers and not runs["lpdeck"].fault else math.nan


def summary(table, solvers):
    lines = [f"lpdeck / {peer}: {against(table, peer)}" for peer in solvers if peer != "lpdeck"]
    ratios = {name: ratio_to_best(runs) for name, runs in table.items()}
    if known := [ratio for ratio in ratios.values() if not math.isnan(ratio)]:
        mean = geometric_mean(known)
        lines.append(f"lpdeck / the faster peer: geometric mean {mean:.2f}, worst {max(known):.2f}")
    losses = sorted((name for name in ratios if ratios[name] > 1), key=ratios.get, reverse=True)
    lines.append(f"slower than the faster peer on {len(losses)} of {len(table)}")
    lines += [f"  {name:21}{ratios[name]:8.2f}" for name in losses]
    faults = [
        f"! {solver} on {name}: {run.fault}"
        for name, runs in table.items()
        for solver, run in runs.items()
        if run.fault
    ]
    return "\n".join(lines + (faults or ["every answer holds"]))


def against(table, peer):
    """Ratios over the models on which both answers hold."""
    pairs = [(runs["lpdeck"], runs[peer]) for runs in table.values()]
    pairs = [(ours, theirs) for ours, theirs in pairs if not ours.fault and not theirs.fault]
    if not pairs:
        return "no model that both solved"
    mean = geometric_mean(ours.seconds / theirs.seconds for ours, theirs in pairs)
    our_total, their_total = (sum(run.seconds for run in side) for side in zip(*pairs, strict=True))
    memory = [ours.megabytes / theirs.megabytes for ours, theirs in pairs]
    return (
        f"geometric mean {mean:.2f}, total {our_total / their_total:.2f} "
        f"({our_total:.3f} s / {their_total:.3f} s), "
        f"peak memory {geometric_mean(memory):.2f} (at worst {max(memory):.2f}), "
        f"on {len(pairs)} of {len(table)}"
    )


def profile(table, solver):
    """For each model that `solver` got right, its time over the best time; in rising order."""
    return sorted(
        runs[solver].seconds / min(run.seconds for run in runs.values() if not run.fault)
        for runs in table.values()
        if not runs[solver].fault
    )
