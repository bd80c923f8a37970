"""Every kind of finding on a card: what follows from it, and how it is worded."""

from typing import NamedTuple

from lpdeck.formats.options import ReadOptions

_FATAL = 1  # the scan gives no problem
_AMBIGUOUS = 2  # the scan goes on, but the deck is refused
_NEEDS_FIXED = 4  # the deck is refused, unless --fields fixed is given
_NEEDS_FIXED_OR_BLANKS = 8  # the deck is refused, unless --fields fixed or --blanks is given
_WARNS = 16  # it is a warning where it does not refuse the deck
_MISALIGNED = 32  # evidence that the values are not in fixed columns, so free fields are tried
_IN_COLUMNS = 64  # a card with this finding still counts as keeping to its columns


class Kind(NamedTuple):
    """`cause` and `hint` are templates, which `messages` fills in from a `Finding`."""

    traits: int
    cause: str = ""
    hint: str = ""


_AS_FORTRAN = "; --fields fixed reads the columns as Fortran does"
NEGATE_ROW = "for a >= row, punch 2 and negate its BETA and its coefficients"
_DECIMAL_COMMA = (
    "{name} is {text}: its comma would end the value and start another",
    "write a decimal point, or a blank after a comma that parts two values",
)
_BOTH_FIELDS = "punch its point, or choose with --fields fixed or --fields free"
_STRAY_SIGN = (
    "{name} is {text}, which reads as {value}, since a sign after a digit or point starts an "
    "exponent; if one is meant, write E before it"
)

