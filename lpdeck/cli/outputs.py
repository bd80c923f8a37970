"""Where printouts go: standard output, one file, or a file for each input."""

from __future__ import annotations

import os
import re
from contextlib import suppress
from typing import TYPE_CHECKING

from lpdeck.batch.job import NO_IOPT
from lpdeck.cli import console
from lpdeck.solution import STOPPED
from lpdeck.text.atomic import Draft, naming
from lpdeck.text.diagnostics import printable

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

PARTIAL = ".partial"
_FAILURES = (NO_IOPT, STOPPED)


class Output:
    """Standard output, where each result appears at once."""

    standard = True

    def write(self, text: str, iopt: int) -> None:
        if text:
            console.write(text)

    def end_input(self) -> None:
        pass

    def finish(self, say: Callable[[str], None]) -> None:
        """The run has come to its end."""

    def close(self) -> None:
        """Drop what was not finished."""


class _Printout:
    """A file being written, which knows whether all went well."""

    def __init__(self, path: str) -> None:
        self.draft = Draft(path)
        self.failed = self.answered = False

    def write(self, text: str, iopt: int) -> None:
        self.failed |= iopt in _FAILURES
        self.answered |= iopt != NO_IOPT
        try:
            self.draft.file.write(text)
            if self.draft.direct:
                self.draft.file.flush()
        except OSError:
            with naming(self.draft.path):
                raise


class FileOutput(Output):
    """One file. A run with a refusal or an IOPT=4 may create it, but never replaces it."""

    standard = False

    def __init__(self, path: str) -> None:
        self.printout = _Printout(path)

    def write(self, text: str, iopt: int) -> None:
        self.printout.write(text, iopt)

    def finish(self, say: Callable[[str], None]) -> None:
        printout, draft = self.printout, self.printout.draft
        if printout.failed and draft.replaces:
            say(f"note: {printable(draft.path)} is left as it was, because the run failed\n")
        elif printout.answered or not printout.failed:
            draft.publish()

    def close(self) -> None:
        self.printout.draft.discard()


class FolderOutput(Output):
    """A file for each input. Only a whole success takes its name, so a name means done."""

    standard = False

    def __init__(self, folder: str, paths: Sequence[str]) -> None:
        with naming(folder):
            os.makedirs(folder, exist_ok=True)
        self.paths = iter(paths)
        self.current: _Printout | None = None
        self.partial: list[str] = []

    def write(self, text: str, iopt: int) -> None:
        self._open().write(text, iopt)

    def end_input(self) -> None:
        printout = self._open()
        partial = printout.draft.path + PARTIAL
        if not printout.failed:
            printout.draft.publish()
            with suppress(OSError):
                os.unlink(partial)
        elif printout.answered:
            printout.draft.publish(partial)
            self.partial.append(partial)
        self.close()

    def finish(self, say: Callable[[str], None]) -> None:
        for path in self.partial:
            say(f"note: {printable(path)} has the results of an input that failed in part\n")

    def close(self) -> None:
        if self.current is not None:
            self.current.draft.discard()
            self.current = None

    def _open(self) -> _Printout:
        if self.current is None:
            self.current = _Printout(next(self.paths))
        return self.current


def is_done(path: str, printout: str, require_optimal: bool) -> bool:
    """Whether an earlier run left a printout of the input as it now is, that need not be redone."""
    try:
        if path == "-" or not os.path.isfile(printout):
            return False
        if os.stat(printout).st_mtime_ns < os.stat(path).st_mtime_ns:
            return False
        return not (require_optimal and _has_other_verdict(printout))
    except OSError:
        return False


def _has_other_verdict(printout: str) -> bool:
    verdict = re.compile(rb'^ ?IOPT= +[23]|, "iopt": [23], ')
    with open(printout, "rb") as lines:
        return any(map(verdict.search, lines))
