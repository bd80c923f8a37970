"""The four FORMATs of a deck, as the fields of each card.

As in the report's main program, one READ takes the header, one all variables, one all rows, and
one each column of the matrix, or each row, or all of it. A READ of triplets cannot know how many
there are, so each takes as many as its FORMAT has fields for.
"""

from typing import NamedTuple

from lpdeck.errors import ProblemError
from lpdeck.text.fortran_format import REAL, STOP, TEXT, Field, Format, Record, parse_format

# How many values belong together, the first of them a code.
_GROUPS = {
    "variable": (4, "an I field for IXTYPE, then fields for C, XLOW and XUP"),
    "row": (2, "an I field for INEQ, then a field for BETA"),
}


class Label(NamedTuple):
    """The columns of an A field, or of several that touch, from 0 and without `last`."""

    first: int
    last: int
    field: int  # of the variable or row that it names; it may lie on the card before or after


class CardFields(NamedTuple):
    fields: tuple[Field, ...]  # none on a card that the FORMAT passes over
    ends_read: bool  # a READ that needs no more values takes no further card
    labels: tuple[Label, ...]


class CardFormat(NamedTuple):
    """The cards of a READ: `opening`, then `repeated` as long as values are due."""

    opening: tuple[CardFields, ...]
    repeated: tuple[CardFields, ...]


def card_format(part: str, text: str) -> CardFormat:
    """Parse a FORMAT, and check that its fields suit that part of the deck."""
    try:
        return _fitted(part, parse_format(text))
    except ProblemError as error:
        flag = "matrix" if part == "triplet" else part
        raise ProblemError(f"--{flag}-format {text!a}: {error}") from None


def _fitted(part: str, records: Format) -> CardFormat:
    opening, repeated = map(_cards, records)
    first, later = _kinds(opening), _kinds(repeated)
    if not first:
        raise ProblemError("it has no I, F, E, D or G field")
    if part == "header":
        if first[:2] != "II" or len(first) > 3:
            raise ProblemError("it needs two I fields for NCONS and NVAR, then one for EPS")
        while not opening[0].fields:  # cards before the header are titles in any case
            opening = opening[1:]
    if part == "triplet":
        if len(first) % 3 or "F" in first[::3] + first[1::3]:
            raise ProblemError("a triplet needs two I fields, for row and variable, then a value")
        return CardFormat(opening, opening)
    size, wanted = _GROUPS.get(part, (0, ""))
    if later and (not size or "F" not in (first + later * size)[::size]):
        return CardFormat(opening, repeated)
    # Reversion would stop the program, as in (I10,3(F10.4)), so each card had a READ of its own.
    if size and (len(first) % size or "F" in first[::size]):
        raise ProblemError(f"it needs {wanted}")
    return CardFormat(opening, opening)


def _cards(records: tuple[Record, ...]) -> tuple[CardFields, ...]:
    cards = []
    # A name goes with the values after it, unless the FORMAT starts with values.
    trails = next((f.kind for record in records for f in record if f.kind != STOP), "") != "A"
    for number, record in enumerate(records, 1):
        kinds = [field.kind for field in record if field.kind != "A"]
        if TEXT in kinds:
            raise ProblemError("text cannot be read; skip its columns with X or A")
        fields = tuple(field for field in record if field.kind in ("I", *REAL))
        ends_read = number == len(records) or kinds[-1:] == [STOP]
        cards.append(CardFields(fields, ends_read, _labels(record, trails)))
    return tuple(cards)


def _labels(record: Record, trails: bool) -> tuple[Label, ...]:
    """A word of memory held four or six characters, so one name may take several A fields."""
    labels: list[Label] = []
    field = -trails
    for one in record:
        if one.kind != "A":
            field += one.kind != STOP
        elif labels and labels[-1][1:] == (one.first, field):
            labels[-1] = labels[-1]._replace(last=one.first + one.width)
        else:
            labels.append(Label(one.first, one.first + one.width, field))
    return tuple(labels)


def _kinds(cards: tuple[CardFields, ...]) -> str:
    return "".join("I" if field.kind == "I" else "F" for card in cards for field in card.fields)
