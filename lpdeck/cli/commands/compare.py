"""`lpdeck compare`."""

import math
import os
import sys
from itertools import zip_longest

import click

from lpdeck.audit import comparison
from lpdeck.audit.pairing import Pair, pairs
from lpdeck.audit.printout import Printout
from lpdeck.audit.printout_reader import read_printouts
from lpdeck.audit.verdicts import CSV_HEADER, REFUSED, Tally, VerdictLine
from lpdeck.batch.labels import label_of, source_name
from lpdeck.cli import console
from lpdeck.cli.options import (
    INPUT,
    SectionedCommand,
    reading_options,
    recursive_option,
    solution_format_option,
)
from lpdeck.cli.solver_options import digits_option
from lpdeck.errors import InputError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.problem import Problem
from lpdeck.results.recognition import is_other_layout, is_printout
from lpdeck.solution import OPTIMAL
from lpdeck.text.diagnostics import file_error, location, printable
from lpdeck.text.fortran_format import OutputFormat
from lpdeck.text.source import open_source

_EXIT_CODES = {
    REFUSED: console.REFUSED,
    comparison.UNDECIDED: console.NO_VERDICT,
    comparison.WRONG: console.NOT_AS_REQUIRED,
}
_EXAMPLES = """\b
Examples:
  lpdeck compare plan.dat plan.txt
  lpdeck compare decks/ printouts/
  lpdeck compare --recursive --layout csv archive/ archive/ > audit.csv
  lpdeck compare --solution-format '(8F9.2)' plan.dat plan.lst

\b
Exit codes (after several failures, the lowest of their codes):
  0  every printout agrees, or shows another optimal vertex
  1  a file was refused, or has no matching deck or printout
  2  the command line is wrong
  3  a comparison is undecided
  4  a printout is wrong
"""


@click.command(
    cls=SectionedCommand,
    short_help="Check whether old printouts are correct.",
    epilog=_EXAMPLES,
)
@click.argument("deck", type=INPUT)
@click.argument("printout", type=INPUT)
@recursive_option
@click.option(
    "--layout",
    type=click.Choice(("text", "csv")),
    help="A sentence for each deck (the default), or a line of CSV.",
)
@click.option("--json", is_flag=True, help="One line of JSON for each deck.")
@solution_format_option
@digits_option
@reading_options
def compare(
    deck: str,
    printout: str,
    recursive: bool,
    layout: str | None,
    json: bool,
    solution_format: OutputFormat | None,
    digits: int | None,
    reading: ReadOptions,
) -> None:
    """Solve DECK, and say whether PRINTOUT agrees, shows another optimal vertex, or is wrong.

    PRINTOUT is a page in the report or fortran layout, with any spacing, or the output of
    'lpdeck solve --json'. Given two folders, their files are paired by name.
    """
    if json and layout:
        raise click.UsageError(f"--json cannot go with --layout {layout}.")
    if deck == printout == "-":
        raise click.UsageError("DECK and PRINTOUT cannot both be standard input.")
    folders = os.path.isdir(deck), os.path.isdir(printout)
    if any(folders) and not all(folders):
        folder, other = (deck, printout) if folders[0] else (printout, deck)
        state = "is not" if other == "-" or os.path.exists(other) else "does not exist"
        raise click.UsageError(
            f"Give two files or two folders: {folder!r} is a folder, but {other!r} {state}."
        )
    if is_printout(deck) and not is_printout(printout):
        raise click.UsageError(f"{deck!r} is a printout. The deck comes first.")
    all_pairs = [Pair(deck, printout)]
    if all(folders):
        statuses = filter(None, map(console.file_status, (sys.stdout, sys.stderr)))
        written = {(status.st_dev, status.st_ino) for status in statuses}
        all_pairs, notes = pairs(deck, printout, recursive, written)
        console.log_notes(notes)
    audit = _Audit("json" if json else layout or "text", reading, solution_format, digits)
    for pair in all_pairs:
        audit.judge(pair)
    counts = audit.tally.counts
    if all(folders) or counts.total() > 1:
        console.log(audit.tally.text(with_zeros=all(folders)))
    codes = (code for verdict, code in _EXIT_CODES.items() if counts[verdict])
    click.get_current_context().exit(min(codes, default=0))


