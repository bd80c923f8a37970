"""Ways to run the command, and decks to run it on."""

import json
import os
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner

from lpdeck.cli import main

ROOT = Path(__file__).resolve().parents[2]
DECKS = ROOT / "decks"
FIGURE16 = (DECKS / "figure16.dat").read_text()
FIGURE17 = (DECKS / "figure16.txt").read_text()
INFEASIBLE = (DECKS / "infeasible.dat").read_text()
UNBOUNDED = (DECKS / "unbounded.dat").read_text()
PATIENCE = 60  # seconds after which a process counts as hung

linux_only = pytest.mark.skipif(sys.platform != "linux", reason="needs fork and /proc")


def run(*arguments, cards=""):
    """The command in this process."""
    return CliRunner().invoke(main, list(map(str, arguments)), cards, catch_exceptions=False)


def records(text):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return [json.loads(line, parse_constant=refuse) for line in text.splitlines()]


@contextmanager
def started(*arguments, module="lpdeck", env=None, **options):
    """The command as a process with pipes, killed if it hangs or outlives the block."""
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [sys.executable, "-m", module, *map(str, arguments)],
        env=os.environ | {"PYTHONPATH": str(ROOT)} | (env or {}),
        **{"stdin": pipe, "stdout": pipe, "stderr": pipe, "text": True} | options,
    ) as process:
        watchdog = threading.Timer(PATIENCE, process.kill)
        watchdog.start()
        try:
            yield process
        finally:
            watchdog.cancel()
            process.kill()
            if process.stdin is not None:
                with suppress(BrokenPipeError):
                    process.stdin.close()


def completed(*arguments, cards=None, **options):
    """Exit code, standard output and standard error of the command as a process."""
    with started(*arguments, **options) as process:
        out, err = process.communicate(cards)
    return process.returncode, out, err


def send(process, cards):
    process.stdin.write(cards)
    process.stdin.flush()


def receive(process, expected):
    """Read as many lines as `expected` has."""
    return "".join(process.stdout.readline() for _ in expected.splitlines())


def wait_until(holds):
    deadline = time.monotonic() + PATIENCE
    while not holds():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def deck(costs, matrix, rhs, upper=None, title=None):
    """Maximise under <= rows, with x >= 0 or with 0 <= x <= upper."""
    matrix = np.asarray(matrix, float)
    m, n = matrix.shape
    cards = [] if title is None else [title]
    cards.append(f"{m:5d}{n:5d}    0.0001")
    kind, top = (2, 0.0) if upper is None else (1, upper)
    cards += [f"{kind:10d}{cost:10.2f}{0.0:10.1f}{top:10.1f}" for cost in costs]
    cards += [f"    2{beta:15.4f}" for beta in rhs]
    for column in matrix.T.tolist():
        cards += ["".join(f"{a:10.2f}" for a in column[k : k + 7]) for k in range(0, m, 7)]
    return "\n".join(cards) + "\n"


def tiny(value, title=None):
    """A deck whose optimum and only variable are `value`."""
    return deck([1], [[1]], [value], title=title)


def random_deck(rng, m, n):
    """Dense, feasible and bounded."""
    return deck(rng.integers(1, 50, n), rng.integers(1, 10, (m, n)), rng.integers(50, 500, m))


BROKEN = tiny(7).replace("7.0000", "7.0O00")


def files(folder, **contents):
    """Write `NAME.dat` for each keyword, and return the paths."""
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{name}.dat" for name in contents]
    for path, content in zip(paths, contents.values(), strict=True):
        path.write_text(content)
    return paths
