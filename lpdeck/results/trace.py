"""The text of `--trace`: one iteration in the terms of the report's section 5."""

import textwrap

from lpdeck.problem import Problem
from lpdeck.results.table import rounded_text
from lpdeck.solution import Step
from lpdeck.text.diagnostics import printable

WIDTH = 80
FULL_ETA_ROWS = 14  # a longer eta vector is shown by its nonzeros


def trace_step(problem: Problem, step: Step) -> str:
    """A heading and a labelled line for each thing that the step did. Positions count from 1."""
    move = f"{_variable(problem, step.entering)}, by {_signed(step.length)}"
    if step.leaving is None:
        facts = [("flips", f"{move}, to its other bound; no pivot")]
    else:
        facts = [("enters", move), ("leaves", _variable(problem, step.leaving))]
    if others := [k for k in step.flipped if k != step.entering]:
        facts.append(("flips", ", ".join(_variable(problem, k) for k in others)))
    facts.append(("objective", rounded_text(step.objective)))
    if step.position is not None and step.eta is not None:
        facts.append((f"eta, r={step.position + 1}", _eta(step.eta, problem.shape[0])))
    heading = f"STEP {step.iteration} ({step.method}, phase {step.phase})\n"
    return heading + "".join(_labelled(label, text) for label, text in facts)


def _variable(problem: Problem, k: int) -> str:
    columns = problem.shape[1]
    name = problem.column_name(k) if k < columns else f"slack of {problem.row_name(k - columns)}"
    return printable(name)


def _signed(length: float) -> str:
    text = rounded_text(length)
    return "0 (degenerate)" if text == "0" else f"+{text}" if length > 0 else text


def _eta(eta: dict[int, float], rows: int) -> str:
    if rows <= FULL_ETA_ROWS:
        return f"({', '.join(rounded_text(eta.get(i, 0.0), zero=0.0) for i in range(rows))})"
    return " ".join(f"{i + 1}:{rounded_text(value, zero=0.0)}" for i, value in sorted(eta.items()))


def _labelled(label: str, text: str) -> str:
    margin = f"  {label:<10} "
    lines = textwrap.wrap(text, WIDTH - len(margin), break_long_words=False, break_on_hyphens=False)
    return margin + f"\n{' ' * len(margin)}".join(lines) + "\n"
