"""The reader of sheets: from a CSV file or a workbook to rows of cells, and on to a Problem."""

import csv
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import chain, islice

from lpdeck.formats.options import ReadOptions
from lpdeck.formats.sheet.grid import CellMessages, filled_rows
from lpdeck.formats.sheet.model import SheetModel
from lpdeck.formats.sheet.outline import outline_of, relation_column
from lpdeck.formats.sheet.words import LAYOUT, SEPARATORS
from lpdeck.problem import Problem
from lpdeck.text.diagnostics import error_at, file_error
from lpdeck.text.lines import lines_of
from lpdeck.text.source import Source

_HEAD = 100  # the lines that tell the separator
_OBJECTIVE = f"row that starts with maximize or minimize. {LAYOUT}"


def read_sheet(source: Source, options: ReadOptions) -> Problem:
    if source.is_archive():
        return _from_workbook(source, options)
    lines = (line + "\n" for line in lines_of(source))
    head = list(islice(lines, _HEAD))
    if head and head[0].strip('" \n') in [f"sep={mark}" for mark in SEPARATORS]:
        del head[0]  # a line for Excel, which gives it no row
    separator = _separator(source.name, head)
    records = _records(source.name, chain(head, lines), separator)
    outline = outline_of(list(filled_rows(source.name, records)))
    if outline is None:
        raise file_error(source.name, f"the sheet has no {_OBJECTIVE}")
    return SheetModel(outline, separator, CellMessages(source.name), options.scratch).problem()


def _separator(source: str, head: list[str]) -> str:
    """The separator with which the sheet has an objective; failing that, the most frequent."""
    marks = sorted(SEPARATORS, key="".join(head).count, reverse=True)
    for mark in marks:
        with suppress(csv.Error):
            records = csv.reader(head, delimiter=mark, skipinitialspace=True)
            if outline_of(list(filled_rows(source, records))):
                return mark
    return marks[0]


def _records(source: str, lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """The CSV records. An unclosed quotation mark is refused, as it would swallow later rows."""
    # An empty line that follows the last comes as an empty record, unless it is swallowed too.
    reader = csv.reader(chain(lines, ["\n"]), delimiter=separator, skipinitialspace=True)
    first = last = 0
    record: list[str] = []
    with suppress(csv.Error):  # a cell of a size that only such a mark gives
        for record in reader:
            first, last = last + 1, reader.line_num
            yield record
        if not record:
            return
    line = first if last == reader.line_num else last + 1
    raise error_at(source, "line", line, "", None, "a cell does not end; is a closing quote lost?")


def _from_workbook(source: Source, options: ReadOptions) -> Problem:
    from lpdeck.formats.sheet.workbook import tabs_in

    tabs = tabs_in(source.archive(), source.name)
    found = None
    # Notes and tables of data may have a row that starts with `Minimum` too, but no relations.
    for name, rows in tabs:
        if outline := outline_of(rows()):
            if any(relation_column(row, outline.labels) for row in outline.body):
                found = name, outline
                break
            found = found or (name, outline)
    if found is None:
        raise file_error(source.name, f"no sheet of the workbook has a {_OBJECTIVE}")
    name, outline = found
    messages = CellMessages(source.name, name if len(tabs) > 1 else "")
    if len(tabs) > 1:
        at = outline.body[0].number, outline.labels
        messages.note(at, "this sheet is read: it is the first that holds a model")
    return SheetModel(outline, "", messages, options.scratch).problem()
