"""Flags that several commands share."""

from __future__ import annotations

import functools
import math
import sys
from collections.abc import Callable
from typing import Any

import click

from lpdeck.cli import console
from lpdeck.errors import ProblemError
from lpdeck.formats.options import BLANKS, FIELDS, FORMATS, ReadOptions

Command = Callable[..., Any]

# A file that cannot be read is a refused input, not a usage error, so click checks nothing.
INPUT = click.Path(readable=False, allow_dash=True)


class Number(click.FloatRange):
    """A range of floats that also refuses NaN."""

    name = "number"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = super().convert(value, param, ctx)
        if math.isnan(number):
            self.fail("it is not a number.", param, ctx)
        return number


def _known_encoding(_: click.Context, __: click.Parameter, name: str | None) -> str | None:
    if name is not None and name.lower() != "ebcdic":  # the reader takes that for cp037
        try:
            "".encode(name)
        except (LookupError, ValueError):
            raise click.BadParameter(f"{name!r} is not a known text encoding.") from None
    return name


def _card_format(cards: str) -> Callable[[Command], Command]:
    default = getattr(ReadOptions(), f"{cards}_format")

    def checked(_: click.Context, __: click.Parameter, text: str) -> str:
        if text != default:
            from lpdeck.formats.deck.formats import card_format

            try:
                card_format(cards, text)
            except ProblemError as error:
                raise click.UsageError(str(error)) from None
        return text

    return click.option(
        f"--{cards}-format",
        metavar="FORMAT",
        default=default,
        callback=checked,
        help=f"FORMAT of a {cards} card.  [default: {default}]",
    )


_READING = (
    click.option(
        "--format",
        type=click.Choice(FORMATS),
        default="auto",
        help="Format of the input; auto tells it by content.",
    ),
    click.option(
        "--encoding",
        metavar="NAME",
        callback=_known_encoding,
        help="Text encoding of the input, such as cp037 or shift_jis; detected by default.",
    ),
    click.option(
        "--blanks",
        type=click.Choice(BLANKS),
        default="auto",
        help="Trailing blanks in a field: zeros as in FORTRAN 66, or ignored as today.",
    ),
    click.option(
        "--fields",
        type=click.Choice(FIELDS),
        default="auto",
        help="Fields in fixed columns, or free: split by blanks, tabs, commas or semicolons.",
    ),
    *map(_card_format, ("header", "variable", "row", "matrix")),
    click.option("--relax", is_flag=True, help="Treat integer variables as continuous."),
)


def reading_options(command: Command) -> Command:
    """Add the readers' flags to a command, which receives them as `reading: ReadOptions`."""

    @functools.wraps(command)
    def gathered(**flags: Any) -> Any:
        settings = {name: flags.pop(name) for name in ReadOptions._fields if name != "scratch"}
        return command(reading=ReadOptions(**settings), **flags)

    decorated: Command = gathered
    for option in reversed(_READING):
        decorated = option(decorated)
    return decorated


def input_paths(files: tuple[str, ...]) -> list[str]:
    """The files to read: those named, those in a named folder, or else standard input."""
    from lpdeck.batch.files import inputs_among

    if not files and console.is_terminal(sys.stdin):
        command = click.get_current_context().command_path
        raise click.UsageError(
            f"No input. Name a file, as in '{command} plan.dat', or pipe one in."
        )
    paths, notes = inputs_among(files or ["-"])
    console.remark(notes)
    return paths
