import pytest

from lpdeck.batch import dispatch
from lpdeck.batch.pool import Pool


@pytest.fixture
def eager(monkeypatch):
    """Even light decks go to workers, in bundles so small that few decks make many."""
    for name, value in (
        ("BUNDLE_WEIGHT", 8000),
        ("MIN_SENT_WEIGHT", 0),
        ("_STARTUP_WEIGHT", 0),
        ("_SMALL_FILE", 999),
    ):
        monkeypatch.setattr(dispatch, name, value)


@pytest.fixture
def sent(monkeypatch):
    """The work that reaches the pool."""
    works, submit = [], Pool.submit
    monkeypatch.setattr(Pool, "submit", lambda pool, work: works.append(work) or submit(pool, work))
    return works
