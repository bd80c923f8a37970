"""`lpdeck compare`."""

from __future__ import annotations

import os
from collections import Counter
from itertools import zip_longest
from typing import TYPE_CHECKING

import click

from lpdeck.audit import comparison
from lpdeck.audit.pairing import pairs
from lpdeck.audit.printout_reader import read_printouts
from lpdeck.batch.labels import label_of, source_name
from lpdeck.cli import console
from lpdeck.cli.options import INPUT, Sectioned, reading_options
from lpdeck.errors import InputError
from lpdeck.formats.reading import read_stream
from lpdeck.results.recognition import is_printout
from lpdeck.solution import OPTIMAL
from lpdeck.solving.solve import solve
from lpdeck.text.diagnostics import place, printable, refusal
from lpdeck.text.source import open_source

if TYPE_CHECKING:
    from collections.abc import Iterator

    from lpdeck.audit.printout_reader import Printed
    from lpdeck.formats.options import ReadOptions
    from lpdeck.problem import Problem

_REFUSED = "refused"
_EXIT_CODES = {
    _REFUSED: console.REFUSED,
    comparison.UNDECIDED: console.NO_VERDICT,
    comparison.WRONG: console.NOT_AS_REQUIRED,
}
_EXAMPLES = """\b
Examples:
  lpdeck compare plan.dat plan.txt
  lpdeck compare decks/ printouts/

\b
Exit codes (where several apply, the lowest but 0):
  0  each agrees, or is another optimal vertex     3  some pair is undecided
  1  some file was refused, or has no partner      4  some printout is wrong
  2  usage
"""


@click.command(
    cls=Sectioned, short_help="Hold old printouts against the verified answers.", epilog=_EXAMPLES
)
@click.argument("deck", type=INPUT)
@click.argument("printout", type=INPUT)
@reading_options
def compare(deck: str, printout: str, reading: ReadOptions) -> None:
    """Solve DECK, and say whether PRINTOUT agrees, is another optimal vertex, or is wrong.

    PRINTOUT may be in either layout, with any spacing. Two folders are paired by file name.
    """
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
    tally: Counter[str] = Counter()
    for pair in pairs(deck, printout) if all(folders) else [(deck, printout)]:
        for outcome in [pair] if isinstance(pair, InputError) else _verdicts(*pair, reading):
            if isinstance(outcome, InputError):
                console.fail(outcome)
            tally[outcome if isinstance(outcome, str) else _REFUSED] += 1
    if tally.total() > 1:
        console.say(", ".join(f"{verdict}: {n:,}" for verdict, n in sorted(tally.items())) + "\n")
    codes = (code for verdict, code in _EXIT_CODES.items() if tally[verdict])
    click.get_current_context().exit(min(codes, default=0))


def _verdicts(deck: str, printout: str, reading: ReadOptions) -> Iterator[str | InputError]:
    """Stacked decks go with the printouts in the same order."""
    name = source_name(deck)
    try:
        with open_source(printout) as source:
            for item, printed in zip_longest(read_stream(deck, reading), read_printouts(source)):
                if item is None:
                    raise _at(source.name, printed, f"this printout has no deck left in {name}")
                if isinstance(item, InputError):
                    yield item
                elif printed is None:
                    raise refusal(source.name, f"has no printout left for {label_of(item, name)}")
                else:
                    printed.end_at(item.shape[1])
                    yield _misfit(item, printed, source.name) or _verdict(item, printed, name)
    except InputError as error:
        yield error


def _verdict(problem: Problem, printed: Printed, source: str) -> str:
    console.remark(problem.notes)
    verdict, detail = comparison.compare(problem, solve(problem), printed)
    console.write(f"{label_of(problem, source)}: {verdict}{detail and ': '}{detail}\n")
    return verdict


def _misfit(problem: Problem, printed: Printed, source: str) -> InputError | None:
    if printed.iopt != OPTIMAL:
        return None
    if printed.objective is None:
        return _at(source, printed, "IOPT=1 is not followed by OPTIMAL VAL= and its value")
    if len(printed.x) != (n := problem.shape[1]):
        counts = console.counted(len(printed.x), "value"), console.counted(n, "variable")
        cause = f"this printout has {counts[0]}, but {problem.name} has {counts[1]}"
        return _at(source, printed, cause)
    return None


def _at(source: str, printed: Printed, cause: str) -> InputError:
    where = place(source, "line", printed.line)
    return InputError(f"{where}: {printable(cause)}", source, printed.line)
