"""A run of `lpdeck solve`: choose the output and the executor, and tidy up however it ends."""

from __future__ import annotations

import os
from contextlib import closing
from typing import TYPE_CHECKING, NamedTuple

import click

from lpdeck.batch.answering import run_serially
from lpdeck.batch.files import holds_problem, printout_paths
from lpdeck.cli import console
from lpdeck.cli.monitor import Monitor
from lpdeck.cli.outputs import SUFFIXES, FolderOutput, Output, is_done, single_output
from lpdeck.text.atomic import Draft
from lpdeck.text.folders import identity

if TYPE_CHECKING:
    from lpdeck.batch.executor import Executor
    from lpdeck.batch.job import Job


class Plan(NamedTuple):
    """The flags that concern the run, where a `Job` concerns each problem."""

    output: str | None
    require_optimal: bool
    output_dir: str | None
    recursive: bool
    resume: bool
    jobs: int
    scheduler: str | None


def run(paths: list[str], folders: list[str], job: Job, plan: Plan) -> int:
    """Solve all the inputs, some of which came from `folders`, and return the exit code."""
    _check_targets(paths, job, plan)
    output: Output
    if plan.output_dir is None:
        output, skipped = single_output(plan.output, job.layout), 0
    else:
        paths, printouts, skipped = _still_to_do(paths, folders, job, plan)
        output = FolderOutput(plan.output_dir, printouts, for_spreadsheet=job.layout == "csv")
    gap = "\n" if job.headings or job.layout == "table" else ""
    monitor = Monitor(output, len(paths), skipped, _header(job), gap)
    try:
        executor = _executor(job, plan, monitor)
        if executor is None:
            run_serially(paths, job, monitor)
        else:
            from lpdeck.batch.spreading import run_spread

            with closing(executor):
                run_spread(paths, job, monitor, executor)
        monitor.finish()
    finally:
        monitor.clear()
        output.close()
    return monitor.exit_code(plan.require_optimal)


def _check_targets(paths: list[str], job: Job, plan: Plan) -> None:
    """Before any solve: no output may replace an input or a problem, or be impossible to write."""
    # Only a basis may be read from and then saved to one file.
    basis_files = [job.read_basis.path] if job.read_basis else []
    basis_files += [job.write_basis] if job.write_basis else []
    for flag, target, kept in (
        ("--output", plan.output, paths + basis_files),
        ("--write-basis", job.write_basis, paths),
    ):
        if (
            target is None
            or target == "-"
            or (os.path.exists(target) and not os.path.isfile(target))
        ):
            continue
        if identity(target) in map(identity, kept):
            raise click.UsageError(f"{flag} would overwrite {target!r}, which this run also uses.")
        if holds_problem(target, job.reading):  # as after `-o *.dat`, with the name forgotten
            raise click.UsageError(f"{flag} would overwrite {target!r}, which holds a problem.")
        Draft(target).discard()


def _header(job: Job) -> str:
    if job.layout != "csv":
        return ""
    from lpdeck.results.csv_layout import header

    return header(job.sensitivity)


def _still_to_do(
    paths: list[str], folders: list[str], job: Job, plan: Plan
) -> tuple[list[str], list[str], int]:
    """The inputs that need a printout, the files for those, and how many are done already."""
    assert plan.output_dir is not None
    paths = list({os.path.normcase(os.path.abspath(path)): path for path in paths}.values())
    suffix, trees = SUFFIXES.get(job.layout, ".txt"), folders if plan.recursive else ()
    printouts = printout_paths(paths, plan.output_dir, suffix, trees)
    due = [
        k
        for k, path in enumerate(paths)
        if not (plan.resume and is_done(path, printouts[k], plan.require_optimal))
    ]
    if job.changes and len(due) < len(paths):
        console.say("warning: --resume keeps earlier printouts, whatever their --set was\n")
    return [paths[k] for k in due], [printouts[k] for k in due], len(paths) - len(due)


def _executor(job: Job, plan: Plan, monitor: Monitor) -> Executor | None:
    if plan.scheduler is not None:
        from lpdeck.batch.cluster import Cluster

        return Cluster(job, plan.scheduler, monitor.say)
    if plan.jobs == 1 or job.write_basis is not None:
        return None
    from lpdeck.batch.pool import Pool

    return Pool(job, plan.jobs)
