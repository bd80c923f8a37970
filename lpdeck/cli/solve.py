"""`lpdeck solve`: its flags, and what they must not be combined with."""

from __future__ import annotations

import os
from typing import TYPE_CHECKING, Any

import click

from lpdeck.batch.job import BasisFile, Job
from lpdeck.cli import console
from lpdeck.cli.options import INPUT, Name, Number, Sectioned, input_paths, reading_options
from lpdeck.cli.running import Plan, run
from lpdeck.results.report_layout import LAYOUTS
from lpdeck.solving.solve import DEFAULT_TOLERANCE, METHODS

if TYPE_CHECKING:
    from lpdeck.formats.options import ReadOptions

_FILE = Name(dir_okay=False, readable=False, allow_dash=True)
_FOLDER = Name(file_okay=False, readable=False)
_TOLERANCE = Number("a number between 0 and 1", lambda x: 0 < x < 1)
_SOLVING = (
    "method",
    "presolve",
    "max_iterations",
    "time_limit",
    "feasibility_tolerance",
    "optimality_tolerance",
    "storage",
    "scratch",
)
_ASKING = ("verbose", "sensitivity", "explain", "trace", "write_basis")

_EXAMPLES = """\b
Examples:
  lpdeck solve plan.dat
  lpdeck solve --sensitivity model.mps
  cat *.dat | lpdeck solve --json
  lpdeck solve --jobs 4 --output-dir printouts --resume decks/

\b
Exit codes (where several apply, the lowest but 0):
  0  every problem got IOPT 1, 2 or 3     3  some problem got IOPT=4
  1  an input was refused, or I/O failed  4  with --require-optimal, some IOPT 2 or 3
  2  usage
"""


@click.command(cls=Sectioned, short_help="Solve decks, MPS and LP files.", epilog=_EXAMPLES)
@click.argument("files", metavar="[FILE]...", nargs=-1, type=INPUT)
@click.option(
    "--layout",
    type=click.Choice(LAYOUTS),
    default="report",
    help="The report's printed page (the default), or the Fortran program's raw output.",
)
@click.option("--json", is_flag=True, help="One line of JSON a problem, at full precision.")
@click.option(
    "-o",
    "--output",
    type=_FILE,
    help="Write here. A failed run leaves an existing file alone.",
)
@click.option("--require-optimal", is_flag=True, help="Exit 4 if infeasible or unbounded.")
@click.option("--sensitivity", is_flag=True, help="Add duals, reduced costs and their ranges.")
@click.option("--explain", is_flag=True, help="Say why a problem is infeasible or unbounded.")
@click.option("--trace", is_flag=True, help="Print every step of the solve.")
@click.option("-v", "--verbose", is_flag=True, help="Log the iterations on standard error.")
@click.option(
    "--method",
    type=click.Choice(METHODS),
    default="auto",
    help="report makes the 1976 pivots; auto takes it for a deck of up to 200 rows.",
)
@click.option("--no-presolve", is_flag=True, help="Solve the model as it is given.")
@click.option(
    "--max-iterations",
    type=Number("a whole number, 0 or more", lambda n: n >= 0, whole=True),
    metavar="N",
    help="Stop a solve with IOPT=4 after N iterations (IPMAX).",
)
@click.option(
    "--time-limit",
    type=Number("a number of seconds", lambda seconds: seconds >= 0),
    metavar="SECONDS",
    help="Stop a solve with IOPT=4 after this long.",
)
@click.option(
    "--feasibility-tolerance",
    type=_TOLERANCE,
    default=DEFAULT_TOLERANCE,
    show_default=True,
    help="By how much a row or bound may be missed.",
)
@click.option(
    "--optimality-tolerance",
    type=_TOLERANCE,
    default=DEFAULT_TOLERANCE,
    show_default=True,
    help="By how much a reduced cost may have the wrong sign.",
)
@click.option("--read-basis", type=_FILE, help="Start from this MPS basis file.")
@click.option("--write-basis", type=_FILE, help="Save the optimal basis in MPS basis format.")
@click.option(
    "--storage",
    type=click.Choice(("core", "file")),
    default="core",
    help="Keep the matrix and the eta file in memory (the default), or in scratch files.",
)
@click.option(
    "--scratch",
    type=click.Path(exists=True, file_okay=False, readable=False),
    metavar="DIR",
    help="The folder for --storage file.  [default: the temporary folder]",
)
@click.option("--output-dir", type=_FOLDER, metavar="DIR", help="Write a printout for each input.")
@click.option("--resume", is_flag=True, help="Skip each input whose printout is up to date.")
@click.option(
    "-j",
    "--jobs",
    type=Number("a whole number, 1 or more", lambda n: n >= 1, whole=True),
    default=1,
    metavar="N",
    help="Solve in N processes, with the same output.",
)
@click.option("--scheduler", metavar="ADDRESS", help="Solve on this Dask scheduler's workers.")
@reading_options
def solve(files: tuple[str, ...], reading: ReadOptions, **flags: Any) -> None:
    """Solve each problem in each FILE, and print the answers in order.

    A FILE is a card deck (several may be stacked), an MPS or LP file, or a folder of them. With
    no FILE, or with -, read standard input.
    """
    _refuse_clashes(flags)
    paths = input_paths(files)
    several = len(paths) > 1 or any(map(os.path.isdir, files))
    if len(paths) > 1 and flags["write_basis"] is not None:
        raise click.UsageError("--write-basis takes the basis of one problem; give one input.")
    if flags["read_basis"] == "-" and "-" in paths:
        raise click.UsageError("The basis and the problem cannot both be standard input.")
    job = _job(reading, flags, headings=several and flags["output_dir"] is None)
    plan = Plan(**{name: flags[name] for name in Plan._fields})
    click.get_current_context().exit(run(paths, job, plan))


def _refuse_clashes(flags: dict[str, Any]) -> None:
    if flags["scheduler"] is not None and not flags["scheduler"].strip():
        raise click.UsageError("--scheduler is empty.")
    given = {
        f"--{name.replace('_', '-')}"
        for name, value in flags.items()
        if value and (name, value) not in (("jobs", 1), ("storage", "core"))
    }
    for first, second, why in (
        ("--output", "--output-dir", ""),
        ("--scheduler", "--jobs", ": the cluster decides how many workers there are"),
        ("--scheduler", "--storage", " file: sending a problem takes it into memory"),
        ("--scheduler", "--write-basis", ""),
    ):
        if first in given and second in given:
            raise click.UsageError(f"{first} cannot go with {second}{why}.")
    if "--resume" in given and "--output-dir" not in given:
        raise click.UsageError("--resume needs --output-dir, to see what is done.")


def _job(reading: ReadOptions, flags: dict[str, Any], headings: bool) -> Job:
    flags = flags | {"presolve": not flags["no_presolve"]}
    if flags["storage"] == "file":
        from lpdeck.memory.scratch import Scratch

        reading = reading._replace(scratch=Scratch(flags["scratch"]))
    elif flags["scratch"] is not None:
        console.say("warning: --scratch has no effect without --storage file\n")
        flags["scratch"] = None
    layout = "json" if flags["json"] else flags["layout"]
    return Job(
        reading,
        {name: flags[name] for name in _SOLVING},
        layout,
        headings and layout == "report",
        read_basis=None if flags["read_basis"] is None else BasisFile.load(flags["read_basis"]),
        **{name: flags[name] for name in _ASKING},
    )
