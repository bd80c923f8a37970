"""Time the LP reader beside the MPS reader: python -m tests.benchmarks.lp_reading FILE....

Each model is written in both formats, unpacked, and read from each.
"""

import argparse
import io
import time
from pathlib import Path
from statistics import geometric_mean

import lpdeck


def seconds_to_read(data):
    start = time.perf_counter()
    lpdeck.read(io.BytesIO(data))
    return time.perf_counter() - start


def compare(texts, repeats):
    """The best time for each text. They take turns, so that drift hits all."""
    rounds = [[seconds_to_read(text) for text in texts] for _ in range(repeats)]
    return tuple(map(min, zip(*rounds, strict=True)))


def written(problem, format):
    out = io.BytesIO()
    lpdeck.write(problem, out, format)
    return out.getvalue()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", type=Path, nargs="+", help="models in any format")
    parser.add_argument("--repeats", type=int, default=3)
    options = parser.parse_args()
    files, repeats = options.files, options.repeats
    print(f"{'file':24}{'LP ms':>12}{'MPS ms':>12}{'ratio':>8}")
    ratios = []
    for file in files:
        problem = lpdeck.read(file, relax=True)
        lp, mps = compare([written(problem, "lp"), written(problem, "mps")], repeats)
        print(f"{file.name:24}{lp * 1e3:12.2f}{mps * 1e3:12.2f}{lp / mps:8.2f}")
        ratios.append(lp / mps)
    print(f"ratio: geometric mean {geometric_mean(ratios):.2f}, worst {max(ratios):.2f}")
    (repeated,) = compare([b"max\n" + b"+x" * 500_000 + b"\nst\nend\n"], repeats)
    print(f"an objective of +x repeated: {repeated:.3f} s a megabyte")


if __name__ == "__main__":
    main()
