"""`lpdeck compare`."""

import math
import os

import click

from lpdeck.audit import comparison
from lpdeck.audit.file_kinds import PRINTOUT, RESULT, kind_of
from lpdeck.audit.pairing import Pair, pairs
from lpdeck.audit.printout import Printout
from lpdeck.audit.stacks import in_step
from lpdeck.audit.verdicts import CSV_HEADER, NO_DECK, REFUSED, Tally, VerdictLine
from lpdeck.batch.labels import label_of, source_name
from lpdeck.cli import console
from lpdeck.cli.inputs import redirected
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
from lpdeck.problem import Problem
from lpdeck.text.fortran_format import OutputFormat

_EXIT_CODES = {
    REFUSED: console.REFUSED,
    NO_DECK: console.REFUSED,
    comparison.UNDECIDED: console.NO_VERDICT,
    comparison.WRONG: console.NOT_AS_REQUIRED,
    comparison.OTHER_DUALS: console.NOT_AS_REQUIRED,
}
_STRICT_CODES = _EXIT_CODES | {comparison.OTHER_VERTEX: console.NOT_AS_REQUIRED}
_EXAMPLES = """\b
Examples:
  lpdeck compare plan.dat plan.txt
  lpdeck compare decks/ printouts/
  lpdeck compare --recursive --layout csv archive/ archive/ > audit.csv
  lpdeck compare --strict decks/ expected/

\b
Exit codes (after several failures, the lowest of their codes):
  0  every printout agrees, or shows another optimal vertex
  1  a file was refused, or has no matching deck or printout
  2  the command line is wrong
  3  a comparison is undecided
  4  a printout is wrong; with --strict, also another vertex or other duals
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
@click.option(
    "--strict",
    is_flag=True,
    help="Exit 4 for another vertex, and for other duals in a JSON result.",
)
@solution_format_option
@digits_option
@reading_options
def compare(
    deck: str,
    printout: str,
    recursive: bool,
    layout: str | None,
    json: bool,
    strict: bool,
    solution_format: OutputFormat | None,
    digits: int | None,
    reading: ReadOptions,
) -> None:
    """Solve DECK, and say whether PRINTOUT agrees, shows another optimal vertex, or is wrong.

    PRINTOUT is a page like the 1976 program's, with any spacing and decimals, numbered or not, or
    the output of 'lpdeck solve --json'. Given two folders, their files are paired by name.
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
    if kind_of(deck) in (PRINTOUT, RESULT) and kind_of(printout) not in (PRINTOUT, RESULT):
        raise click.UsageError(f"{deck!r} is a printout. The deck comes first.")
    all_pairs = [Pair(deck, printout)]
    if all(folders):
        all_pairs, notes = pairs(deck, printout, recursive, redirected())
        console.log_notes(notes)
    audit = _Audit("json" if json else layout or "text", reading, solution_format, digits, strict)
    for pair in all_pairs:
        audit.judge(pair)
    counts = audit.tally.counts
    if all(folders) or counts.total() > 1:
        console.log(audit.tally.text(with_zeros=all(folders)))
    exit_codes = _STRICT_CODES if strict else _EXIT_CODES
    codes = (code for verdict, code in exit_codes.items() if counts[verdict])
    click.get_current_context().exit(min(codes, default=0))


class _Audit:
    """Judges pairs of files, and prints and counts each verdict."""

    def __init__(
        self,
        layout: str,
        reading: ReadOptions,
        solution_format: OutputFormat | None,
        digits: int | None,
        strict: bool,
    ) -> None:
        self.layout, self.reading, self.solution_format = layout, reading, solution_format
        self.digits, self.strict, self.tally = digits, strict, Tally()
        self.last_error: InputError | None = None
        if layout == "csv":
            console.write_utf8()
            console.write(CSV_HEADER)

    def judge(self, pair: Pair) -> None:
        deck, printout = (path and source_name(path) for path in pair[:2])
        template = VerdictLine(deck, printout, REFUSED)
        if pair.error is not None:
            self._refuse(pair.error, template, REFUSED if deck else NO_DECK)
            return
        assert pair.deck and pair.printout and deck
        for problem, printed in in_step(
            pair.deck, pair.printout, self.reading, self.solution_format
        ):
            if isinstance(problem, InputError):
                self._refuse(problem, template)
            elif isinstance(printed, InputError):
                line = template._replace(problem=problem.name if problem else None)
                self._refuse(printed, line, REFUSED if problem else NO_DECK)
            else:
                assert problem is not None and printed is not None
                console.log_notes(problem.notes)
                line = self._judged(problem, printed, template)
                self.tally.add(line.verdict)
                self._emit(line, label_of(problem, deck))

    def _judged(self, problem: Problem, printed: Printout, template: VerdictLine) -> VerdictLine:
        solution, (verdict, detail) = comparison.judge(problem, printed, self.digits, self.strict)
        claim = math.nan if printed.objective is None else printed.objective.value + 0.0
        return template._replace(
            verdict=verdict,
            printed_optimum=claim if math.isfinite(claim) else None,
            true_optimum=None if solution.objective is None else solution.objective + 0.0,
            detail=detail,
            problem=problem.name,
        )

    def _refuse(self, error: InputError, template: VerdictLine, count: str = REFUSED) -> None:
        if error is not self.last_error:  # a damaged printout refuses the rest of its stack
            console.log_error(error)
        self.last_error = error
        self.tally.add(count, error.source)
        self._emit(template._replace(detail=str(error).partition("\n")[0]), None)

    def _emit(self, line: VerdictLine, label: str | None) -> None:
        if self.layout != "text":
            console.write(line.json() if self.layout == "json" else line.csv())
        elif label is not None:
            console.write(f"{label}: {line.verdict}{line.detail and ': '}{line.detail}\n")
