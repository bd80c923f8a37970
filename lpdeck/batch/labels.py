"""What inputs and their problems are called in headings and messages."""

from lpdeck.problem import Problem
from lpdeck.text.diagnostics import printable
from lpdeck.text.source import STANDARD_INPUT


def source_name(path: str) -> str:
    return STANDARD_INPUT if path == "-" else path


def label_of(problem: Problem, source: str) -> str:
    """Which problem of which input this is, safe to print."""
    name = problem.name
    return printable(name if name.startswith(source) else f"{source} ({name})")
