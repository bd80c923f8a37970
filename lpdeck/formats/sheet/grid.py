"""The filled cells of a sheet, and messages that name one."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from lpdeck.errors import InputError
from lpdeck.text.diagnostics import file_error, printable
from lpdeck.text.messages import Messages, quoted

# Rows and columns as in Excel and LibreOffice; cells as in Google Sheets.
MAX_ROWS, MAX_COLUMNS, MAX_CELLS = 1 << 20, 1 << 14, 10_000_000

Cell: TypeAlias = str | float  # only a workbook has floats
CellRef: TypeAlias = tuple[int, int]  # row and column, from 1


class UnsavedFormula(str):
    """A formula whose value the workbook does not hold."""


class Row(NamedTuple):
    number: int
    cells: dict[int, Cell]  # by ascending column, and never empty


def filled_rows(source: str, rows: Iterable[Iterable[Cell | None]]) -> Iterator[Row]:
    count = 0
    for number, row in enumerate(rows, 1):
        cells: dict[int, Cell] = {}
        for column, cell in enumerate(row, 1):
            if type(cell) is str:
                cell = cell.strip().strip("\u200b\ufeff")
            if cell is not None and cell != "":
                cells[column] = cell
        count += len(cells)
        if count > MAX_CELLS or number > MAX_ROWS:
            limits = f"{MAX_ROWS:,} rows or {MAX_CELLS:,} filled cells"
            raise file_error(source, f"has more than {limits}; so large a model needs MPS")
        if cells:
            yield Row(number, cells)


def address(place: CellRef) -> str:
    """Such as C3."""
    row, column = place
    letters = ""
    while column:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


class CellMessages(Messages[CellRef]):
    """Notes, warnings and errors about cells. `tab` names the sheet within a workbook."""

    def __init__(self, source: str, tab: str = "") -> None:
        super().__init__(source)
        self.tab = tab and f"{tab}!"

    def where(self, at: CellRef) -> str:
        return printable(f"{self.source}, cell {self.tab}{address(at)}")

    def refusal(self, at: CellRef, cause: str, hint: str | None = None) -> InputError:
        message = f"{self.where(at)}: {cause}" + (f"\n  help: {hint}" if hint else "")
        return InputError(message, self.source, at[0], (at[1], at[1]))

    def unsaved(self, at: CellRef, formula: UnsavedFormula) -> InputError:
        hint = "open the workbook in a spreadsheet, recalculate it and save it"
        return self.refusal(at, f"the formula {quoted(formula)} has no saved value", hint)
