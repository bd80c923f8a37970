"""Floats as the decimal numbers that their authors wrote: 0.3 less 0.1 is 0.2."""

from decimal import Context, Decimal

from lpdeck.text.algebra import number

# Our own context, so that a caller's settings change nothing.
EXACT = Context(prec=80)


def decimal(value: float) -> Decimal:
    return Decimal(number(value))


def difference(first: float, second: float) -> float:
    return float(EXACT.subtract(decimal(first), decimal(second)))


def fit_to_width(value: float, width: int) -> str:
    """The value in `width` characters, with as many digits as they hold."""
    text = number(value)
    digits = 17
    while len(text) > width:
        size = Context(prec=digits).normalize(decimal(abs(value)))
        _, figures, exponent = size.as_tuple()
        forms = (
            f"{size:f}".removeprefix("0"),
            f"{''.join(map(str, figures))}e{exponent}",
            f"{size:e}".replace("+", ""),
        )
        text = "-" * (value < 0) + min(forms, key=len)
        digits -= 1
    return text
