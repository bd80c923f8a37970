import pytest

from lpdeck.batch.pool import Pool


@pytest.fixture
def sent(monkeypatch):
    """The work that reaches the pool."""
    works, submit = [], Pool.submit
    monkeypatch.setattr(Pool, "submit", lambda pool, work: works.append(work) or submit(pool, work))
    return works