KINDS = {
    # These rule out the mode in which they were found.
    "not_a_number": Kind(_FATAL, "{name} is not a number: {text}"),
    "out_of_range": Kind(
        _FATAL, "{name} is out of range: {text}", "a size must lie between 1E-323 and 1.7E308"
    ),
    "not_an_integer": Kind(
        _FATAL, "{name} must be a whole number, not {text}", "punch it without point or exponent"
    ),
    "bad_count": Kind(
        _FATAL,
        "{name} is {punched}; it must be a count from {least} to {most:,.0f}",
        "a deck starts with NCONS, NVAR and EPS; a title must start with a word",
    ),
    "negative_eps": Kind(_FATAL, "EPS is {value}; it must not be negative", "0.0001 is usual"),
    "bad_ixtype": Kind(
        _FATAL,
        "{name} is {value}; it must be 0, 1, 2 or 3",
        "0 fixes x at zero, 1 keeps it from XLOW to XUP, 2 is x >= 0, 3 is free",
    ),
    "bad_ineq": Kind(_FATAL, "{name} is {value}; it must be 0 (=) or 2 (<=)", NEGATE_ROW),
    "crossed_bounds": Kind(
        _FATAL,
        "{name} is {value}, above its XUP of {other}",
        "swap them, or use IXTYPE 2 for a variable with no upper bound",
    ),
    "too_few_values": Kind(
        _FATAL,
        "{name} is missing: the card has {value} of the {other} values due",
        "between separators, every zero must be written",
    ),
    "too_many_values": Kind(
        _FATAL, "the card has {value} values, but {name} should be its last", "check NCONS and NVAR"
    ),
    "blank_in_cell": Kind(
        _FATAL, "the card has empty cells, and blanks within a cell", "remove those blanks"
    ),
    "mixed_marks": Kind(
        _FATAL,
        "{name} is {text}, but the deck has used the other decimal mark",
        "use one mark throughout, and do not group thousands",
    ),
    "split_decimal": Kind(_FATAL, *_DECIMAL_COMMA),
    "huge_exponent": Kind(
        _FATAL,
        "{name} is {text}, a zero with an exponent that no number has",
        "it may be parts of two numbers; move each into its field",
    ),
    "bad_index": Kind(
        _FATAL,
        "{name} is {value}; it must be from 1 to {other}",
        "a triplet is a row, a variable and a value, and a row of 0 ends them",
    ),
    "repeated": Kind(
        _FATAL,
        "{name} was given before, on card {other}",
        "keep one of the two; some programs took the later value, and others the sum",
    ),
    "bad_indent": Kind(
        _FATAL, "the card is not indented as the header is", "indent all cards alike, or none"
    ),
    "uneven_spacing": Kind(
        _FATAL, "the cards before this one are double-spaced", "remove the blank lines"
    ),
    # The deck can be read, but in two ways.
    "ambiguous_blanks": Kind(
        _AMBIGUOUS,
        "{name} is ambiguous: {other} if blanks are zeros (FORTRAN 66), "
        "{value} if they are ignored",
        "move it to the end of its field, or choose with --blanks zero or --blanks ignore",
    ),
    "thousands_comma": Kind(
        _AMBIGUOUS,
        "{name} is {text}: its comma may be a decimal mark or may group thousands",
        "write it with a point, or without the comma",
    ),
    "ambiguous_fields": Kind(
        _AMBIGUOUS,
        "{name} is ambiguous: {value} in its columns, but {text} if the deck is read as free "
        "fields, which a card that is out of its columns calls for",
        "mend the card that --fields fixed points at, or use --fields free",
    ),
    # Warnings are printed in this order.
    "implied_point": Kind(
        _WARNS | _IN_COLUMNS,
        "{name} has no point, so {text} reads as {value}, with {other} decimals",
    ),
    "ambiguous_point": Kind(
        _WARNS | _NEEDS_FIXED,
        "{name} is ambiguous: Fortran implies a point and reads {value}, "
        "a spreadsheet means {text}",
        _BOTH_FIELDS,
    ),
    "decimal_comma": Kind(_WARNS | _NEEDS_FIXED | _MISALIGNED, *_DECIMAL_COMMA),
    "read_as_free": Kind(_WARNS, "{name} is read as {text}; in fixed columns it would be {value}"),
    "across_fields": Kind(
        _WARNS | _NEEDS_FIXED_OR_BLANKS | _MISALIGNED,
        "{name} touches the field beside it, as if one number lay across both",
        "move the number into its field" + _AS_FORTRAN,
    ),
    "past_field": Kind(
        _WARNS | _NEEDS_FIXED | _MISALIGNED,
        "{text} lies past the field of {name}, where Fortran would drop it",
        "move it into its field, or give the deck's FORMAT with --{part}-format" + _AS_FORTRAN,
    ),
    "extra_value": Kind(
        _WARNS | _NEEDS_FIXED | _MISALIGNED,
        "{text} stands after {name}, which is the last value that the header calls for here",
        "check NCONS and NVAR, and the columns of this card" + _AS_FORTRAN,
    ),
    "after_end": Kind(
        _WARNS | _NEEDS_FIXED | _MISALIGNED,
        "{text} stands after a row of 0, which ends the triplets",
        "rows count from 1, and the rest of the end card is blank or zero" + _AS_FORTRAN,
    ),
    "too_long": Kind(
        _NEEDS_FIXED | _MISALIGNED,
        "{name} is longer than its field",
        "shorten it, or use --fields free",
    ),
    "bare_exponent": Kind(
        _WARNS, "{name} is {text}, which reads as {value}; it may be parts of two numbers"
    ),
    "zero_exponent": Kind(_WARNS | _IN_COLUMNS, _STRAY_SIGN),
    "lone_exponent": Kind(_WARNS | _IN_COLUMNS, _STRAY_SIGN),
    "dropped_number": Kind(_WARNS, "{text} stands after {name}, and is dropped as a remark"),
    "tab_stops": Kind(
        _WARNS,
        "a tab puts {text} into {name}, with a stop every 8 columns, and other fields are blank; "
        "use blanks to be sure of the field",
    ),
    "ignored_bound": Kind(
        _WARNS | _IN_COLUMNS,
        "{name} is {value}, but IXTYPE {other} ignores bounds; IXTYPE 1 applies them",
    ),
    "blank_ixtype": Kind(
        _WARNS | _IN_COLUMNS,
        "{name} is {value}, but its IXTYPE is blank, which fixes the variable at zero",
    ),
    "blank_bound": Kind(
        _WARNS | _IN_COLUMNS,
        "{name} reads as 0, like XLOW, so a blank field fixes the variable at zero",
    ),
    "truncated": Kind(
        _WARNS | _IN_COLUMNS,
        "the last card stops short of the end of {name} and has no line end, so the file may "
        "have been cut short; if it is whole, end its last line",
    ),
    "out_of_sequence": Kind(
        _WARNS | _IN_COLUMNS, "the card is out of sequence: number {value} follows {other}"
    ),
    # Never shown: these only guide the choice of a mode, or of a hint.
    "inner_blank": Kind(_MISALIGNED),
    "short_card": Kind(_IN_COLUMNS),
    "padded_count": Kind(_IN_COLUMNS),
    "comma_fields": Kind(0),
}


def _having(traits: int) -> tuple[str, ...]:
    return tuple(name for name, kind in KINDS.items() if kind.traits & traits)


FATAL, MISALIGNED = frozenset(_having(_FATAL)), frozenset(_having(_MISALIGNED))
WARNINGS, IN_COLUMNS = _having(_WARNS), _having(_IN_COLUMNS)


def refuses(kind: str, options: ReadOptions) -> bool:
    """Whether a finding of this kind refuses its deck, under the user's options."""
    traits = _FATAL | _AMBIGUOUS
    if options.fields != "fixed":
        traits |= _NEEDS_FIXED | (_NEEDS_FIXED_OR_BLANKS if options.blanks == "auto" else 0)
    return bool(KINDS[kind].traits & traits)
