"""lpdeck beside HiGHS's simplex and CLP, on folders of MPS files and on generated decks.

Each solver runs each model in a process of its own, on one thread, after a warm-up. Reading is
not timed. Every answer is checked; the exit status is 1 if one of lpdeck's does not hold.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

import lpdeck
from lpdeck.memory.native import COMPILED
from tests.benchmarks import models, results
from tests.benchmarks.solvers import SOLVERS

ROOT = Path(__file__).resolve().parents[2]
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


def parse(arguments):
    parser = argparse.ArgumentParser(prog="python -m tests.benchmarks", description=__doc__)
    add = parser.add_argument
    add("folders", nargs="*", type=Path, help="MPS files, plain or gzipped")
    add("--decks", type=int, default=len(models.DECKS), metavar="N", help="the N smallest decks")
    add("--repeats", type=int, default=3, metavar="N", help="best of N solves, under a second each")
    add("--time-limit", type=float, default=600.0, metavar="SECONDS", help="for each solve")
    add("--picture", type=Path, metavar="PATH", help="draw the performance profile, as a PNG")
    options = parser.parse_args(arguments)
    for folder in options.folders:
        if not models.mps_files(folder):
            parser.error(f"there are no MPS files in {folder}")
    if options.repeats < 1 or options.decks < (0 if options.folders else 1):
        parser.error("there is nothing to run")
    return options


def run(solver, model, maximize, options, work):
    """One solver on one model, in a fresh process."""
    point = work / "x.npy"
    job = {
        "solver": solver,
        "path": str((model.deck if solver == "lpdeck" and model.deck else model.mps).resolve()),
        "maximize": maximize,
        "repeats": options.repeats,
        "time_limit": options.time_limit,
        "point": str(point),
    }
    done = subprocess.run(
        [sys.executable, "-m", "tests.benchmarks.solvers", json.dumps(job)],
        cwd=ROOT,
        env=os.environ | ONE_THREAD,
        capture_output=True,
        text=True,
    )
    if done.returncode:
        last_words = done.stderr.strip().rpartition("\n")[2]
        return results.Run(fault=f"failed with status {done.returncode}: {last_words}")
    return results.Run(**json.loads(done.stdout.splitlines()[-1]), x=np.load(point))


def compare(title, group, solvers, options, work):
    """Print a line for each model as it is done, then the summary. Returns the checked runs."""
    print(f"\n{title}\n{results.heading(solvers)}", flush=True)
    table = {}
    for model in group:
        try:
            problem = lpdeck.read(model.mps, relax=True)
        except lpdeck.InputError as error:
            print(f"skipped: {error}", flush=True)
            continue
        runs = {solver: run(solver, model, problem.maximize, options, work) for solver in solvers}
        results.check(problem, runs, model.optimum)
        table[model.name] = runs
        print(results.line(model.name, problem.shape, runs), flush=True)
    print(f"\n{results.summary(table, solvers)}", flush=True)
    return table


def main(arguments=None):
    options = parse(arguments)
    versions = {name: solver.version() for name, solver in SOLVERS.items()}
    solvers = [name for name, version in versions.items() if version]
    print(", ".join(f"{name} {versions[name]}" for name in solvers))
    for name in versions.keys() - solvers:
        print(f"note: {name} is not installed, and is left out")
    if not COMPILED:
        print("note: lpdeck is not compiled, and will be far slower than it can be")
    tables = {}
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        groups = {folder.resolve().name: models.in_folder(folder) for folder in options.folders}
        if options.decks:
            groups["generated decks"] = models.generated(work, options.decks)
        for title, group in groups.items():
            tables[title] = compare(title, group, solvers, options, work)
    if options.picture:
        from tests.benchmarks.picture import draw_profiles

        draw_profiles(tables, solvers, options.picture)
    ours = [runs["lpdeck"] for table in tables.values() for runs in table.values()]
    return int(not ours or any(run.fault for run in ours))


if __name__ == "__main__":
    sys.exit(main())
