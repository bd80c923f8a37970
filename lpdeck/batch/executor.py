"""What a batch needs from whatever runs its bundles."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from concurrent.futures import Future

    from lpdeck.batch.bundle import Bundle, Event


class WorkerLost(Exception):
    """A future's exception where its worker died. The executor itself is still good."""


class Executor(Protocol):
    """Runs `bundle.run(job)` elsewhere, for the one job that it was made with."""

    remote: bool  # the workers cannot open this machine's files
    workers: int

    def submit(self, bundle: Bundle) -> Future[list[Event]]: ...

    def wait(self, seconds: float) -> None:
        """Keep the workers busy, and return when a future finishes or the time is up."""

    def close(self) -> None:
        """Stop at once, and drop the work that is not finished."""
