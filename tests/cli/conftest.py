import functools
import shutil
import subprocess

import pytest


@pytest.fixture(scope="session")
def listing_program(shared, tmp_path_factory):
    """Builds the 1976 program, in "single" or "double" precision."""
    if shutil.which("gfortran") is None:
        pytest.skip("gfortran is not installed")

    @functools.cache
    def build(precision):
        program = tmp_path_factory.mktemp("listing") / "lpcore"
        flags = ["-std=legacy", "-w", "-ffp-contract=off"]
        flags += ["-fdefault-real-8"] * (precision == "double")
        subprocess.run(["gfortran", *flags, shared / "report/lpcore.f", "-o", program], check=True)
        return program

    return build
