"""Numbered backups, as in `plan.txt.~1~`."""

import os
import re
from collections import Counter
from contextlib import suppress

from lpdeck.text.atomic import errors_naming


class Backups:
    """Keeps files that are about to be replaced. Of a file's backups, the last is the newest."""

    def __init__(self) -> None:
        self._highest: dict[str, Counter[str]] = {}  # by folder, so that each is listed once

    def keep(self, path: str) -> str:
        """Give what `path` holds a second name, and return that."""
        folder, name = os.path.split(path)
        if folder not in self._highest:
            self._highest[folder] = _highest_numbers(folder)
        highest = self._highest[folder]
        while True:
            highest[name] += 1
            backup = f"{path}.~{highest[name]}~"
            with suppress(FileExistsError), errors_naming(backup):
                _duplicate(path, backup)
                return backup


def _highest_numbers(folder: str) -> Counter[str]:
    highest: Counter[str] = Counter()
    with suppress(OSError):  # a name that is taken is passed over in any case
        for entry in os.listdir(folder or os.curdir):
            if found := re.fullmatch(r"(?s)(.+)\.~([0-9]{1,9})~", entry):
                highest[found[1]] = max(highest[found[1]], int(found[2]))
    return highest


def _duplicate(path: str, backup: str) -> None:
    """A hard link, or on a disk without those a copy. Neither replaces a file."""
    with suppress(OSError):
        os.link(os.path.realpath(path), backup)
        return
    import shutil

    with open(path, "rb") as original:
        copy = open(backup, "xb")  # noqa: SIM115
        try:
            with copy:
                shutil.copyfileobj(original, copy)
        except BaseException:
            os.unlink(backup)
            raise
    with suppress(OSError):
        shutil.copystat(path, backup)
