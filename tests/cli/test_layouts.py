import subprocess

import numpy as np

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
