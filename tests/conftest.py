import os
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def shared():
    """The folder that holds the public test sets and the report's program."""
    folder = os.environ.get("LPDECK_SHARED")
    if not folder:
        pytest.skip("LPDECK_SHARED does not name the folder of public test sets")
    return Path(folder).resolve()
