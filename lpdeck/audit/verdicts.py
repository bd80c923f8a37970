"""The verdicts of an audit as lines of JSON or CSV, and their closing tally."""

from collections import Counter
from typing import NamedTuple

from lpdeck.audit.comparison import AGREES, OTHER_VERTEX, UNDECIDED, WRONG
from lpdeck.text.algebra import number
from lpdeck.text.cells import csv_line, to_cell
from lpdeck.text.diagnostics import printable

REFUSED = "refused"
NO_DECK = "printout without a deck"  # refused too, but counted apart from the decks


class VerdictLine(NamedTuple):
    """One deck's line. The fields are the keys of the JSON and the columns of the CSV."""

    deck: str | None
    printout: str | None
    verdict: str
    printed_optimum: float | None = None
    true_optimum: float | None = None
    detail: str = ""
    problem: str | None = None  # its name, which tells stacked decks apart

    def json(self) -> str:
        from lpdeck.results.json_record import json_line

        return json_line(dict(zip(self._fields, map(_safe, self), strict=True)))

    def csv(self) -> str:
        return csv_line(map(_cell, map(_safe, self)))


CSV_HEADER = csv_line(VerdictLine._fields)


def _safe(field: str | float | None) -> str | float | None:
    return printable(field) if isinstance(field, str) else field


def _cell(field: str | float | None) -> str:
    return "" if field is None else to_cell(field) if isinstance(field, str) else number(field)


class Tally:
    """Each line of an audit counts once, and each one that is refused is listed."""

    def __init__(self) -> None:
        self.counts = Counter(dict.fromkeys((AGREES, OTHER_VERTEX, WRONG, UNDECIDED, REFUSED), 0))
        self.faults: Counter[tuple[str, str]] = Counter()  # by count and file at fault, in order

    def add(self, count: str, file_at_fault: str | None = None) -> None:
        self.counts[count] += 1
        if file_at_fault is not None:
            self.faults[count, file_at_fault] += 1

    def text(self, with_zeros: bool) -> str:
        counts = (f"{verdict}: {n:,}" for verdict, n in self.counts.items() if n or with_zeros)
        files = (
            f"  {count}: {printable(path)}{f' ({n:,} times)' if n > 1 else ''}\n"
            for (count, path), n in self.faults.items()
        )
        return f"{', '.join(counts)}\n{''.join(files)}"
