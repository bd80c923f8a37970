"""A solution as the 1976 program prints it."""

from typing import Any

from lpdeck.results.value_fields import format_values
from lpdeck.solution import INFEASIBLE, OPTIMAL, UNBOUNDED, Solution
from lpdeck.text.diagnostics import printable
from lpdeck.text.fortran_format import OutputFormat

_MESSAGES = {INFEASIBLE: "INFEASIBLE SOLUTION", UNBOUNDED: "UNBOUNDED SOLUTION"}
_TOO_WIDE = "a value too wide for F10.4 prints as stars; --layout report and --json show it"
_TOO_WIDE_FOR_FORMAT = "a value too wide for its field in --solution-format prints as stars"


def printout(
    solution: Solution, fortran: bool = False, solution_format: OutputFormat | None = None
) -> tuple[str, str]:
    """The printout, and a warning if it has stars in place of a value, or else "".

    The fortran layout keeps column 1, the carriage control. The report layout acts on it, as the
    printer did: a blank is dropped, and `0` skips a line. What a `solution_format` writes is left
    as it is in both, so that the same FORMAT reads it back.
    """
    control = " " if fortran else ""
    if solution.iopt != OPTIMAL:
        verdict = f"{control}IOPT={solution.iopt:5d}\n"
        if solution.iopt not in _MESSAGES:
            return f"{verdict}{control}{printable(solution.reason or '')}\n", ""
        skip = "0" if fortran else "\n"
        return f"{verdict}{skip}  {_MESSAGES[solution.iopt]}\n", ""
    assert solution.objective is not None and solution.x is not None
    objective: list[Any] = [solution.objective]
    x: list[Any] = solution.x.tolist()
    if solution.exact is not None:
        from lpdeck.results.rationals import to_four_places

        objective, x = to_four_places(solution.exact)
    optimum, wide_optimum = format_values(objective, fortran)
    warning = _TOO_WIDE if fortran and wide_optimum else ""
    if solution_format is None:
        values, wide = format_values(x, fortran)
        values, warning = values or control, _TOO_WIDE if fortran and wide else warning
    else:
        values, wide = solution_format.write(solution.x.tolist())
        warning = _TOO_WIDE_FOR_FORMAT if wide else warning
    text = (
        f"{control}IOPT=    1\n"
        f"{control}OPTIMAL VAL={optimum[len(control) :]}\n"
        f"{control}OPTIMAL SOL=\n"
        f"{values}\n"
    )
    return text, warning


def heading(label: str) -> str:
    """The line that says whose printout follows."""
    return f"==> {label} <==\n"
