"""Messages that point at a card or line, safe to print on a terminal."""

from lpdeck.errors import InputError

WINDOW = 80  # columns quoted from a long line


def printable(text: str) -> str:
    """`text` with control, bidirectional and surrogate characters written as escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\u00a0\u3000" else ascii(c)[1:-1] for c in text)


def location(source: str, unit: str, number: int, columns: tuple[int, int] | None = None) -> str:
    """Such as `plan.dat, card 4, columns 31-40`."""
    where = f"{printable(source)}, {unit} {number}"
    if columns is None:
        return where
    first, last = columns
    return f"{where}, column {first}" if first >= last else f"{where}, columns {first}-{last}"


def error_at(
    source: str,
    unit: str,
    number: int,
    text: str,
    columns: tuple[int, int] | None,
    cause: str,
    hint: str | None = None,
) -> InputError:
    """An error that quotes `text` under a ruler, with `columns` (from 1, inclusive) marked."""
    lines = [f"{location(source, unit, number, columns)}: {printable(cause)}"]
    if text.strip() or columns:
        lines += _quoted(text.rstrip("\n"), columns)
    if "\x1b[" in text:
        hint = f"the {unit} holds a terminal's escape codes, such as colours; remove them"
    if hint:
        lines.append(f"  help: {printable(hint)}")
    return InputError("\n".join(lines), source, number, columns)


def line_error(source: str, line: int, cause: str) -> InputError:
    """An error that names a line, without quoting it."""
    return InputError(f"{location(source, 'line', line)}: {printable(cause)}", source, line)


def file_error(source: str, cause: str) -> InputError:
    """An error about a file as a whole."""
    return InputError(printable(f"{source}: {cause}"), source)


def _quoted(text: str, columns: tuple[int, int] | None) -> list[str]:
    first, last = columns or (1, 0)
    skipped = 0 if last <= WINDOW else max(first - 21, 0) // 10 * 10
    shown = text[skipped : skipped + WINDOW].rstrip(" ")
    last = min(last - skipped, WINDOW)
    tens = range(skipped // 10 + 1, (skipped + max(len(shown), last) + 9) // 10 + 1)
    ruler = "".join("....+....."[: 10 - len(str(ten))] + str(ten) for ten in tens)
    more = "..." if text[skipped + WINDOW :].strip() else ""
    lines = [ruler, "".join(map(_glyph, shown)) + more]
    if columns:
        lines.append((" " * (first - 1 - skipped)).ljust(max(last, first - skipped), "^"))
    return [f"    {line}".rstrip() for line in lines]


def _glyph(character: str) -> str:
    """One visible character for each of the card's, so that the ruler stays true."""
    if character.isprintable():
        return character
    return chr(0x2400 + ord(character)) if character < " " else "\ufffd"
