"""`lpdeck convert`: from any readable problem to a deck, an MPS or LP file, or a sheet."""

import io
import os
from collections.abc import Iterator
from contextlib import nullcontext
from itertools import chain, islice
from typing import TextIO

import click

from lpdeck.batch.labels import source_name
from lpdeck.cli import console
from lpdeck.cli.options import INPUT, SectionedCommand, reading_options
from lpdeck.cli.outputs import keeping
from lpdeck.errors import ConversionError, InputError, Note, ProblemError
from lpdeck.formats.options import ReadOptions, notes_on_standard_deck
from lpdeck.formats.reading import read_stream
from lpdeck.formats.writing import WRITTEN_FORMATS, format_of, require_text_name, write_problem
from lpdeck.problem import Problem, altered
from lpdeck.text.compression import WORKBOOKS
from lpdeck.text.destination import open_destination
from lpdeck.text.diagnostics import printable
from lpdeck.text.folders import file_id


@click.command(
    cls=SectionedCommand,
    short_help="Write a problem as a standard deck, an MPS or LP file, or a sheet.",
)
@click.argument("source", metavar="IN", type=INPUT)
@click.argument("target", metavar="OUT", type=INPUT)
@click.option(
    "--to",
    type=click.Choice(WRITTEN_FORMATS),
    help="Format of OUT.  [default: by its extension, and otherwise a deck]",
)
@click.option(
    "--round",
    "rounding",
    is_flag=True,
    help="Round a value that does not fit its field, with a warning, instead of refusing.",
)
@click.option(
    "--minimize",
    is_flag=True,
    help="Negate a maximised objective, for solvers that do not read OBJSENSE in MPS.",
)
@reading_options
def convert(
    source: str, target: str, to: str | None, rounding: bool, minimize: bool, reading: ReadOptions
) -> None:
    """Write the problem in IN to OUT, as a standard deck, an MPS or LP file, or a sheet.

    OUT's extension sets the format: .mps, .lp, or else a deck. --to sheet writes CSV for a
    spreadsheet. Add .gz, .bz2 or .xz to compress the file. "-" is standard input or output. When
    OUT is a deck, notes say how to translate its answer back to the original problem. OUT is
    replaced only if all of IN could be converted, and what it held is kept as a numbered backup.

    \b
    Examples:
      lpdeck convert scan.txt clean.dat      rewrite a deck in the standard columns
      lpdeck convert plan.dat - --to lp      print a deck in LP format
      lpdeck convert plan.dat plan.csv --to sheet
      lpdeck convert model.lp model.mps.gz
    """
    if target != "-" and os.path.isfile(target) and file_id(source) == file_id(target):
        raise click.UsageError("OUT is the same file as IN, whose comments would be lost.")
    to = to or _format_for(target)
    require_text_name(target, to)
    if minimize and to == "deck":
        raise click.UsageError("--minimize is for other formats: a deck always maximises.")
    problems = _problems(source, reading)
    first = list(islice(problems, 2))
    stacked = len(first) > 1
    if stacked and to != "deck":
        raise ConversionError(
            f"{printable(source_name(source))} holds stacked decks, but an MPS file, an LP file "
            "or a sheet holds one problem; split the stack, or convert it to decks"
        )
    # Nothing tells a converted model from one that somebody wrote, so any that differs is kept.
    with keeping(target), nullcontext() if target == "-" else open_destination(target) as out:
        for problem in chain(first, problems):
            label = f"{printable(problem.name)}: " if stacked else ""
            if minimize and problem.maximize:
                problem = _negated(problem)
            try:
                notes = _write(problem, out, to, rounding)
            except ConversionError as error:
                raise ConversionError(f"{label}{error}") from None
            console.log_notes(Note(level, label + text) for level, text in notes)
    if to == "deck":
        console.log_notes(notes_on_standard_deck(target))


def _format_for(target: str) -> str:
    if target.lower().endswith(WORKBOOKS):
        raise click.UsageError("No workbook is written; name a .csv file, and give --to sheet.")
    try:
        return format_of(target)
    except ProblemError:  # decks go by any name
        if os.path.splitext(target)[1]:
            text = (
                f"{target}: taken for a deck, as it ends in neither .mps nor .lp; "
                "--to names another format, such as --to sheet for a spreadsheet"
            )
            console.log_notes([Note("note", printable(text))])
        return "deck"


def _problems(source: str, reading: ReadOptions) -> Iterator[Problem]:
    for problem in read_stream(source, reading):
        if isinstance(problem, InputError):
            raise problem
        console.log_notes(problem.notes)
        yield problem


def _negated(problem: Problem) -> Problem:
    console.log_notes([Note("note", "the objective is negated: the maximum is minus this minimum")])
    return altered(problem, cost=-problem.cost, constant=-problem.constant, maximize=False)


def _write(problem: Problem, out: TextIO | None, to: str, rounding: bool) -> list[Note]:
    """Standard output, where `out` is None, gets a problem whole or not at all."""
    if out is not None:
        return write_problem(problem, out, to, rounding=rounding)
    text = io.StringIO()
    notes = write_problem(problem, text, to, rounding=rounding)
    console.write_utf8()
    console.write(text.getvalue())
    return notes
