"""The files that a command is to read."""

import stat
import sys

import click

from lpdeck.batch.files import inputs_among
from lpdeck.cli import console
from lpdeck.text.folders import file_id


def input_paths(files: tuple[str, ...], recursive: bool, output: str | None = None) -> list[str]:
    """Those named, those in a named folder, or else standard input. Results go to `output`."""
    if not files and console.is_terminal(sys.stdin):
        command = click.get_current_context().command_path
        raise click.UsageError(
            f"No input. Name a file, as in '{command} plan.dat', or pipe one in."
        )
    written = redirected()
    paths, notes = inputs_among(files or ["-"], written, recursive, output)
    for path in files if written else ():
        if file_id(path) in written:
            raise click.UsageError(f"{path!r} is an input, but the output is redirected into it.")
    console.log_notes(notes)
    return paths


def redirected() -> set[object]:
    """The `file_id` of each file that standard output or standard error goes to."""
    statuses = map(console.file_status, (sys.stdout, sys.stderr))
    return {(s.st_dev, s.st_ino) for s in statuses if s is not None and stat.S_ISREG(s.st_mode)}
