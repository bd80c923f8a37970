"""Which files a batch reads, and what their printouts are called."""

from __future__ import annotations

import os
import re
import sys
from collections import Counter
from contextlib import AbstractContextManager, nullcontext
from typing import IO, TYPE_CHECKING

from lpdeck.errors import Note
from lpdeck.formats.diagnostics import printable, refusal

if TYPE_CHECKING:
    from collections.abc import Iterable, Sequence

_PACKED = (".gz", ".bz2", ".xz")
_MODELS = (".dat", ".deck", ".mps", ".lp")  # never taken for printouts
_PRINTOUT = rb'(?m)\A\{"name": |\ASTEP 1 \(|^[01]?[ \t]*IOPT *= *[1-4]\s*$'
_ASIDE = r"(?i)^\.|^readme(\.txt|\.rst)?$|\.md$"
_LONGEST_NAME = 200  # bytes, leaving room for a suffix under the usual limit of 255


def inputs_among(arguments: Iterable[str]) -> tuple[list[str], list[Note]]:
    """The arguments, with each folder replaced by its files, less the printouts among them."""
    paths: list[str] = []
    notes: list[Note] = []
    for argument in arguments:
        if argument == "-" or not os.path.isdir(argument):
            paths.append(argument)
            continue
        files, folders = listing(argument)
        decks = [path for path in files if not is_printout(path)]
        if folders:
            text = f"{argument}: folders inside it are not read, such as {folders[0]}"
            notes.append(Note("note", printable(text)))
        if not decks:
            raise refusal(argument, "holds no input files")
        paths += decks
    return paths, notes


def listing(folder: str) -> tuple[list[str], list[str]]:
    """The files and the folders in a folder, by name, without hidden ones and documentation."""
    try:
        with os.scandir(folder) as entries:
            found = sorted((e.path, e.is_dir()) for e in entries if not re.search(_ASIDE, e.name))
    except OSError as error:
        raise refusal(folder, f"cannot be read: {error.strerror}") from None
    return [path for path, inner in found if not inner], [path for path, inner in found if inner]


def is_printout(path: str) -> bool:
    """Whether a file starts like something that `lpdeck solve` or the 1976 program printed."""
    if path.lower().endswith(_MODELS + _PACKED) or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(1 << 12)
    except OSError:
        return False
    return re.search(_PRINTOUT, head) is not None


def opened(path: str) -> AbstractContextManager[IO[bytes] | None]:
    """An input as a stream. None leaves it to the reader to say why it cannot be opened."""
    if path == "-":
        return nullcontext(getattr(sys.stdin, "buffer", None))
    try:
        return open(path, "rb")
    except (OSError, ValueError):
        return nullcontext()


def stem(path: str) -> str:
    """A file's name without its extension and that of its packing."""
    name = os.path.basename(path)
    if name.lower().endswith(_PACKED):
        name = os.path.splitext(name)[0]
    return os.path.splitext(name)[0]


def identity(path: str) -> object:
    """Equal for two names of one file, whether it exists or not. "-" is standard input."""
    try:
        status = os.stat(0 if path == "-" else path)
    except (OSError, ValueError):
        return os.path.realpath(path)
    return status.st_dev, status.st_ino


def printout_paths(paths: Sequence[str], folder: str, suffix: str) -> list[str]:
    """A different file in `folder` for each input, none of them an input.

    A name is the first that no other input shares of: the stem, the file's whole name, its path
    below the inputs' common folder, and that with a number. Case does not tell names apart.
    """
    inputs = set(map(identity, paths))
    whole = [os.path.abspath("stdin" if path == "-" else path) for path in paths]
    common = os.path.commonpath([os.path.dirname(path) for path in whole])

    def place(name: str) -> str:
        return os.path.join(folder, name + suffix)

    def short(name: str) -> str:
        while len(os.fsencode(name)) > _LONGEST_NAME:
            name = name[1:]
        return name

    names = [short(stem(path)) for path in whole]
    for longer in (os.path.basename, lambda p: os.path.relpath(p, common).replace(os.sep, "_")):
        uses = Counter(name.casefold() for name in names)
        for k, name in enumerate(names):
            if uses[name.casefold()] > 1 or identity(place(name)) in inputs:
                names[k] = short(longer(whole[k]))
    wanted = {name.casefold() for name in names}
    taken: set[str] = set()
    for k, name in enumerate(names):
        number = 1
        while (
            names[k].casefold() in taken
            or (number > 1 and names[k].casefold() in wanted)
            or identity(place(names[k])) in inputs
        ):
            number += 1
            names[k] = f"{name}-{number}"
        taken.add(names[k].casefold())
    return [place(name) for name in names]
