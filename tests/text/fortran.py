"""gfortran as the judge of what a FORMAT means."""

import shutil
import subprocess

import pytest

needs_gfortran = pytest.mark.skipif(not shutil.which("gfortran"), reason="needs gfortran")


def run_fortran(folder, program, cards):
    """What the program prints when it reads these cards."""
    (folder / "main.f").write_text(program)
    command = ["gfortran", "-std=legacy", "-fno-sign-zero", "-o", "main", "main.f"]
    subprocess.run(command, cwd=folder, check=True)
    done = subprocess.run([folder / "main"], input=cards, capture_output=True, text=True)
    assert not done.returncode, done.stderr
    return done.stdout


def random_format(rng, field, others, depth=2):
    """A FORMAT in which each group has a `field()`, among groups and `others`."""
    items = [field() for _ in range(rng.randint(1, 2))] + rng.choices(others, k=rng.randint(0, 3))
    for _ in range(rng.randint(0, depth)):
        items.append(rng.choice(["", "2"]) + random_format(rng, field, others, depth - 1))
    rng.shuffle(items)
    return f"({','.join(items)})"
