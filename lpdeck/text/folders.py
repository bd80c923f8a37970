"""The files of a folder, and their names."""

from __future__ import annotations

import os
import re

from lpdeck.text.diagnostics import refusal
from lpdeck.text.unpacking import PACKED

_ASIDE = r"(?i)^\.|^readme(\.txt|\.rst)?$|\.(md|bas)$"


def listing(folder: str) -> tuple[list[str], list[str]]:
    """The files and the folders in a folder, by name, less hidden ones, documents and bases."""
    try:
        with os.scandir(folder) as entries:
            found = sorted((e.path, e.is_dir()) for e in entries if not re.search(_ASIDE, e.name))
    except OSError as error:
        raise refusal(folder, f"cannot be read: {error.strerror}") from None
    return [path for path, inner in found if not inner], [path for path, inner in found if inner]


def stem(path: str) -> str:
    """A file's name without its extension and that of its packing."""
    name = os.path.basename(path)
    if name.lower().endswith(PACKED):
        name = os.path.splitext(name)[0]
    return os.path.splitext(name)[0]


def identity(path: str) -> object:
    """Equal for two names of one file, whether it exists or not. "-" is standard input."""
    try:
        status = os.stat(0 if path == "-" else path)
    except (OSError, ValueError):
        return os.path.realpath(path)
    return status.st_dev, status.st_ino
