"""`lpdeck solve`: its flags, and what they must not be combined with."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, NamedTuple

import click

from lpdeck.batch.job import BasisFile, Job
from lpdeck.cli import console
from lpdeck.cli.changes import set_option
from lpdeck.cli.options import (
    INPUT,
    Name,
    Number,
    Sectioned,
    gathered,
    input_paths,
    reading_options,
    recursive_option,
    solution_format_option,
)
from lpdeck.cli.running import Plan, run
from lpdeck.cli.solver_options import solver_options, with_storage

if TYPE_CHECKING:
    from lpdeck.analysis.changes import Change
    from lpdeck.batch.job import Settings
    from lpdeck.formats.options import ReadOptions
    from lpdeck.text.fortran_format import OutputFormat

_FILE = Name(dir_okay=False, readable=False, allow_dash=True)
_FOLDER = Name(file_okay=False, readable=False)

_EXAMPLES = """\b
Examples:
  lpdeck solve plan.dat
  lpdeck solve --layout table --sensitivity model.mps
  lpdeck solve --set rhs:R1=40 plan.dat
  cat *.dat | lpdeck solve --json
  lpdeck solve --jobs 4 --output-dir printouts --resume decks/

\b
Exit codes (where several apply, the lowest but 0):
  0  every problem got IOPT 1, 2 or 3     3  some problem got IOPT=4
  1  an input was refused, or I/O failed  4  with --require-optimal, some IOPT 2 or 3
  2  usage
"""


class _Asking(NamedTuple):
    """The flags that say what is wanted of each problem."""

    layout: str | None
    json: bool
    solution_format: OutputFormat | None
    sensitivity: bool
    explain: bool
    trace: bool
    verbose: bool
    exact: bool
    changes: tuple[Change, ...]
    read_basis: str | None
    write_basis: str | None


_asking_options = gathered(
    "asking",
    _Asking,
    click.option(
        "--layout",
        type=click.Choice(("report", "fortran", "table", "csv")),
        help="The report's printed page (the default), the Fortran program's raw output, "
        "or values by name, to read or for a spreadsheet.",
    ),
    click.option("--json", is_flag=True, help="One line of JSON a problem, at full precision."),
    solution_format_option,
    click.option("--sensitivity", is_flag=True, help="Add duals, reduced costs and their ranges."),
    click.option("--explain", is_flag=True, help="Say why a problem is infeasible or unbounded."),
    click.option("--trace", is_flag=True, help="Print every step of the solve."),
    click.option("-v", "--verbose", is_flag=True, help="Log the iterations on standard error."),
    click.option("--exact", is_flag=True, help="Take numbers literally, and answer in fractions."),
    set_option,
    click.option("--read-basis", type=_FILE, help="Start from this MPS basis file."),
    click.option("--write-basis", type=_FILE, help="Save the optimal basis in MPS basis format."),
)
_plan_options = gathered(
    "plan",
    Plan,
    click.option(
        "-o", "--output", type=_FILE, help="Write here. A failed run leaves an existing file alone."
    ),
    click.option("--require-optimal", is_flag=True, help="Exit 4 if infeasible or unbounded."),
    click.option(
        "--output-dir", type=_FOLDER, metavar="DIR", help="Write a printout for each input."
    ),
    recursive_option,
    click.option("--resume", is_flag=True, help="Skip each input whose printout is up to date."),
    click.option(
        "-j",
        "--jobs",
        type=Number("a whole number, 1 or more", lambda n: n >= 1, whole=True),
        default=1,
        metavar="N",
        help="Solve in N processes, with the same output.",
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask scheduler's workers."),
)


@click.command(cls=Sectioned, short_help="Solve decks, sheets, MPS and LP files.", epilog=_EXAMPLES)
@click.argument("files", metavar="[FILE]...", nargs=-1, type=INPUT)
@_asking_options
@solver_options
@_plan_options
@reading_options
def solve(
    files: tuple[str, ...], asking: _Asking, solving: Settings, plan: Plan, reading: ReadOptions
) -> None:
    """Solve each problem in each FILE, and print the answers in order.

    A FILE is a card deck (several may be stacked), a sheet, an MPS or LP file, or a folder of them.
    With no FILE, or with -, read standard input.
    """
    _refuse_clashes(asking, solving, plan)
    paths = input_paths(files, plan.recursive)
    folders = [file for file in files if file != "-" and os.path.isdir(file)]
    if len(paths) > 1 and asking.write_basis is not None:
        raise click.UsageError("--write-basis takes the basis of one problem; give one input.")
    if asking.read_basis == "-" and "-" in paths:
        raise click.UsageError("The basis and the problem cannot both be standard input.")
    job = _job(asking, solving, plan, reading, several=len(paths) > 1 or bool(folders))
    click.get_current_context().exit(run(paths, folders, job, plan))


def _job(
    asking: _Asking, solving: Settings, plan: Plan, reading: ReadOptions, several: bool
) -> Job:
    layout = "json" if asking.json else asking.layout or "report"
    chosen = asking.layout or asking.json or asking.solution_format or asking.sensitivity
    printed = plan.output in (None, "-") and plan.output_dir is None
    return Job(
        with_storage(reading, solving),
        solving,
        layout,
        solution_format=asking.solution_format,
        headings=several and plan.output_dir is None and layout == "report",
        names_note=printed and not chosen and console.is_terminal(sys.stdout),
        changes=asking.changes,
        exact=asking.exact,
        verbose=asking.verbose,
        sensitivity=asking.sensitivity,
        explain=asking.explain,
        trace=asking.trace,
        read_basis=None if asking.read_basis is None else BasisFile.load(asking.read_basis),
        write_basis=asking.write_basis,
    )


def _refuse_clashes(asking: _Asking, solving: Settings, plan: Plan) -> None:
    if plan.scheduler is not None and not plan.scheduler.strip():
        raise click.UsageError("--scheduler is empty.")
    named = asking.layout in ("table", "csv")
    for clashes, message in (
        (asking.json and named, f"--json cannot go with --layout {asking.layout}."),
        (
            asking.solution_format and (asking.json or named),
            "--solution-format goes with the report and fortran layouts alone.",
        ),
        (plan.output and plan.output_dir, "--output cannot go with --output-dir."),
        (plan.resume and not plan.output_dir, "--resume needs --output-dir, to see what is done."),
        (
            plan.scheduler and plan.jobs > 1,
            "--scheduler cannot go with --jobs: the cluster decides how many workers there are.",
        ),
        (
            plan.scheduler and solving["storage"] == "file",
            "--scheduler cannot go with --storage file: sending a problem takes it into memory.",
        ),
        (plan.scheduler and asking.write_basis, "--scheduler cannot go with --write-basis."),
    ):
        if clashes:
            raise click.UsageError(message)
