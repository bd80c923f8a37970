"""Which files a batch reads, and what their printouts are called."""

import os
import sys
from collections import Counter
from collections.abc import Collection, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import takewhile
from typing import IO

from lpdeck.audit.file_kinds import INPUT, JOB, PRINTOUT, RESULT, kind_of, kinds_of, passed_over
from lpdeck.errors import Note
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.problem import Problem
from lpdeck.text.diagnostics import file_error, printable
from lpdeck.text.folders import SETTINGS, file_id, is_inside, list_folder, stem, walk

_LONGEST_NAME = 200  # bytes, leaving space for a suffix under the usual limit of 255
_REMARKS = {
    PRINTOUT: "this looks like a printout",
    RESULT: "this looks like a printout",
    JOB: "this holds a printout as well as cards; move the printout to a file of its own",
}


def inputs_among(
    arguments: Sequence[str],
    written: Collection[object] = (),
    recursive: bool = False,
    output: str | None = None,
) -> tuple[list[str], list[Note]]:
    """The arguments, with each folder replaced by those of its files that may hold a problem.

    A note counts the others, apart from this run's own: the files whose `file_id` is in `written`,
    and earlier results in the file or folder `output`.
    """
    paths: list[str] = []
    texts: list[str] = []
    for argument in arguments:
        if argument != "-" and os.path.isdir(argument):
            paths += _inputs_in(argument, written, recursive, output, texts)
        elif os.path.basename(argument) != SETTINGS:  # which `lpdeck solve *` names too
            paths.append(argument)
            if argument != "-" and (remark := _REMARKS.get(kind_of(argument))):
                texts.append(f"{argument}: {remark}")
    if not paths:
        raise file_error(arguments[0], "holds settings for the files beside it, not a problem")
    return paths, [Note("note", printable(text)) for text in texts]


def _inputs_in(
    folder: str, written: Collection[object], recursive: bool, output: str | None, notes: list[str]
) -> list[str]:
    files, inner = (walk(folder), []) if recursive else list_folder(folder)
    kinds = kinds_of(path for path in files if not written or file_id(path) not in written)
    inputs = [path for path, kind in kinds.items() if kind in (INPUT, JOB)]
    others = [
        kind
        for path, kind in kinds.items()
        if kind not in (INPUT, JOB)
        and not (output and kind in (PRINTOUT, RESULT) and is_inside(path, output))
    ]
    if not inputs:
        hint = f"; {passed_over(others)}" if others else ""
        hint += "; --recursive reads the folders inside it" if inner else ""
        raise file_error(folder, f"holds no input files{hint}")
    if inner:
        notes.append(f"{folder}: only --recursive reads the folders inside it, such as {inner[0]}")
    if others:
        notes.append(f"{folder}: {passed_over(others)}")
    notes += [f"{path}: {_REMARKS[JOB]}" for path in inputs if kinds[path] == JOB]
    return inputs


def holds_problem(path: str, reading: ReadOptions | None = None) -> bool:
    """Whether a file can be read as a problem, in which case no output may replace it."""
    if not os.path.isfile(path) or kind_of(path) in (PRINTOUT, RESULT):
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
    """A different file in `folder` for each input, none of them an input, a problem or a device.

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
        path = place(name)
        if (name + suffix).casefold() in mirrored or file_id(path) in inputs:
            return True
        # Opening a FIFO would wait for ever.
        return holds_problem(path) if os.path.isfile(path) else os.path.exists(path)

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
