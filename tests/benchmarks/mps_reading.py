"""Time lpdeck's MPS reader beside HiGHS's: python -m tests.benchmarks.mps_reading FOLDER."""

import argparse
import gzip
import math
import tempfile
import time
from pathlib import Path

import highspy

import lpdeck


def read_with_lpdeck(path):
    start = time.perf_counter()
    problem = lpdeck.read(path, relax=True)
    return time.perf_counter() - start, problem.shape


def read_with_highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    start = time.perf_counter()
    solver.readModel(str(path))
    return time.perf_counter() - start, (solver.getNumRow(), solver.getNumCol())


def compare(path, repeats):
    """The best time of each reader. They take turns, so that drift hits both."""
    rounds = [(read_with_lpdeck(path), read_with_highs(path)) for _ in range(repeats)]
    (ours, our_shape), (theirs, their_shape) = map(min, zip(*rounds, strict=True))
    if our_shape != their_shape:
        print(f"{path.name}: lpdeck reads {our_shape} rows and columns, HiGHS {their_shape}")
    return ours, theirs


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, help="holds .mps or .mps.gz files")
    parser.add_argument("--repeats", type=int, default=3)
    parser.add_argument("--unpack", action="store_true", help="leave gzip out of the times")
    options = parser.parse_args()
    files = sorted([*options.folder.glob("*.mps"), *options.folder.glob("*.mps.gz")])
    if not files:
        parser.error(f"{options.folder} holds no MPS file")
    print(f"{'file':24}{'lpdeck ms':>12}{'HiGHS ms':>12}{'ratio':>8}")
    times = []
    with tempfile.TemporaryDirectory() as scratch:
        for file in files:
            path = file
            if options.unpack and file.suffix == ".gz":
                path = Path(scratch, "unpacked.mps")
                path.write_bytes(gzip.decompress(file.read_bytes()))
            ours, theirs = compare(path, options.repeats)
            print(f"{file.name:24}{ours * 1e3:12.2f}{theirs * 1e3:12.2f}{ours / theirs:8.2f}")
            times.append((ours, theirs))
    ratios = [ours / theirs for ours, theirs in times]
    ours, theirs = map(sum, zip(*times, strict=True))
    mean = math.exp(sum(map(math.log, ratios)) / len(ratios))
    print(f"ratio: geometric mean {mean:.2f}, total {ours / theirs:.2f}, worst {max(ratios):.2f}")


if __name__ == "__main__":
    main()
