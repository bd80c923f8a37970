"""Preloaded into Dask workers: the first to get a deck titled HOLD stops there, to be killed.

A deck titled FAIL raises an exception that cannot be pickled.
"""

import os
import threading
from contextlib import suppress

from lpdeck.batch import runner


class Awkward(Exception):
    def __reduce__(self):
        raise TypeError


def dask_setup(_worker):
    real_solve = runner.solve

    def solve(problem, **settings):
        if problem.name == "FAIL":
            raise Awkward("locked")
        if problem.name == "HOLD":
            with suppress(FileExistsError):
                with open("held", "x") as mark:
                    mark.write(str(os.getpid()))
                threading.Event().wait()
        return real_solve(problem, **settings)

    runner.solve = solve
