"""`KIND:NAME` as an argument, and the flag `--set KIND:NAME=VALUE`."""

import math
import re

import click

from lpdeck.analysis.changes import KINDS, Change
from lpdeck.cli.options import Number

# A name may hold colons and equals signs: it runs from the first colon to the last equals sign.
_TARGET = rf"(?is)({'|'.join(KINDS)}):(.+)"
_VALUE = Number("a number", lambda value: not math.isnan(value))


def _parts(pattern: str, text: str, form: str) -> tuple[str, ...]:
    if not (match := re.fullmatch(pattern, text)):
        kinds = f"{', '.join(KINDS[:-1])} or {KINDS[-1]}"
        raise click.BadParameter(f"{text!r} is not {form}. KIND is {kinds}.")
    return match[1].lower(), *match.groups()[1:]


def target(_: click.Context, __: click.Parameter, text: str) -> tuple[str, ...]:
    """The kind and the name."""
    return _parts(_TARGET, text, "KIND:NAME, as in cost:X1")


def _changes(
    ctx: click.Context, param: click.Parameter, texts: tuple[str, ...]
) -> tuple[Change, ...]:
    parts = (_parts(f"{_TARGET}=(.*)", text, "KIND:NAME=VALUE, as in rhs:R1=40") for text in texts)
    return tuple(Change(kind, name, _VALUE.convert(new, param, ctx)) for kind, name, new in parts)


# The command receives `changes`, a tuple for `lpdeck.analysis.changes.changed`.
set_option = click.option(
    "--set",
    "changes",
    metavar="KIND:NAME=VALUE",
    multiple=True,
    callback=_changes,
    help="Change a number before solving, as in rhs:R1=40. KIND is cost, rhs, lower or upper. "
    "May be repeated.",
)
