"""One error for a section whose cards fail alike, since they have another FORMAT."""

from lpdeck.errors import InputError
from lpdeck.formats.deck import messages
from lpdeck.formats.deck.datatypes import MATRIX, Finding, ParseResult
from lpdeck.formats.deck.findings import KINDS, MISALIGNED
from lpdeck.formats.options import ReadOptions
from lpdeck.text.diagnostics import printable

# What a FORMAT other than the deck's own leads to.
_SIGNS = MISALIGNED | {
    "not_a_number",
    "not_an_integer",
    "out_of_range",
    "huge_exponent",
    "too_few_values",
    "too_many_values",
    "bad_index",
    "ambiguous_blanks",
}
_SEVERAL = 5  # cards


def format_error(
    source: str, parsed: ParseResult, findings: list[Finding], cards: int, options: ReadOptions
) -> InputError | None:
    """One error for the `findings` of a section of `cards`, if they show another FORMAT."""
    first = {found.card: found for found in reversed(findings) if _is_sign(found)}
    alike = [*reversed(first.values())]
    # Two cards that fail in different fields may have a slip each.
    if len(alike) < 2 or (len(alike) == 2 and alike[0].columns[0] != alike[1].columns[0]):
        return None
    more = f"{len(alike) - 1} more card{'s' * (len(alike) > 2)}"
    for kind in {found.kind for found in alike}:
        listed = [found.card for found in parsed.findings if found.kind == kind]
        if parsed.counts[kind] > len(listed):  # the later ones were only counted
            cards, more = min(cards, listed[-1] - alike[0].card + 1), "many more cards"
    # A FORMAT may fit some cards by chance, such as the short last one of each column.
    if len(alike) * (4 if len(alike) >= _SEVERAL else 2) <= cards:
        return None
    section = min(alike[0].section, MATRIX)
    part = messages.PARTS[section]
    hint = (
        f"the {part} cards do not fit {options.card_formats()[section][1]}; give their FORMAT "
        f"with --{part}-format{', and check --matrix-order' * (section == MATRIX)}"
    )
    error = messages.error(source, alike[0], f" (and {more} of this section)", hint)
    slip = messages.slip(alike[0]) if alike[0].kind == "not_a_number" else ""
    if alike[0].kind == "ambiguous_blanks":
        slip = f"if the FORMAT is right, {KINDS[alike[0].kind].hint}"
    return messages.with_line(error, f"note: {printable(slip)}") if slip else error


def _is_sign(found: Finding) -> bool:
    if found.kind in ("bad_ixtype", "bad_ineq"):  # one digit is only a wrong code
        return abs(found.values[0]) > 9
    return found.kind in _SIGNS
