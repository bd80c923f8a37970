"""The four FORMATs of a deck, as the columns of each field."""

from __future__ import annotations

from typing import TYPE_CHECKING, NamedTuple

from lpdeck.errors import ProblemError

if TYPE_CHECKING:
    from lpdeck.formats.options import ReadOptions

MAX_COLUMNS = 10_000
_MAX_DEPTH = 8
_REAL = ("F", "E", "D", "G", "ES", "EN")


class Field(NamedTuple):
    first: int  # from 0
    width: int
    integer: bool
    decimals: int = 0
    scale: int = 0  # of a P descriptor
    blanks: str | None = None  # of a BZ or BN descriptor


class _Edit(NamedTuple):
    name: str
    width: int = 0
    decimals: int = 0


def deck_formats(options: ReadOptions) -> list[list[Field]]:
    """The fields of the header, and of a variable, row and matrix card."""
    return [
        card_format(part, getattr(options, f"{part}_format"))
        for part in ("header", "variable", "row", "matrix")
    ]


def card_format(part: str, text: str) -> list[Field]:
    """The fields of one FORMAT, checked against what that part of the deck holds."""
    try:
        parser = _Parser(text)
        fields = _placed(parser.edits())
        _check(part, "".join("I" if field.integer else "F" for field in fields), parser.reverts)
    except ValueError as error:
        raise ProblemError(f"--{part}-format {text!a}: {error}") from None
    return fields


def _check(part: str, kinds: str, reverts: bool) -> None:
    if not kinds:
        raise ValueError("it has no I, F, E, D or G field")
    if part == "header" and (kinds[:2] != "II" or len(kinds) > 3):
        raise ValueError("it needs two I fields for NCONS and NVAR, then one for EPS")
    for name, size, wanted in (
        ("variable", 4, "an I field for IXTYPE, then fields for C, XLOW and XUP"),
        ("row", 2, "an I field for INEQ, then a field for BETA"),
    ):
        if part == name and (len(kinds) % size or "F" in kinds[::size]):
            raise ValueError(f"it needs {wanted}")
    if part == "matrix" and reverts:
        raise ValueError(
            "Fortran would read a column's later cards by the last group alone; "
            "write it without inner parentheses, or enclose all of it in a second pair"
        )


def _placed(edits: list[_Edit]) -> list[Field]:
    fields: list[Field] = []
    at = scale = 0
    blanks = None
    for name, width, decimals in edits:
        if name == "I" or name in _REAL:
            if fields and at < fields[-1].first + fields[-1].width:
                raise ValueError("its fields must run from left to right")
            integer = name == "I"
            fields.append(Field(at, width, integer, decimals, 0 if integer else scale, blanks))
        if name in ("BZ", "BN"):
            blanks = "zero" if name == "BZ" else "ignore"
        elif name == "P":
            scale = width
        elif name == "T":
            at = width - 1
        else:
            at = max(at - width, 0) if name == "TL" else at + width
        if at > MAX_COLUMNS:
            raise ValueError(f"it is wider than {MAX_COLUMNS:,} columns")
    return fields


class _Parser:
    def __init__(self, text: str) -> None:
        text = "".join(text.upper().split()).removeprefix("FORMAT")
        self.text = text if text.startswith("(") else f"({text})"
        self.at = 1
        self.reverts = False  # whether the last outer group has something before it

    def edits(self) -> list[_Edit]:
        edits = self._group(1)
        if self.at < len(self.text):
            raise ValueError("text follows its closing parenthesis")
        return edits

    def _group(self, depth: int) -> list[_Edit]:
        edits: list[_Edit] = []
        while not self._take(")"):
            if self._take(",", ":"):
                continue
            sign = -1 if self._take("-") else 1
            count = self._number()
            if self._take("P") and count is not None:
                edits.append(_Edit("P", sign * count))
                continue
            if count == 0 or sign < 0 or depth > _MAX_DEPTH:
                raise ValueError("a repeat count or group is not valid")
            if self._take("("):
                if depth == 1:
                    self.reverts = any(edit.name not in ("P", "BZ", "BN") for edit in edits)
                item = self._group(depth + 1)
            else:
                item = [self._edit()]
            if len(edits) + len(item) * (count or 1) > MAX_COLUMNS:
                raise ValueError(f"it is wider than {MAX_COLUMNS:,} columns")
            edits += item * (count or 1)
        return edits

    def _edit(self) -> _Edit:
        name = self._take("BZ", "BN", "TL", "TR", "ES", "EN", *"IFEDGXTA")
        if not name:
            rest = self.text[self.at :]
            raise ValueError(
                f"cannot read {rest!a}; I, F, E, D, G, X, T, P, A, BN and BZ are understood"
                if rest
                else "a closing parenthesis is missing"
            )
        if name in ("X", "BZ", "BN"):
            return _Edit(name, int(name == "X"))
        width = self._number()
        decimals = self._number() if self._take(".") else None
        if not width or (name in _REAL and decimals is None):
            raise ValueError(f"{name} needs a width, as in I5 or F10.4")
        if name in ("E", "G", "ES", "EN") and self._take("E"):
            self._number()
        return _Edit(name, width, (decimals or 0) if name in _REAL else 0)

    def _take(self, *choices: str) -> str:
        found = next((word for word in choices if self.text.startswith(word, self.at)), "")
        self.at += len(found)
        return found

    def _number(self) -> int | None:
        start = self.at
        while "0" <= self.text[self.at : self.at + 1] <= "9":
            self.at += 1
        if self.at - start > 5:
            raise ValueError("a number in it is too large")
        return int(self.text[start : self.at]) if self.at > start else None
