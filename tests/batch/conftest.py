import pytest

from lpdeck.batch import spreading
from lpdeck.batch.pool import Pool


@pytest.fixture
def eager(monkeypatch):
    """Even light decks go to workers, in bundles so small that few decks make many."""
    for name, value in (("FULL", 8000), ("LIGHT", 0), ("_WORTH_WORKERS", 0), ("_SMALL_FILE", 999)):
        monkeypatch.setattr(spreading, name, value)


@pytest.fixture
def sent(monkeypatch):
    """The work that reaches the pool."""
    works, submit = [], Pool.submit
    monkeypatch.setattr(Pool, "submit", lambda pool, work: works.append(work) or submit(pool, work))
    return works
