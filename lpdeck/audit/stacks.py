"""The nth deck of one file with the nth printout of another, each deck exactly once."""

import io
from collections.abc import Iterator

from lpdeck.audit.file_kinds import RESULT, cards_of, is_job, kind_of
from lpdeck.audit.numbering import readings
from lpdeck.audit.printout import Printout
from lpdeck.audit.printout_reader import read_printouts
from lpdeck.errors import InputError
from lpdeck.formats.deck.recovery import SURPLUS
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.problem import Problem
from lpdeck.solution import OPTIMAL
from lpdeck.text.diagnostics import file_error, line_error
from lpdeck.text.fortran_format import OutputFormat
from lpdeck.text.source import STANDARD_INPUT, Source, open_source


def in_step(
    deck: str, printout: str, reading: ReadOptions, solution_format: OutputFormat | None
) -> Iterator[tuple[Problem | InputError | None, Printout | InputError | None]]:
    """Each deck, with a printout that fits it or the reason why it has none.

    Printouts that are left over give one error, which comes with None.
    """
    name, source = (STANDARD_INPUT if path == "-" else path for path in (deck, printout))
    printouts = _printouts(printout, solution_format or reading.solution_format_of(name))
    failure = None
    for item in _decks(deck, name, reading):
        printed = failure or next(printouts, None)
        if isinstance(printed, InputError):
            failure = printed
        elif isinstance(item, Problem) and printed is None:
            printed = failure = file_error(source, f"has no printout left for {item.name}")
        elif isinstance(item, Problem) and printed is not None:
            printed = _fitted(printed, item, source)
        yield item, printed
    # A refused deck may have hidden the start of the next.
    if isinstance(item, Problem) and not failure and (printed := next(printouts, None)):
        if isinstance(printed, Printout):
            cause = f"this printout has no deck left in {name}"
            printed = line_error(source, printed.line, cause)
        yield None, printed


def _decks(path: str, name: str, reading: ReadOptions) -> Iterator[Problem | InputError]:
    """One item for each deck. Surplus cards are no deck, but refuse the one that they follow."""
    file = Source(io.BytesIO(cards_of(path)), name) if path != "-" and is_job(path) else path
    items = read_stream(file, reading, name)
    held = next(items)
    for item in items:
        if not (isinstance(item, InputError) and f": {SURPLUS}: " in str(item)):
            yield held
            held = item
        elif isinstance(held, Problem):
            held = item
    yield held


def _printouts(path: str, solution_format: OutputFormat | None) -> Iterator[Printout | InputError]:
    try:
        if path != "-" and kind_of(path) == RESULT:
            raise file_error(path, "this layout is not read back; solve with --json instead")
        with open_source(path) as source:
            yield from read_printouts(source, solution_format)
    except InputError as error:
        yield error


def _fitted(printed: Printout, problem: Problem, source: str) -> Printout | InputError:
    """The printout with its `readings`, each of which has a value for each variable."""
    if printed.iopt != OPTIMAL:
        return printed
    if printed.objective is None:
        cause = "IOPT=1 is not followed by OPTIMAL VAL= and its value"
        return line_error(source, printed.line, cause)
    n = problem.shape[1]
    try:
        printed.readings = readings(printed, n, problem.eps or 0.0)
    except ValueError as has:
        cause = f"this printout has {has}, but {problem.name} has {n:,} variable{'s' * (n != 1)}"
        return line_error(source, printed.line, cause)
    return printed
