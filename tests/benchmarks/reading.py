"""Time and peak memory of reading a deck, and of solving it in memory and from scratch files.

    python -m tests.benchmarks.reading [MEGABYTES]...

Each measurement has a process of its own. Resident memory counts the pages of mapped scratch
files, which the system can take back; private memory leaves them out. Both are sampled from
/proc, so they are shown on Linux alone.
"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROWS = 294
READ = "import sys, lpdeck; lpdeck.read(sys.argv[1], storage=sys.argv[2])"


def write_deck(path, megabytes):
    """A dense packing problem: positive columns, `<=` rows and x >= 0, so it has an optimum."""
    rng = np.random.default_rng(0)
    columns = max(1, round(megabytes * 1e6 / (41 + 71 * ROWS // 7)))
    fields = np.array([b"%10.2f" % (k / 100) for k in range(1, 1000)])
    cards = np.full((ROWS // 7, 71), ord("\n"), np.uint8)
    with open(path, "wb") as out:
        out.write(b"%5d%5d    0.0001\n" % (ROWS, columns))
        for cost in rng.choice(fields, columns):
            out.write(b"         2%b        0.        0.\n" % bytes(cost))
        out.write(b"    2          1000.\n" * ROWS)
        for _ in range(columns):
            cards[:, :70] = rng.choice(fields, ROWS).view(np.uint8).reshape(-1, 70)
            out.write(cards.tobytes())
    return columns * ROWS


def kilobytes(pid, field):
    try:
        found = re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())
    except OSError:
        return 0
    return int(found[1]) if found else 0


def measured(*arguments):
    """Seconds, and peak resident and private megabytes, of one Python process."""
    command = [sys.executable, *map(str, arguments)]
    environment = os.environ | {"OPENBLAS_NUM_THREADS": "1"}
    resident = private = 0
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.DEVNULL, env=environment) as process:
        while process.poll() is None:
            resident = max(resident, kilobytes(process.pid, "VmHWM"))
            private = max(private, kilobytes(process.pid, "RssAnon"))
            time.sleep(0.002)
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, command)
    return time.perf_counter() - start, resident / 1e3, private / 1e3


def main(sizes):
    print("| deck, MB | nonzeros | task | storage | seconds | resident, MB | private, MB |")
    print("|---:|---:|---|---|---:|---:|---:|")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "dense.dat")
        for size in sizes:
            nonzeros = write_deck(path, size)
            for task in ("read", "solve"):
                for storage in ("core", "file"):
                    solve = ("-m", "lpdeck", "solve", "--storage", storage, path)
                    read = ("-c", READ, path, storage)
                    seconds, *peaks = measured(*(read if task == "read" else solve))
                    memory = " | ".join(f"{peak:.0f}" if peak else "-" for peak in peaks)
                    print(
                        f"| {path.stat().st_size / 1e6:.0f} | {nonzeros:,} | {task} | {storage} "
                        f"| {seconds:.2f} | {memory} |",
                        flush=True,
                    )


if __name__ == "__main__":
    main([float(size) for size in sys.argv[1:]] or [20, 200])
