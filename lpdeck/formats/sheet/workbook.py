"""The cells of an .xlsx workbook, through openpyxl."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from lpdeck.errors import InputError
from lpdeck.formats.sheet.grid import MAX_CELLS, Cell, Row, UnsavedFormula, filled_rows
from lpdeck.formats.sheet.words import relation_in
from lpdeck.text.compression import ZIP_ADVICE, Unreadable, check_expansion
from lpdeck.text.diagnostics import file_error

_BOOK = "xl/workbook.xml"
# A few bytes of XML can stand for any number of empty cells, and openpyxl makes each.
_MAX_AREA = 5 * MAX_CELLS


def tabs_in(data: bytes, source: str) -> list[tuple[str, Callable[[], list[Row]]]]:
    """Each sheet's name, and a call that reads it. Hidden sheets come last."""
    with _guarded(source):
        stale = _is_stale(data)
        try:
            from openpyxl import load_workbook
        except ImportError:
            hint = "pip install openpyxl (the extra lpdeck[sheets]), or save the sheet as CSV"
            raise file_error(source, f"reading a workbook needs openpyxl: {hint}") from None
        # openpyxl gives either the values or the formulas, and it takes both to miss a value.
        values, formulas = (
            load_workbook(io.BytesIO(data), read_only=True, data_only=saved, keep_links=False)
            for saved in (True, False)
        )
        pairs = zip(values.worksheets, formulas.worksheets, strict=True)
        return [
            (pair[0].title, partial(_rows, source, pair, stale))
            for pair in sorted(pairs, key=lambda pair: pair[0].sheet_state != "visible")
        ]


@contextmanager
def _guarded(source: str) -> Iterator[None]:
    """openpyxl warns of styles that it drops, and raises whatever a damaged file leads to."""
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except (InputError, MemoryError):
        raise
    except Unreadable as error:
        raise file_error(source, str(error)) from None
    except Exception as error:
        raise file_error(source, f"this is a damaged workbook or zip archive ({error})") from None


def _is_stale(data: bytes) -> bool:
    """Whether a program wrote the workbook without calculating it. Other archives are refused."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if _BOOK not in archive.namelist():
            raise Unreadable(f"this is {ZIP_ADVICE}")
        # zipfile unpacks no member beyond its stated size.
        check_expansion(sum(member.file_size for member in archive.infolist()), len(data))
        return re.search(rb'fullCalcOnLoad="(1|true)"', archive.read(_BOOK)) is not None


def _rows(source: str, pair: tuple[Any, Any], stale: bool) -> list[Row]:
    def cells() -> Iterator[Iterator[Cell | None]]:
        area = 0
        for saved, typed in zip(pair[0].iter_rows(), pair[1].iter_rows(), strict=True):
            area += len(saved)
            if area > _MAX_AREA:
                raise Unreadable(f"the sheet spreads over more than {_MAX_AREA:,} cells")
            yield map(partial(_cell, stale), saved, typed)

    with _guarded(source):
        for sheet in pair:
            sheet.reset_dimensions()  # some writers state a wrong size
        return list(filled_rows(source, cells()))


def _cell(stale: bool, saved: Any, typed: Any) -> Cell | None:
    value = saved.value
    if typed.data_type == "f":
        if relation_in(typed.value):  # `=<`, which a program stored as a formula
            return str(typed.value)
        # A formula that gives "" is saved as text without a value. XlsxWriter saves 0 for any.
        if (value is None and saved.data_type != "str") or (stale and value == 0):
            return UnsavedFormula(getattr(typed.value, "text", typed.value) or "=")
    if value is None:
        return None
    return float(value) if type(value) in (int, float) else str(value)
