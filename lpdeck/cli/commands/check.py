"""`lpdeck check`."""

import os
from collections import Counter

import click

from lpdeck.batch.labels import label_of, source_name
from lpdeck.cli import console
from lpdeck.cli.inputs import input_paths
from lpdeck.cli.options import (
    INPUT,
    SectionedCommand,
    config_option,
    reading_options,
    recursive_option,
)
from lpdeck.errors import InputError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import check_stream
from lpdeck.problem import Problem
from lpdeck.results.summary import summary

_OUTCOMES = _CLEAN, _WARNED, _REFUSED = "clean", "with warnings", "with errors"
_EXAMPLES = """\b
Examples:
  lpdeck check plan.dat
  lpdeck check --matrix-format '(8F10.3)' decks/
  lpdeck check --recursive --json archive/
"""


@click.command(
    cls=SectionedCommand,
    short_help="List an input's errors, warnings and size, without solving.",
    epilog=_EXAMPLES,
)
@click.argument("files", metavar="[FILE]...", nargs=-1, type=INPUT)
@recursive_option
@click.option(
    "--json", is_flag=True, help="One line of JSON per problem or error, with its messages."
)
@config_option
@reading_options
def check(
    files: tuple[str, ...], recursive: bool, json: bool, verbose: bool, reading: ReadOptions
) -> None:
    """Read each FILE without solving it.

    List every error and warning on standard error, then print the size and the coefficient ranges
    of each problem that could be read. For a folder, end with a tally of its files. Exit 1 if there
    was an error.
    """
    tally: Counter[str] = Counter()
    for path in input_paths(files, recursive):
        if verbose:
            console.log(reading.config_line(path))
        tally[_check_file(path, reading, json)] += 1
    if any(file != "-" and os.path.isdir(file) for file in files):
        counts = ", ".join(f"{tally[outcome]:,} {outcome}" for outcome in _OUTCOMES)
        console.log(f"{console.counted(tally.total(), 'file')} checked: {counts}\n")
    if tally[_REFUSED]:
        click.get_current_context().exit(console.REFUSED)


def _check_file(path: str, reading: ReadOptions, json: bool) -> str:
    """The worst outcome among the file's problems."""
    source, outcomes = source_name(path), {_CLEAN}
    for item in check_stream(path, reading, source):
        if isinstance(item, InputError):
            console.log_error(item)
            outcomes.add(_REFUSED)
        else:
            console.log_notes(item.notes)
            outcomes.update(_WARNED for note in item.notes if note.level == "warning")
        console.write((_json if json else _text)(item, source))
    return max(outcomes, key=_OUTCOMES.index)


def _text(item: Problem | InputError, source: str) -> str:
    return "" if isinstance(item, InputError) else f"{label_of(item, source)}\n{summary(item)}"


def _json(item: Problem | InputError, source: str) -> str:
    from lpdeck.audit.check_record import check_record
    from lpdeck.results.json_record import json_line

    return json_line(check_record(item, source))