class _Audit:
    """Judges pairs of files, and prints and counts each verdict."""

    def __init__(
        self,
        layout: str,
        reading: ReadOptions,
        solution_format: OutputFormat | None,
        digits: int | None,
    ) -> None:
        self.layout, self.reading, self.solution_format = layout, reading, solution_format
        self.digits, self.tally = digits, Tally()
        if layout == "csv":
            console.write_utf8()
            console.write(CSV_HEADER)

    def judge(self, pair: Pair) -> None:
        deck, printout = (path and source_name(path) for path in pair[:2])
        template = VerdictLine(deck, printout, REFUSED)
        try:
            if pair.error is not None:
                raise pair.error
            assert pair.deck is not None and pair.printout is not None
            self._judge_stack(pair.deck, pair.printout, template)
        except InputError as error:
            self._refuse(error, template)

    def _judge_stack(self, deck: str, printout: str, template: VerdictLine) -> None:
        """Compare the nth deck of one file with the nth printout of the other."""
        name = source_name(deck)
        if is_other_layout(printout):
            raise file_error(printout, "this layout is not read back; solve with --json instead")
        with open_source(printout) as source:
            values = self.solution_format or self.reading.solution_format_of(deck)
            printouts = read_printouts(source, values)
            for item, printed in zip_longest(read_stream(deck, self.reading), printouts):
                if item is None:
                    cause = f"this printout has no deck left in {name}"
                    raise _error_in(source.name, printed, cause)
                if isinstance(item, InputError):
                    self._refuse(item, template)
                elif printed is None:
                    cause = f"has no printout left for {label_of(item, name)}"
                    raise file_error(source.name, cause)
                elif mismatch := _size_mismatch(item, printed, source.name):
                    self._refuse(mismatch, template._replace(problem=item.name))
                else:
                    console.log_notes(item.notes)
                    self._emit(_judged(item, printed, template, self.digits), label_of(item, name))

    def _refuse(self, error: InputError, template: VerdictLine) -> None:
        console.log_error(error)
        self.tally.refused[error.source] = None
        self._emit(template._replace(detail=str(error).partition("\n")[0]), None)

    def _emit(self, line: VerdictLine, label: str | None) -> None:
        self.tally.counts[line.verdict] += 1
        if self.layout != "text":
            console.write(line.json() if self.layout == "json" else line.csv())
        elif label is not None:
            console.write(f"{label}: {line.verdict}{line.detail and ': '}{line.detail}\n")


def _judged(
    problem: Problem, printed: Printout, template: VerdictLine, digits: int | None
) -> VerdictLine:
    solution, (verdict, detail) = comparison.judge(problem, printed, digits)
    claim = math.nan if printed.objective is None else printed.objective.value + 0.0
    return template._replace(
        verdict=verdict,
        printed_optimum=claim if math.isfinite(claim) else None,
        true_optimum=None if solution.objective is None else solution.objective + 0.0,
        detail=detail,
        problem=problem.name,
    )


def _size_mismatch(problem: Problem, printed: Printout, source: str) -> InputError | None:
    if printed.iopt != OPTIMAL:
        return None
    if printed.objective is None:
        return _error_in(source, printed, "IOPT=1 is not followed by OPTIMAL VAL= and its value")
    printed.end_at(n := problem.shape[1])
    if len(printed.x) != n:
        counts = console.counted(len(printed.x), "value"), console.counted(n, "variable")
        cause = f"this printout has {counts[0]}, but {problem.name} has {counts[1]}"
        return _error_in(source, printed, cause)
    return None


def _error_in(source: str, printed: Printout, cause: str) -> InputError:
    where = location(source, "line", printed.line)
    return InputError(f"{where}: {printable(cause)}", source, printed.line)
