"""A solution or a refusal as one line of strict JSON."""

import json
import math
from typing import Any

import numpy as np

from lpdeck.problem import FloatArray, Problem
from lpdeck.solution import STOPPED, Exact, Solution

_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def solution_record(problem: Problem, solution: Solution) -> dict[str, Any]:
    rows, columns = problem.shape
    record = {
        "name": _text(solution.name),
        "iopt": solution.iopt,
        "status": solution.status,
        "objective": None if solution.objective is None else solution.objective + 0.0,
        "x": numbers(solution.x),
        "duals": numbers(solution.duals),
        "reduced_costs": numbers(solution.reduced_costs),
        "row_activity": numbers(solution.row_activity),
        "farkas": numbers(solution.farkas),
        "ray": numbers(solution.ray),
        "column_names": [_text(problem.column_name(j)) for j in range(columns)],
        "row_names": [_text(problem.row_name(i)) for i in range(rows)],
        "proof": solution.proof,
        "method": solution.method,
        "iterations": solution.iterations,
        "seconds": solution.seconds,
    }
    if solution.iopt == STOPPED:
        record["reason"] = solution.reason
    return record


def exact_record(exact: Exact | None) -> dict[str, Any] | None:
    """Each number as a string, such as "17/8"."""
    from lpdeck.results.rationals import fraction_text

    if exact is None:
        return None
    vectors = {"x": exact.x, "duals": exact.duals, "farkas": exact.farkas, "ray": exact.ray}
    return {
        "objective": None if exact.objective is None else fraction_text(exact.objective),
        **{k: None if v is None else list(map(fraction_text, v)) for k, v in vectors.items()},
    }


def refusal_record(name: str, error: str) -> dict[str, Any]:
    return {"name": _text(name), "error": _text(error)}


def numbers(values: FloatArray | None) -> Any:
    """As lists, without negative zeros."""
    return None if values is None else np.add(values, 0.0).tolist()


def json_line(record: dict[str, Any]) -> str:
    """ASCII, with `null` for an infinite number, which JSON cannot hold."""
    try:
        return _encode(record) + "\n"
    except ValueError:
        return _encode(_finite(record)) + "\n"


def _finite(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _text(text: str) -> str:
    """A file name that is not UTF-8 holds lone surrogates, which strict parsers refuse."""
    return text if text.isascii() else text.encode(errors="backslashreplace").decode()
