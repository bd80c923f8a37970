"""Which `lpdeck.toml` applies to an input: the nearest, in its folder or above."""

from __future__ import annotations

import os
from contextlib import suppress
from typing import TYPE_CHECKING, Any

from lpdeck.errors import Note
from lpdeck.text.diagnostics import printable
from lpdeck.text.folders import SETTINGS
from lpdeck.text.source import STANDARD_INPUT

if TYPE_CHECKING:
    from lpdeck.formats.config_file import Config


class Configs:
    """The settings of each folder, less the flags that are `given` on the command line.

    A folder is looked at once. So a copy that is sent to another machine knows the settings of
    each input that was asked about here.
    """

    def __init__(self, given: dict[str, Any]) -> None:
        self.given = given
        self._known: dict[str, Config | None] = {}

    def of(self, source: str) -> Config | None:
        """Standard input has none: what comes through a pipe may be from any folder."""
        if source in ("-", STANDARD_INPUT):
            return None
        folder = os.path.dirname(source)
        if folder not in self._known:
            self._known[folder] = None
            if path := nearest(folder):
                from lpdeck.formats.config_file import load

                self._known[folder] = load(path, self.given)
        return self._known[folder]

    def notes_on_standard_input(self) -> list[Note]:
        """A user who gives no reading flag may count on the working folder's file."""
        if self.given or not (path := nearest("")):
            return []
        text = f"{path} does not apply to standard input; name the file, or give the flags"
        return [Note("note", printable(text))]


def nearest(folder: str) -> str | None:
    """The path of the file that applies in `folder`. It is relative if that is."""
    with suppress(OSError, ValueError):  # the working folder is gone, or the name is not valid
        here, below = os.path.realpath(folder), ""
        while here != below:
            if os.path.lexists(path := os.path.join(here, SETTINGS)):
                with suppress(ValueError):  # on another drive
                    path = path if os.path.isabs(folder) else os.path.relpath(path)
                return path
            here, below = os.path.dirname(here), here
    return None
