"""Errors, warnings and notes from a deck's findings."""

import re
from collections.abc import Iterator

from lpdeck.errors import InputError, Note
from lpdeck.formats.deck.datatypes import (
    HEADER,
    ROWS,
    TRIPLETS,
    VARIABLES,
    Finding,
    ParseResult,
)
from lpdeck.formats.deck.findings import FATAL, KINDS, MISALIGNED, NEGATE_ROW, WARNINGS
from lpdeck.text.diagnostics import error_at, location, printable

_RELATIONS = ("<=", "=<", "<", "\u2264", "\u2266", "=", "==", "L", "LE", "E", "EQ")
_AT_LEAST = (">=", "=>", ">", "\u2265", "\u2267", "G", "GE")
PARTS = ("header", "variable", "row", "matrix", "matrix")
_LISTED = 5
_ALIKE = ("past_field", "ambiguous_point")  # one mend serves all, whatever their numbers


def field_name(found: Finding) -> str:
    if found.section == HEADER:
        return ("NCONS", "NVAR", "EPS")[found.item]
    if found.section == VARIABLES:
        variable, k = divmod(found.item, 4)
        return f"{('IXTYPE', 'C', 'XLOW', 'XUP')[k]} of variable {variable + 1}"
    if found.section == ROWS:
        row, k = divmod(found.item, 2)
        return f"{('INEQ', 'BETA')[k]} of row {row + 1}"
    if found.section == TRIPLETS:
        triplet, k = divmod(found.item, 3)
        return f"the {('row', 'variable', 'value')[k]} of triplet {triplet + 1}"
    return f"A of row {found.item + 1}, variable {found.column + 1}"


def error(source: str, found: Finding, repeats: str = "", hint: str = "") -> InputError:
    cause, usual = _wording(found, found.kind)
    hint = hint or (slip(found) or _number_hint(found) if found.kind == "not_a_number" else usual)
    text = found.text.decode(errors="replace")
    return error_at(source, "card", found.card, text, _columns(found), cause + repeats, hint)


def grouped_errors(source: str, parsed: ParseResult, findings: list[Finding]) -> list[InputError]:
    """One error for each distinct finding. A finding that recurs lists its other cards."""
    groups: dict[tuple[str, int, str], list[Finding]] = {}
    for found in findings:
        text = "" if found.kind in _ALIKE else _punched(found)
        groups.setdefault((found.kind, found.section, text), []).append(found)
    errors = []
    for group in groups.values():
        kind = group[0].kind
        repeats = _repeats(group, len(group))
        listed = [found for found in parsed.findings if found.kind == kind]
        unlisted = parsed.counts[kind] - len(listed)
        if unlisted and listed[-1] in group:
            repeats += f" (and {unlisted:,} more faults of this kind)"
        errors.append(error(source, group[0], repeats))
    return errors


def with_line(base: InputError, line: str) -> InputError:
    return InputError(f"{base}\n  {line}", base.source, base.line, base.columns)


def warnings(source: str, parsed: ParseResult, refused: list[Finding]) -> Iterator[Note]:
    """One warning for each kind of finding that does not refuse the deck."""
    for kind in filter(parsed.counts.__contains__, WARNINGS):
        group = [found for found in parsed.findings if found.kind == kind]
        implied = kind in ("implied_point", "ambiguous_point")
        if group and group[0] not in refused and (parsed.points or not implied):
            cause, _ = _wording(group[0], "implied_point" if implied else kind)
            where = location(source, "card", group[0].card, _columns(group[0]))
            repeats = _repeats(group, parsed.counts[kind])
            yield Note("warning", f"{where}: {printable(cause)}{repeats}")


