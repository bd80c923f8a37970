"""The speed-up of --jobs 2, and what --storage core and file cost at two sizes.

    python -m tests.benchmarks.batches [--decks N] [--files N] [--rows N] [--columns N]

Each figure is of the whole process, and the best of a few runs. Private memory is the largest
anonymous resident size seen while sampling, so that part needs Linux.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from tests.cli.support import ROOT, random_deck


def measured(arguments, output, repeats, sample=False):
    """Seconds, peak private megabytes if sampled, and what was printed."""
    command = [sys.executable, "-m", "lpdeck", "solve", *map(str, arguments)]
    best, peak = float("inf"), 0
    for _ in range(repeats):
        start = time.perf_counter()
        with output.open("w") as out, subprocess.Popen(command, stdout=out, cwd=ROOT) as process:
            while sample and process.poll() is None:
                peak = max(peak, private_kilobytes(process.pid))
                time.sleep(0.002)
        best = min(best, time.perf_counter() - start)
        if process.returncode:
            raise SystemExit(f"{' '.join(command)} exited with {process.returncode}")
    return best, peak / 1024, output.read_text()


def private_kilobytes(pid):
    with suppress(OSError):
        if found := re.search(r"RssAnon:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
            return int(found[1])
    return 0


def batches(folder, rng, sizes):
    """A description and a path for each batch."""
    for count, m, n in ((sizes.decks, 8, 14), (max(sizes.decks // 20, 1), 60, 90)):
        path = folder / f"stack-{m}.dat"
        path.write_text("".join(random_deck(rng, m, n) for _ in range(count)))
        yield f"{count:,} stacked decks of {m} x {n}", path
    (folder / "files").mkdir()
    for k in range(sizes.files):
        (folder / "files" / f"{k}.dat").write_text(random_deck(rng, 8, 14))
    yield f"{sizes.files:,} files of 8 x 14", folder / "files"


def report_jobs(folder, rng, sizes):
    print("| batch | --jobs 1 | --jobs 2 | speed-up |\n|---|--:|--:|--:|")
    for what, path in batches(folder, rng, sizes):
        (one, _, serial), (two, _, spread) = (
            measured(["--jobs", jobs, path], folder / "out", sizes.repeats) for jobs in (1, 2)
        )
        if serial != spread:
            raise SystemExit(f"{what}: --jobs 2 printed something else")
        print(f"| {what} | {one:.2f} s | {two:.2f} s | {one / two:.2f} |", flush=True)


def report_storage(folder, rng, sizes):
    print("| deck | storage | time | private memory |\n|---|---|--:|--:|")
    path = folder / "dense.dat"
    for n in (sizes.columns, 10 * sizes.columns):
        path.write_text(random_deck(rng, sizes.rows, n))
        what = f"{sizes.rows:,} x {n:,}, {path.stat().st_size / 1e6:.0f} MB"
        optima = set()
        for storage in ("core", "file"):
            flags = ["--storage", storage, path]
            seconds, peak, printed = measured(flags, folder / "out", sizes.repeats, sample=True)
            optima.add(printed.splitlines()[1])
            print(f"| {what} | {storage} | {seconds:.2f} s | {peak:.0f} MB |", flush=True)
        if len(optima) > 1:
            raise SystemExit(f"{what}: the two storages disagree: {optima}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    defaults = {"decks": 20_000, "files": 10_000, "rows": 300, "columns": 6_000, "repeats": 3}
    for name, default in defaults.items():
        parser.add_argument(f"--{name}", type=int, default=default, help=f"default {default}")
    sizes, rng = parser.parse_args(), np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        report_jobs(Path(folder), rng, sizes)
        print()
        report_storage(Path(folder), rng, sizes)


if __name__ == "__main__":
    main()
