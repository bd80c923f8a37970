"""Where printouts go: standard output, one file, or a file for each input."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING

from lpdeck.batch.job import NO_IOPT
from lpdeck.cli import console
from lpdeck.results.recognition import is_printout, lacks_an_optimum, say_the_same
from lpdeck.solution import STOPPED
from lpdeck.text.atomic import Draft, naming
from lpdeck.text.backups import Backups
from lpdeck.text.diagnostics import printable
from lpdeck.text.unpacking import WORKBOOKS

if TYPE_CHECKING:
    from collections.abc import Callable, Sequence

PARTIAL = ".partial"
SUFFIXES = {"json": ".json", "csv": ".csv"}
_FAILURES = (NO_IOPT, STOPPED)


class Output:
    """Standard output, where each result appears at once, unless it is `holding` them."""

    standard = True
    separate = False  # whether each input's results stand alone
    holding, held = False, ""

    def write(self, text: str, iopt: int) -> None:
        self.held += text
        if not self.holding:
            self.flush()

    def flush(self) -> None:
        if self.held:
            text, self.held = self.held, ""
            console.write(text)

    def end_input(self, say: Callable[[str], None]) -> None:
        pass

    def finish(self, say: Callable[[str], None]) -> None:
        """The run has come to its end."""

    def close(self) -> None:
        """Drop what was not finished."""


class _Printout:
    """A file being written, which knows whether all went well."""

    def __init__(self, path: str, for_spreadsheet: bool) -> None:
        self.draft = Draft(path)
        self.failed = self.answered = False
        self.unmarked = for_spreadsheet and not self.draft.direct

    def write(self, text: str, iopt: int) -> None:
        self.failed |= iopt in _FAILURES
        self.answered |= iopt != NO_IOPT
        try:
            if self.unmarked and not text.isascii():
                self._mark()
            self.draft.file.write(text)
            if self.draft.direct:
                self.draft.file.flush()
        except OSError:
            with naming(self.draft.path):
                raise

    def _mark(self) -> None:
        """Start again with a byte-order mark, without which Excel misreads all but ASCII."""
        plain, self.draft, self.unmarked = self.draft, Draft(self.draft.path), False
        try:
            with plain.reread() as lines:
                self.draft.file.write("\ufeff")
                self.draft.file.writelines(line.decode() for line in lines)
        finally:
            plain.discard()


class FileOutput(Output):
    """One file. A run with a refusal or an IOPT=4 may create it, but never replaces it."""

    standard = False

    def __init__(self, path: str, for_spreadsheet: bool = False) -> None:
        self.printout = _Printout(path, for_spreadsheet)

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


def single_output(path: str | None, layout: str) -> Output:
    """Standard output or the file of `--output`, whose name does not choose the layout."""
    if path is None or path == "-":
        if layout == "csv":
            console.write_utf8()
        return Output()
    suffix = os.path.splitext(path)[1].lower()
    if suffix in (*SUFFIXES.values(), *WORKBOOKS) and suffix != SUFFIXES.get(layout):
        way = "--json writes JSON" if suffix == ".json" else "--layout csv writes CSV"
        way += " for a .csv file" if suffix in WORKBOOKS else ""
        way += "" if layout == "table" else ", and --layout table a table to read"
        console.say(f"note: {printable(path)} gets the {layout} layout, whatever its name; {way}\n")
    return FileOutput(path, for_spreadsheet=layout == "csv")


class FolderOutput(Output):
    """A file for each input. Only a whole success takes its name, so a name means done.

    A file that it would replace, and that says something else, becomes a numbered backup.
    """

    standard, separate = False, True

    def __init__(self, folder: str, paths: Sequence[str], for_spreadsheet: bool) -> None:
        for needed in sorted({folder, *map(os.path.dirname, paths)}):
            with naming(needed):
                os.makedirs(needed, exist_ok=True)
        self.paths, self.for_spreadsheet = iter(paths), for_spreadsheet
        self.current: _Printout | None = None
        self.partial: list[str] = []
        self.backups = Backups()

    def write(self, text: str, iopt: int) -> None:
        self._open().write(text, iopt)

    def end_input(self, say: Callable[[str], None]) -> None:
        printout = self._open()
        partial = printout.draft.path + PARTIAL
        if not printout.failed:
            self._publish(printout.draft, printout.draft.path, say)
            if is_printout(partial):
                with suppress(OSError):
                    os.unlink(partial)
        elif printout.answered:
            self._publish(printout.draft, partial, say)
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
            self.current = _Printout(next(self.paths), self.for_spreadsheet)
        return self.current

    def _publish(self, draft: Draft, path: str, say: Callable[[str], None]) -> None:
        if not draft.direct and os.path.isfile(path) and not _repeats(draft, path):
            kept = f"{path} said something else, which is kept as {self.backups.keep(path)}"
            say(f"note: {printable(kept)}\n")
        draft.publish(path)


def _repeats(draft: Draft, path: str) -> bool:
    with draft.reread() as new, suppress(PermissionError), open(path, "rb") as old:
        return say_the_same(new, old)
    return False


def is_done(path: str, printout: str, require_optimal: bool) -> bool:
    """Whether an earlier run left a printout of the input as it now is, that need not be redone."""
    try:
        if path == "-" or not os.path.isfile(printout):
            return False
        if os.stat(printout).st_mtime_ns < os.stat(path).st_mtime_ns:
            return False
        if not require_optimal:
            return True
        with open(printout, "rb") as lines:
            return not lacks_an_optimum(lines)
    except OSError:
        return False
