"""Which files a batch reads, and what their printouts are called."""

import os
import sys
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import takewhile
from typing import IO

from lpdeck.errors import Note
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.problem import Problem
from lpdeck.results.recognition import is_printout
from lpdeck.text.diagnostics import file_error, printable
from lpdeck.text.folders import file_id, list_folder, stem, walk

_LONGEST_NAME = 200  # bytes, leaving space for a suffix under the usual limit of 255


def inputs_among(
    arguments: Iterable[str], written: Collection[object] = (), recursive: bool = False
) -> tuple[list[str], list[Note]]:
    """The arguments, with each folder replaced by those of its files that are not printouts.

    Files whose `file_id` is in `written` are left out too, as this run is writing to them.
    """
    paths: list[str] = []
    notes: list[Note] = []
    for argument in arguments:
        if argument == "-" or not os.path.isdir(argument):
            paths.append(argument)
            if argument != "-" and is_printout(argument):
                notes.append(Note("note", printable(f"{argument}: this looks like a printout")))
            continue
        files, folders = (walk(argument), []) if recursive else list_folder(argument)
        decks = [path for path in files if not is_printout(path)]
        if written:
            decks = [path for path in decks if file_id(path) not in written]
        if not decks:
            hint = "; --recursive reads the folders inside it" if folders else ""
            raise file_error(argument, f"holds no input files{hint}")
        if folders:
            text = f"{argument}: only --recursive reads the folders inside it, such as {folders[0]}"
            notes.append(Note("note", printable(text)))
        paths += decks
    return paths, notes


def holds_problem(path: str, reading: ReadOptions | None = None) -> bool:
    """Whether a file can be read as a problem, in which case no output may replace it."""
    if not os.path.isfile(path) or is_printout(path):
        return False
    ways = {ReadOptions(relax=True), (reading or ReadOptions())._replace(relax=True)}
    return any(isinstance(next(read_stream(path, way), None), Problem) for way in ways)


def opened(path: str) -> AbstractContextManager[IO[bytes] | None]:
    """An input as a stream, or None if it cannot be opened. The reader then reports why."""
    if path == "-":
        return nullcontext(getattr(sys.stdin, "buffer", None))
    try:
        return open(path, "rb")
    except (OSError, ValueError):
        return nullcontext()


def printout_paths(
    paths: Sequence[str], folder: str, suffix: str, trees: Sequence[str] = ()
) -> list[str]:
    """A different file in `folder` for each input, none of them an input or a problem.

    Each input gets the first of these names that no other shares, ignoring case: its stem, its
    whole name, its path below the inputs' common folder, and that path with a number. If the inputs
    came from the folders `trees` by --recursive, their subfolders are mirrored.
    """
    inputs = set(map(file_id, paths))
    whole = [os.path.abspath("stdin" if path == "-" else path) for path in paths]
    folder_parts = _relative_parts([*map(os.path.dirname, whole), *map(os.path.abspath, trees)])
    mirrored = {
        os.path.join(*below[: depth + 1]).casefold()
        for below in (folder_parts if trees else ())
        for depth in range(len(below))
    }

    def place(name: str) -> str:
        return os.path.join(folder, name + suffix)

    def is_kept(name: str) -> bool:
        if (name + suffix).casefold() in mirrored:
            return True
        return file_id(place(name)) in inputs or holds_problem(place(name))

    def choices(path: str, below: list[str]) -> list[str]:
        short, full = stem(path), os.path.basename(path)
        if trees:
            return [os.path.join(*below, _shortened(name)) for name in (short, full, full)]
        return [_shortened(name) for name in (short, full, "_".join([*below, full]))]

    names, *longer_names = map(list, zip(*map(choices, whole, folder_parts), strict=True))
    for longer in longer_names:
        uses = Counter(name.casefold() for name in names)
        for k, name in enumerate(names):
            if uses[name.casefold()] > 1 or is_kept(name):
                names[k] = longer[k]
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


def _relative_parts(folders: list[str]) -> list[list[str]]:
    """The path components of each folder below their common ancestor. A drive counts as one."""
    folder_parts = []
    for folder in folders:
        drive, rest = os.path.splitdrive(folder)
        parts = (drive.upper().replace(":", "").replace("?", "") + rest).split(os.path.sep)
        folder_parts.append([part for part in parts if part not in ("", os.path.curdir)])
    common = len([*takewhile(lambda level: len(set(level)) == 1, zip(*folder_parts, strict=False))])
    return [below[common:] for below in folder_parts]


def _shortened(name: str) -> str:
    while len(os.fsencode(name)) > _LONGEST_NAME:
        name = name[1:]
    return name
