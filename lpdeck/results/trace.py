"""The text of `--trace`: one iteration in the terms of the report's section 5, and its reasons."""

import textwrap
from math import inf

from lpdeck.engine.reasons import ExplainedStep, Ratio, Reasons
from lpdeck.problem import Problem, all_bounds
from lpdeck.results.table import rounded_text, table
from lpdeck.solution import Step
from lpdeck.text.diagnostics import printable

WIDTH = 80
MARGIN = 17  # the labels' share of it
FULL_ETA_ROWS = 14  # a longer eta vector is shown by its nonzeros
MAX_RATIOS = 8  # the smallest are shown, and the winner


def trace_step(problem: Problem, step: Step) -> str:
    """A heading and a labelled line for each thing that the step did. Positions count from 1."""
    why = step.reasons if isinstance(step, ExplainedStep) else None
    columns = why.columns if why else problem.shape[1]
    text = f"STEP {step.iteration} ({step.method}, phase {step.phase})\n"
    if why and (step.iteration, step.method) == (1, "report"):
        text += _scaling(problem)
    move = f"{_variable(problem, step.entering, columns)}, by {_signed(step.length)}"
    if step.leaving is None:
        text += _labelled("flips", f"{move}, to its other bound; no pivot")
    else:
        text += _labelled("enters", move)
    if why:
        text += _labelled("reduced cost", _reduced_cost(why)) + _ratio_test(problem, step, why)
    if step.leaving is not None:
        bound = _bound(problem, step, step.leaving, why) if why else ""
        text += _labelled("leaves", _variable(problem, step.leaving, columns) + bound)
    if others := [k for k in step.flipped if k != step.entering]:
        text += _labelled("flips", ", ".join(_variable(problem, k, columns) for k in others))
    if isinstance(step, ExplainedStep) and why and why.infeasibility is not None:
        change = f"{rounded_text(why.infeasibility)} to {rounded_text(step.infeasibility)}"
        text += _labelled("infeasibility", f"from {change}")
    text += _labelled("objective", rounded_text(step.objective))
    if step.position is not None and step.eta is not None:
        text += _labelled(f"eta, r={step.position + 1}", _eta(step.eta, problem.shape[0]))
    return text


def _scaling(problem: Problem) -> str:
    """The report's section 3. The slack of a ranged row counts from the upper bound."""
    lines, n = [], problem.shape[1]
    for k, (lower, upper) in enumerate(zip(*all_bounds(problem), strict=True)):
        if -inf < lower < upper < inf:
            width = f"{rounded_text(upper - lower, zero=0.0)} t"
            shifted = f"{rounded_text(lower, zero=0.0)} + {width}" if lower and k < n else width
            lines.append((_variable(problem, k, n), f"= {shifted}"))
    heading = _labelled("scaling", "each variable with two bounds has its own t, from 0 to 1")
    return heading + table(lines, "<<", " " * MARGIN) if lines else ""


def _variable(problem: Problem, k: int, columns: int) -> str:
    """An auxiliary LP has the problem's rows, but may have more `columns`."""
    m, n = problem.shape
    if k < n:
        return printable(problem.column_name(k))
    if 0 <= k - columns < m:
        return f"slack of {printable(problem.row_name(k - columns))}"
    return f"auxiliary variable {k - n + 1}"


def _reduced_cost(why: Reasons) -> str:
    text = rounded_text(why.reduced_cost, zero=0.0)
    scaled = rounded_text(why.reduced_cost * why.scale, zero=0.0)
    return text if abs(why.scale) == 1 else f"{text}, or {scaled} per unit of t"


def _ratio_test(problem: Problem, step: Step, why: Reasons) -> str:
    winner = step.entering if step.method == "dual" else step.leaving
    ranked = sorted(why.ratios, key=lambda each: (each.ratio, each.variable != winner))
    rows = [
        (_variable(problem, each.variable, why.columns), _quotient(each))
        for rank, each in enumerate(ranked)
        if rank < MAX_RATIOS or each.variable == winner
    ]
    text = table(rows, "<<", " " * MARGIN)[MARGIN:] if rows else "no row blocks\n"
    if len(rows) < len(ranked):
        text += f"{'':{MARGIN}}and {len(ranked) - len(rows):,} more\n"
    return f"{'  ratio test':{MARGIN}}{text}"


def _quotient(candidate: Ratio) -> str:
    distance, rate, ratio = (rounded_text(number, zero=0.0) for number in candidate[1:])
    if candidate.ratio and not candidate.distance:
        return f"0 / {rate}, which EPS makes {ratio}"
    return f"{distance} / {rate} = {ratio}"


def _bound(problem: Problem, step: Step, k: int, why: Reasons) -> str:
    """Where the leaving variable stops. A slack is lowest where its row is highest."""
    (m, n), row = problem.shape, k - why.columns
    if (step.method, step.phase) == ("dual", 1) or not (k < n or 0 <= row < m):
        return f", at its auxiliary {'upper' if why.leaves_at_upper else 'lower'} bound"
    if k < n:
        lower, upper = problem.column_lower[k], problem.column_upper[k]
    else:
        lower, upper = problem.row_lower[row], problem.row_upper[row]
    high = why.leaves_at_upper == (k < n)
    side = "fixed value" if lower == upper else "upper bound" if high else "lower bound"
    value = rounded_text(upper if high else lower, zero=0.0)
    return f",{'' if k < n else ' with the row'} at its {side} {value}"


def _signed(length: float) -> str:
    text = rounded_text(length)
    return "0 (degenerate)" if text == "0" else f"+{text}" if length > 0 else text


def _eta(eta: dict[int, float], rows: int) -> str:
    if rows <= FULL_ETA_ROWS:
        return f"({', '.join(rounded_text(eta.get(i, 0.0), zero=0.0) for i in range(rows))})"
    return " ".join(f"{i + 1}:{rounded_text(value, zero=0.0)}" for i, value in sorted(eta.items()))


def _labelled(label: str, text: str) -> str:
    lines = textwrap.wrap(text, WIDTH - MARGIN, break_long_words=False, break_on_hyphens=False)
    return f"  {label:{MARGIN - 3}} " + f"\n{'':{MARGIN}}".join(lines) + "\n"
