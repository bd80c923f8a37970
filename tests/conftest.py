import os
import signal
from pathlib import Path

import highspy
import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")

# A background job ignores Ctrl-C, and the commands that the tests interrupt would inherit that.
if signal.getsignal(signal.SIGINT) == signal.SIG_IGN:
    signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture(scope="session", autouse=True)
def highs_on_one_thread():
    """HiGHS keeps the thread count of a process's first run, and then refuses to run on another."""
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.addVar(0, 1)
    assert solver.run() == highspy.HighsStatus.kOk


@pytest.fixture(scope="session")
def shared():
    """The folder that holds the public test sets and the report's program."""
    folder = os.environ.get("LPDECK_SHARED")
    if not folder:
        pytest.skip("LPDECK_SHARED does not name the folder of public test sets")
    return Path(folder).resolve()
