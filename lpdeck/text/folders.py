"""The files of a folder, and their names."""

import os
import re
from collections import deque

from lpdeck.errors import InputError
from lpdeck.text.compression import COMPRESSED
from lpdeck.text.diagnostics import file_error

SETTINGS = "lpdeck.toml"
_SKIPPED = re.compile(rf"^\.|^~\$|^{re.escape(SETTINGS)}$|\.~\d+~$")


def list_folder(folder: str) -> tuple[list[str], list[str]]:
    """The files and the folders in a folder, sorted by name.

    Left out are hidden ones, Excel's lock files, our settings and numbered backups.
    """
    try:
        with os.scandir(folder) as entries:
            found = sorted((e.path, _is_folder(e)) for e in entries if not _SKIPPED.search(e.name))
    except OSError as error:
        raise file_error(folder, f"cannot be read: {error.strerror}") from None
    return [path for path, inner in found if not inner], [path for path, inner in found if inner]


def _is_folder(entry: os.DirEntry[str]) -> bool:
    """`is_dir` alone raises for a link that leads to itself."""
    return os.path.isdir(entry) if entry.is_symlink() else entry.is_dir()


def walk(top: str) -> list[str]:
    """The files that `list_folder` gives of a folder and of all below it, in order of path.

    Each folder is read once, under its own name rather than a link's, and no link is followed back
    up. An inner folder that cannot be listed counts as a file, for a reader to refuse in its turn.
    """
    files: list[str] = []
    seen: set[object] = set()
    pending, inside = deque([top]), os.path.join(os.path.realpath(top), "")
    while pending:
        folder = pending.popleft()
        if file_id(folder) in seen:
            continue
        seen.add(file_id(folder))
        try:
            found, inner = list_folder(folder)
        except InputError:
            if folder == top:
                raise
            found, inner = [folder], []
        files += found
        for path in inner:
            if not os.path.islink(path):
                pending.appendleft(path)
            elif not inside.startswith(os.path.join(os.path.realpath(path), "")):
                pending.append(path)
    return sorted(files, key=lambda path: path.split(os.sep))


def stem(path: str) -> str:
    """A file's name without its extension and any suffix of compression."""
    name = os.path.basename(path)
    if name.lower().endswith(COMPRESSED):
        name = os.path.splitext(name)[0]
    return os.path.splitext(name)[0]


def is_inside(path: str, top: str) -> bool:
    """Whether `path` is `top` or lies below it, by their names."""
    path, top = (os.path.join(os.path.abspath(name), "") for name in (path, top))
    return path.startswith(top)


def file_id(path: str) -> object:
    """Equal for two names of one file, whether it exists or not. "-" is standard input."""
    try:
        status = os.stat(0 if path == "-" else path)
    except (OSError, ValueError):
        return _full_name(path)
    # Some network disks under Windows number no file.
    return (status.st_dev, status.st_ino) if status.st_ino else _full_name(path)


def _full_name(path: str) -> str:
    return os.path.normcase(os.path.realpath(path))
