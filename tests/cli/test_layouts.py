import subprocess

import numpy as np
import pytest

from tests.cli.support import FIGURE16, INFEASIBLE, UNBOUNDED, deck, random_deck, run, tiny

WIDE = deck([-1, 1], [[-1, 0], [0, 1]], [-750000, 0])


def test_the_fortran_layout_is_the_1976_program_s_byte_for_byte(listing_program):
    rng, program = np.random.default_rng(0), listing_program("double")
    decks = [FIGURE16, INFEASIBLE, UNBOUNDED, WIDE, tiny(0), tiny(0.5), tiny(99999.5)]
    decks += [random_deck(rng, 5, n) for n in (6, 7, 8, 14, 15)]
    old = "".join(subprocess.check_output(program, input=cards, text=True) for cards in decks)
    done = run("solve", "--layout", "fortran", cards="".join(decks))
    assert done.stdout == old.replace("-0.0000", " 0.0000")


def test_the_fortran_layout_keeps_column_1_and_stars():
    done = run("solve", "--layout", "fortran", cards=WIDE + INFEASIBLE + UNBOUNDED)
    assert done.stdout.splitlines() == [
        " IOPT=    1",
        " OPTIMAL VAL=**********",
        " OPTIMAL SOL=",
        " **********    0.0000",
        " IOPT=    2",
        "0  INFEASIBLE SOLUTION",
        " IOPT=    3",
        "0  UNBOUNDED SOLUTION",
    ]
    assert done.stderr.count("stars") == 1


def test_the_report_layout_acts_on_column_1_and_widens_fields():
    done = run("solve", cards=WIDE + tiny(0) + INFEASIBLE)
    assert done.stdout.splitlines() == [
        "IOPT=    1",
        "OPTIMAL VAL= -750000.0000",
        "OPTIMAL SOL=",
        " 750000.0000    0.0",
        "IOPT=    1",
        "OPTIMAL VAL=    0.0",
        "OPTIMAL SOL=",
        "    0.0",
        "IOPT=    2",
        "",
        "  INFEASIBLE SOLUTION",
    ]
    assert done.stderr == ""


@pytest.mark.parametrize("layout", ["report", "fortran"])
def test_a_solution_format_writes_the_values_in_either_layout(layout):
    cards = deck([1, 1, 1], np.eye(3), [12345.5, 0.25, 0])
    done = run("solve", "--layout", layout, "--solution-format", "(2E15.7)", cards=cards)
    assert [line.strip() for line in done.stdout.splitlines()[1:3]] == [
        "OPTIMAL VAL=12345.7500",
        "OPTIMAL SOL=",
    ]
    assert done.stdout.endswith("\n  0.1234550E+05  0.2500000E+00\n  0.0000000E+00\n")
    assert done.stderr == ""


def test_stars_from_a_solution_format_get_a_warning():
    done = run("solve", "--solution-format", "(F4.1)", cards=tiny(100))
    assert done.stdout.endswith("\n****\n") and "--solution-format prints as stars" in done.stderr


@pytest.mark.parametrize("flags", ["(5I5)", "(F10", "(1X)", "(F5.1) --json", "(F5.1) --layout=csv"])
def test_a_solution_format_that_cannot_apply_is_a_usage_error(flags):
    done = run("solve", "--solution-format", *flags.split(), cards=tiny(1))
    assert (done.exit_code, done.stdout) == (2, "") and "--solution-format" in done.stderr
