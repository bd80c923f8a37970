"""What --jobs 2 and --storage file do to small decks: python -m tests.benchmarks.small_decks.

Each figure is of the whole process, and the best of a few runs, taken in turns.
"""

import argparse
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from tests.batch.support import freed
from tests.cli.support import ROOT, random_deck

JOBS = "--jobs 1", "--jobs 2"
STORAGES = "--sensitivity --storage core", "--sensitivity --storage file"


def cases(count):
    """What is solved, its cards, whether they are piped, and the two sets of flags."""
    rng = np.random.default_rng(0)

    def stack(count, m, n):
        return "".join(random_deck(rng, m, n) for _ in range(count))

    long = stack(count, 8, 14)
    yield f"{count:,} decks of 8 x 14 in a file", long, False, JOBS
    yield "the same in free fields, each with a note", freed(long).replace(",", " "), False, JOBS
    yield "the same in a pipe", long, True, JOBS
    for few in (count // 10, count // 100):
        yield f"{few:,} decks of 8 x 14 in a file", stack(few, 8, 14), False, JOBS
    yield f"{count // 20:,} decks of 12 x 12", stack(count // 20, 12, 12), False, STORAGES


def timed(flags, path, piped):
    """Seconds, and what was printed."""
    command = [sys.executable, "-m", "lpdeck", "solve", *flags.split(), "-" if piped else path]
    cards = path.read_bytes() if piped else b""
    start = time.perf_counter()
    done = subprocess.run(command, input=cards, capture_output=True, cwd=ROOT, check=True)
    return time.perf_counter() - start, (done.stdout, done.stderr)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--decks", type=int, default=20_000, help="at least 100")
    parser.add_argument("--repeats", type=int, default=3)
    sizes = parser.parse_args()
    print("| input | flags | first | second | first / second |\n|---|---|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "stack.dat")
        for what, cards, piped, both in cases(sizes.decks):
            path.write_text(cards)
            runs = [[timed(flags, path, piped) for flags in both] for _ in range(sizes.repeats)]
            (first, one), (second, other) = map(min, zip(*runs, strict=True))
            if one != other:
                raise SystemExit(f"{what}: {both[1]} printed something else")
            figures = f"{first:.2f} s | {second:.2f} s | {first / second:.2f}"
            print(f"| {what} | {', '.join(both)} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