def mode_notes(
    source: str, first: int, parsed: ParseResult, fixed: ParseResult | None
) -> Iterator[Note]:
    """How the deck whose header is card `first` was read, where that is not as Fortran would."""
    header = location(source, "card", first)
    if fixed is not None:
        misaligned = fixed.first(*FATAL, *MISALIGNED)
        where = location(source, "card", misaligned.card) if misaligned else header
        yield Note(
            "note",
            f"{where}: the values are not in their fixed columns, so the deck is read as free "
            "fields, where 50 is 50",
        )
    if indent := parsed.mode.indent:
        columns = f"{indent} column{'s' * (indent > 1)}"
        yield Note("note", f"{header}: the deck is indented by {columns}, and is read without that")
    if parsed.mode.decimal_comma and not parsed.mode.free:
        yield Note("warning", f"{header}: the comma in EPS is read as a decimal point")
    if parsed.mode.zero_counts:
        yield Note("note", f"{header}: blanks in NCONS and NVAR are zeros, to fit the other cards")
    if parsed.mode.spacing != "keep":
        which = "blank lines are" if parsed.mode.spacing == "drop" else "every second line is"
        yield Note("note", f"{header}: {which} dropped, since that makes the card count come out")
    elif 0 < parsed.blank_tail == parsed.blank_cards:
        yield Note(
            "warning",
            f"{location(source, 'card', parsed.end.card - 1)}: the deck ends in a blank line, "
            "which is read as a card of zeros; if it is not one, a card is missing",
        )


def card_count(called_for: tuple[int, int, int], shape: tuple[int, int], found: int) -> str:
    variables, rows, matrix = called_for
    return (
        f"NCONS={shape[0]} and NVAR={shape[1]} call for {1 + sum(called_for)} cards (1 header, "
        f"{variables} of variables, {rows} of rows, {matrix} of the matrix), "
        f"but the deck has {found}"
    )


def _wording(found: Finding, kind: str) -> tuple[str, str]:
    _, cause, hint = KINDS[kind]
    text = _punched(found)
    details = {
        "name": field_name(found),
        "text": f"`{text if len(text) <= 40 else text[:40] + '...'}`",
        "punched": text.strip(",;")[:40] or "blank",
        "value": f"{found.values[0]:.15g}",
        "other": f"{found.values[1]:.15g}",
        "most": found.values[1],
        "least": found.item,
        "part": PARTS[found.section],
    }
    return cause.format(**details), hint.format(**details)


def _punched(found: Finding) -> str:
    first, last = found.columns
    return found.text[first - 1 : last].decode(errors="replace").strip(" ")


def _columns(found: Finding) -> tuple[int, int]:
    """The finding's columns, converted from bytes to characters."""
    first, last = found.columns
    before = found.text[: first - 1]
    extra = len(before) - len(before.decode(errors="replace"))
    return first - extra, max(first, last) - extra


def _repeats(group: list[Finding], count: int) -> str:
    if count == 1:
        return ""
    cards = list(dict.fromkeys(str(found.card) for found in group[1:]))
    listed = ", ".join(cards[:_LISTED]) + (", ..." if len(cards) > _LISTED else "")
    return f" (and {count - 1:,} more like it, on card{'s' * (len(cards) > 1)} {listed})"


def slip(found: Finding) -> str:
    """How to mend a field that is no number, if its text shows what was meant."""
    text = _punched(found)
    if found.section == ROWS and (relation := re.match(r"[^\d\s.+-]*", text.upper())):
        if relation[0] in _AT_LEAST:
            return NEGATE_ROW
        if relation[0] in _RELATIONS:
            return "a row card starts with INEQ, which is 0 for = and 2 for <="
    corrected = text.translate(str.maketrans("OoIlSB", "001158"))
    if corrected != text and not corrected.strip("0123456789+-.Ee"):
        return f"a letter stands for a digit; did you mean {corrected}?"
    if text.lower().lstrip("+-") in ("nan", "inf", "infinity"):
        return "every value must be finite; IXTYPE 2 and 3 leave a variable unbounded"
    if text.startswith("***"):
        return "the value overflowed when the card was written; write the deck again"
    if not text.isprintable():
        return "remove the control character from the field"
    if not text.isascii():
        return "retype the character, or name the file's --encoding"
    return ""


def _number_hint(found: Finding) -> str:
    text = _punched(found)
    if sum(map(str.isalpha, text)) > 1:
        return "a comment card starts with * or C in column 1, and a remark follows the last field"
    if " " in text or text.count(".") > 1:
        return (
            "put each value in its columns, or give the deck's FORMAT with "
            f"--{PARTS[found.section]}-format"
        )
    return "a number is digits with an optional sign, point and exponent, as in -1.5E+2"
