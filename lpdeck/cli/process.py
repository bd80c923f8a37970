"""Process-wide settings of the command: BLAS threads, garbage collection and signals."""

import gc
import os
import signal
import threading
import weakref
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NoReturn

_SIGPIPE = getattr(signal, "SIGPIPE", 13)
_NAMES = "SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"  # no system has all four
_TERMINATING = [number for number in signal.Signals if number.name in _NAMES]


class Signalled(BaseException):
    """Unwinds the command, so that workers stop and unfinished output is dropped."""

    def __init__(self, number: int) -> None:
        self.number = number


def closed_pipe() -> Signalled:
    return Signalled(_SIGPIPE)


@contextmanager
def own_process() -> Iterator[None]:
    # lpdeck uses no BLAS threads, and each costs start-up time and memory when numpy is imported.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Imports make many objects and no garbage, so collecting during them or at exit is waste.
    gc.set_threshold(50_000)
    received: list[int] = []

    def unwind(number: int, _: object) -> NoReturn:
        received.append(number)
        raise _resent_if_swallowed(number)

    handled = [number for number in _TERMINATING if signal.getsignal(number) != signal.SIG_IGN]
    before = {number: signal.signal(number, unwind) for number in handled}
    try:
        yield
    except Signalled as stop:
        _die(stop.number)
    finally:
        if received:  # an interrupted import may turn the exception into another
            _die(received[0])
        for number, handler in before.items():
            signal.signal(number, handler)
        gc.freeze()


def _resent_if_swallowed(number: int) -> Signalled:
    """An import or a finaliser may swallow the exception. The signal is then sent again."""
    stop = Signalled(number)
    again = threading.Timer(0.05, os.kill, (os.getpid(), number))
    again.daemon = True
    weakref.finalize(stop, again.start).atexit = False
    return stop


def _die(number: int) -> NoReturn:
    """End by the signal itself: only then does a shell or make stop the loop it is in."""
    if os.name == "posix":
        signal.signal(number, signal.SIG_DFL)
        os.kill(os.getpid(), number)
    os._exit(128 + number)
