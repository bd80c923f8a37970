"""What a batch needs from whatever does its work."""

from __future__ import annotations

from typing import TYPE_CHECKING, Protocol

if TYPE_CHECKING:
    from lpdeck.batch.bundle import Bundle, Event

TICK_SECONDS = 0.2  # the longest wait before the sink hears that time has passed


class Ticket:
    """Work handed out. Once it is `done` it has a `result`, or else its worker died."""

    def __init__(self) -> None:
        self.done = False
        self.result: list[Event] | None = None
        self.loss = ""  # how the worker died

    def settle(self, result: list[Event] | None, loss: str = "") -> None:
        self.done, self.result, self.loss = True, result, loss


class Executor(Protocol):
    """Runs `bundle.run(job)` elsewhere, for the one job that it was made with."""

    # The workers cannot open this machine's files, and one that dies takes its queue with it.
    remote: bool
    workers: int

    def submit(self, bundle: Bundle) -> Ticket: ...

    def busy(self) -> bool:
        """Whether some ticket is not done."""

    def wait(self, seconds: float) -> None:
        """Keep the workers busy, and return when a ticket is done or the time is up."""

    def close(self) -> None:
        """Stop at once, and drop the work that is not finished."""
