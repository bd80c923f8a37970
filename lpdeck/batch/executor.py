"""The interface that a process pool and a cluster share."""

from dataclasses import dataclass
from typing import Protocol

from lpdeck.batch.bundle import Bundle, Event

TICK_SECONDS = 0.2  # the longest wait between calls of `Sink.tick`


@dataclass(eq=False)
class Ticket:
    """A submitted bundle. Once it is `done` it has a `result`, or else its worker died."""

    done: bool = False
    result: list[Event] | None = None
    exit_reason: str = ""  # if the worker died

    def complete(self, result: list[Event] | None, exit_reason: str = "") -> None:
        self.done, self.result, self.exit_reason = True, result, exit_reason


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
