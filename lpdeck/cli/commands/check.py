"""`lpdeck check`."""

import click

from lpdeck.batch.labels import label_of, source_name
from lpdeck.cli import console
from lpdeck.cli.options import (
    INPUT,
    SectionedCommand,
    input_paths,
    reading_options,
    recursive_option,
)
from lpdeck.errors import InputError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import check_stream
from lpdeck.problem import Problem
from lpdeck.results.summary import summary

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
@reading_options
def check(files: tuple[str, ...], recursive: bool, json: bool, reading: ReadOptions) -> None:
    """Read each FILE without solving it.

    List every error and warning on standard error, then print the size and the coefficient ranges
    of each problem that could be read. Exit 1 if there was an error.
    """
    refused = False
    for path in input_paths(files, recursive):
        source = source_name(path)
        for item in check_stream(path, reading, source):
            if isinstance(item, InputError):
                console.log_error(item)
                refused = True
            else:
                console.log_notes(item.notes)
            console.write((_json if json else _text)(item, source))
    if refused:
        click.get_current_context().exit(console.REFUSED)


def _text(item: Problem | InputError, source: str) -> str:
    return "" if isinstance(item, InputError) else f"{label_of(item, source)}\n{summary(item)}"


def _json(item: Problem | InputError, source: str) -> str:
    from lpdeck.audit.check_record import check_record
    from lpdeck.results.json_record import json_line

    return json_line(check_record(item, source))
