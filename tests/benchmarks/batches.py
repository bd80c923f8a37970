"""The speed-up of --jobs 2: python -m tests.benchmarks.batches [--decks N] [--files N].

Each figure is of the whole process, and the best of a few runs.
"""

import argparse
import io
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

import lpdeck
from tests.benchmarks.models import transport
from tests.cli.support import ROOT, random_deck


def measured(arguments):
    """Seconds, and what was printed."""
    command = [sys.executable, "-m", "lpdeck", "solve", *map(str, arguments)]
    start = time.perf_counter()
    done = subprocess.run(command, capture_output=True, cwd=ROOT, check=True)
    return time.perf_counter() - start, done.stdout


def transport_deck(rng):
    cards = io.StringIO()
    lpdeck.write(transport(rng, 30, 60), cards, format="deck")
    return cards.getvalue()


def batches(folder, rng, sizes):
    """A description and a path for each batch."""
    for count, m, n in ((sizes.decks, 8, 14), (max(sizes.decks // 20, 1), 60, 90)):
        path = folder / f"stack-{m}.dat"
        path.write_text("".join(random_deck(rng, m, n) for _ in range(count)))
        yield f"{count:,} stacked decks of {m} x {n}", path
    count, path = max(sizes.decks // 200, 1), folder / "transport.dat"
    path.write_text("".join(transport_deck(rng) for _ in range(count)))
    yield f"{count:,} stacked transport decks of 90 x 1,800", path
    (folder / "files").mkdir()
    for k in range(sizes.files):
        (folder / "files" / f"{k}.dat").write_text(random_deck(rng, 8, 14))
    yield f"{sizes.files:,} files of 8 x 14", folder / "files"


def report_jobs(folder, rng, sizes):
    print("| batch | --jobs 1 | --jobs 2 | speed-up |\n|---|--:|--:|--:|")
    for what, path in batches(folder, rng, sizes):
        runs = [[measured(["--jobs", n, path]) for n in (1, 2)] for _ in range(sizes.repeats)]
        (one, serial), (two, spread) = map(min, zip(*runs, strict=True))
        if serial != spread:
            raise SystemExit(f"{what}: --jobs 2 printed something else")
        print(f"| {what} | {one:.2f} s | {two:.2f} s | {one / two:.2f} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    defaults = {"decks": 20_000, "files": 10_000, "repeats": 3}
    for name, default in defaults.items():
        parser.add_argument(f"--{name}", type=int, default=default, help=f"default {default}")
    sizes, rng = parser.parse_args(), np.random.default_rng(0)
    with tempfile.TemporaryDirectory() as folder:
        report_jobs(Path(folder), rng, sizes)


if __name__ == "__main__":
    main()
