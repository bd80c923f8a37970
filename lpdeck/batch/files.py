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
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.formats.unpacking import PACKED
from lpdeck.problem import Problem

if TYPE_CHECKING:
    from collections.abc import Collection, Iterable, Sequence

_MODELS = (".dat", ".deck", ".mps", ".lp")  # never taken for printouts
_OUR_OPENINGS = (b'{"name": ', b"STEP 1 (")
_VERDICT = rb"(?m)^[01]?[ \t]*IOPT *= *[1-4]\s*$"
_ASIDE = r"(?i)^\.|^readme(\.txt|\.rst)?$|\.(md|bas)$"
_HEAD = 1 << 17  # bytes in which a printout must start: a job lists its program first
_LONGEST_NAME = 200  # bytes, leaving room for a suffix under the usual limit of 255


def inputs_among(
    arguments: Iterable[str], written: Collection[object] = ()
) -> tuple[list[str], list[Note]]:
    """The arguments, with each folder replaced by its files, less the printouts among them.

    Those whose `identity` is in `written` are left out too, as this run is writing to them.
    """
    paths: list[str] = []
    notes: list[Note] = []
    for argument in arguments:
        if argument == "-" or not os.path.isdir(argument):
            paths.append(argument)
            if argument != "-" and is_printout(argument):
                notes.append(Note("note", printable(f"{argument}: this looks like a printout")))
            continue
        files, folders = listing(argument)
        decks = [path for path in files if not is_printout(path)]
        if written:
            decks = [path for path in decks if identity(path) not in written]
        if folders:
            text = f"{argument}: folders inside it are not read, such as {folders[0]}"
            notes.append(Note("note", printable(text)))
        if not decks:
            raise refusal(argument, "holds no input files")
        paths += decks
    return paths, notes


def listing(folder: str) -> tuple[list[str], list[str]]:
    """The files and the folders in a folder, by name, less hidden ones, documents and bases."""
    try:
        with os.scandir(folder) as entries:
            found = sorted((e.path, e.is_dir()) for e in entries if not re.search(_ASIDE, e.name))
    except OSError as error:
        raise refusal(folder, f"cannot be read: {error.strerror}") from None
    return [path for path, inner in found if not inner], [path for path, inner in found if inner]


def is_printout(path: str) -> bool:
    """Whether a file starts like something that `lpdeck solve` or the 1976 program printed."""
    if path.lower().endswith(_MODELS + PACKED) or not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            head = file.read(_HEAD)
    except OSError:
        return False
    return head.startswith(_OUR_OPENINGS) or (b"IOPT" in head and bool(re.search(_VERDICT, head)))


def holds_problem(path: str, reading: ReadOptions | None = None) -> bool:
    """Whether a file is somebody's input, which no result may replace."""
    if not os.path.isfile(path) or is_printout(path):
        return False
    ways = {ReadOptions(relax=True), (reading or ReadOptions())._replace(relax=True)}
    return any(isinstance(next(read_stream(path, way), None), Problem) for way in ways)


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


def printout_paths(paths: Sequence[str], folder: str, suffix: str) -> list[str]:
    """A different file in `folder` for each input, none of them an input or a problem.

    A name is the first that no other input shares of: the stem, the file's whole name, its path
    below the inputs' common folder, and that with a number. Case does not tell names apart.
    """
    inputs = set(map(identity, paths))
    whole = [os.path.abspath("stdin" if path == "-" else path) for path in paths]
    common = os.path.commonpath([os.path.dirname(path) for path in whole])

    def place(name: str) -> str:
        return os.path.join(folder, name + suffix)

    def is_kept(name: str) -> bool:
        return identity(place(name)) in inputs or holds_problem(place(name))

    def short(name: str) -> str:
        while len(os.fsencode(name)) > _LONGEST_NAME:
            name = name[1:]
        return name

    names = [short(stem(path)) for path in whole]
    for longer in (os.path.basename, lambda p: os.path.relpath(p, common).replace(os.sep, "_")):
        uses = Counter(name.casefold() for name in names)
        for k, name in enumerate(names):
            if uses[name.casefold()] > 1 or is_kept(name):
                names[k] = short(longer(whole[k]))
    wanted = {name.casefold() for name in names}
    taken: set[str] = set()
    for k, name in enumerate(names):
        number = 1
        while (
            names[k].casefold() in taken
            or (number > 1 and names[k].casefold() in wanted)
            or is_kept(names[k])
        ):
            number += 1
            names[k] = f"{name}-{number}"
        taken.add(names[k].casefold())
    return [place(name) for name in names]
