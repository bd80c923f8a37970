"""Random decks, the forms in which people keep them, and ways to read them back."""

import bz2
import gzip
import io
import lzma
from math import inf
from typing import NamedTuple

import numpy as np

from lpdeck.errors import InputError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import check_stream, read_stream

# Maximise 3 x1 + 2 x2 with x1 <= 4, x1 + x2 <= 10 and x1 + 3 x2 <= 18.
SMALL = """\
    2    2    0.0001
         1        3.        0.        4.
         2        2.        0.        0.
    2            10.
    2            18.
        1.        1.
        1.        3.
"""
IMPLIED = """\
    2    2    0.0001
         1     30000         0     40000
         2     20000         0         0
    2           1000
    2           1800
    100000    100000
    100000    300000
"""
# The width and implied decimals of each field; None for an integer.
HEADER, VARIABLE = [(5, None), (5, None), (10, 0)], [(10, None)] + [(10, 4)] * 3
ROW, MATRIX = [(5, None), (15, 2)], [(10, 5)] * 7
WORDS = [
    "STOCK PLAN",
    "Diet problem, 2nd try",
    "RUN 12 OF 1976",
    "1976 BUDGET",
    "MAX PROFIT",
    "Crops",
]


class Deck(NamedTuple):
    eps: float
    variables: list
    rows: list
    columns: list

    def cards(self):
        """The fields and values of each card."""
        yield HEADER, [len(self.rows), len(self.variables), self.eps]
        yield from ((VARIABLE, variable) for variable in self.variables)
        yield from ((ROW, row) for row in self.rows)
        for column in self.columns:
            yield from ((MATRIX, column[i : i + 7]) for i in range(0, len(column), 7))

    def values(self):
        bounds = {0: (0, 0), 2: (0, inf), 3: (-inf, inf)}
        return (
            self.eps,
            [(c, *bounds.get(ixtype, (low, up))) for ixtype, c, low, up in self.variables],
            [(-inf if ineq else beta, beta) for ineq, beta in self.rows],
            self.columns,
        )


def values_of(problem):
    """What `Deck.values` gives for the deck that was read."""
    m, n = problem.shape
    start, index, value = problem.matrix
    columns = np.zeros((n, m))
    columns[np.repeat(np.arange(n), np.diff(start)), index] = value
    variables = (problem.cost, problem.column_lower, problem.column_upper)
    return (
        problem.eps,
        list(zip(*(array.tolist() for array in variables), strict=True)),
        list(zip(problem.row_lower.tolist(), problem.row_upper.tolist(), strict=True)),
        columns.tolist(),
    )


def random_deck(rng):
    m, n = rng.choice([1, 2, 3, 4, 6, 7, 8, 9, 14, 16]), rng.randint(1, 6)
    density, places = rng.choice([0.2, 0.6, 1.0]), rng.choice([0, 1, 2])

    def number(chance=0.9):
        return round(rng.uniform(-20, 90), places) + 0.0 if rng.random() < chance else 0.0

    def variable():
        ixtype = rng.choice([0, 1, 1, 2, 2, 3])
        return [ixtype, number(), *sorted(number(0.7 * (ixtype == 1)) for _ in range(2))]

    return Deck(
        rng.choice([1e-4, 1e-4, 1e-5]),
        [variable() for _ in range(n)],
        [[rng.choice([0, 2]), number()] for _ in range(m)],
        [[number(density) for _ in range(m)] for _ in range(n)],
    )


def _short(value):
    return f"{value:f}".rstrip("0")


_FIXED = {
    "plain": lambda v, w, d: _short(v).rjust(w),
    "left": lambda v, w, d: _short(v).ljust(w),
    "full": lambda v, w, d: f"{v:{w}.6f}",
    "exponent": lambda v, w, d: f"{v:{w}.3E}",
    "double": lambda v, w, d: f"{v:{w}.3E}".replace("E", "D"),
    "implied": lambda v, w, d: (str(round(v * 10**d)) if d else _short(v)).rjust(w),
    "sparse": lambda v, w, d: (_short(v) if v else "").rjust(w),
}
# The separator, the decimal mark, and whether a whole number keeps its mark.
_FREE = {
    "blanks": (" ", ".", True),
    "bare": (" ", ".", False),
    "wide": ("   ", ".", False),
    "tabs": ("\t", ".", True),
    "bare tabs": ("\t", ".", False),
    "commas": (",", ".", True),
    "comma blank": (", ", ".", True),
    "semicolons": (";", ",", False),
    "sheet": (";", ",", False),
    "german tabs": ("\t", ",", False),
    "sparse tabs": ("\t", ".", False),
    "sparse sheet": (";", ",", False),
}
STYLES = [*_FIXED, *_FREE]


def punched(deck, style="plain"):
    """The deck's cards as lines."""
    return [_card(fields, values, style) for fields, values in deck.cards()]


def _card(fields, values, style):
    pairs = list(zip(values, fields, strict=False))
    if style in _FIXED:
        spell = _FIXED[style]
        return "".join(f"{v:{w}d}" if d is None else spell(v, w, d) for v, (w, d) in pairs).rstrip()
    separator, mark, kept = _FREE[style]
    cells = [str(v) if d is None else _short(v).rstrip("" if kept else ".") for v, (_, d) in pairs]
    if "sparse" in style:
        cells = [
            cell if v or d is None else "" for cell, (v, (_, d)) in zip(cells, pairs, strict=True)
        ]
    cells += [""] * (7 - len(cells)) * ("sheet" in style)
    return separator.join(cell.replace(".", mark) for cell in cells)


def dressed(rng, deck, style):
    """The lines with a random choice of the cards that people add, the title, and that choice."""
    lines = punched(deck, style)
    extras = {"title", "comments", "job", "remarks", "numbers", "padded", "typeset", "after"}
    extras |= {"double", "sections"} if all(line.strip("\t;") for line in lines) else set()
    extras -= {"numbers"} if "\t" in lines[0] else set()
    chosen = {extra for extra in sorted(extras) if rng.random() < 0.25}
    if "remarks" in chosen and "sheet" not in style and style != "sparse tabs":
        widths = [sum(w for w, _ in fields) * (style in _FIXED) for fields, _ in deck.cards()]
        for k in range(1 + len(deck.variables) + len(deck.rows)):
            lines[k] = f"{lines[k]:{widths[k]}}  {rng.choice(['X1', 'LABOUR 2', 'oats'])}"
    if "sections" in chosen and "double" not in chosen:
        lines.insert(1 + len(deck.variables) + len(deck.rows), "")
        lines.insert(1 + len(deck.variables), "")
    if "comments" in chosen:
        for comment in ("C     A COMMENT, 1 2 3", "* 7 13", "# rows"):
            lines.insert(rng.randint(0, len(lines)), comment)
    title = rng.choice(WORDS) if "title" in chosen else None
    lines = [title] * bool(title) + lines
    if "numbers" in chosen:
        label = rng.choice(["LP", "00", "  "])
        lines = [f"{line:72}{label}{10 * k + 10:06d}" for k, line in enumerate(lines)]
    if "job" in chosen:
        lines = ["//LP JOB (12),CLASS=A", "//GO.SYSIN DD *", *lines, "/*"]
    if "double" in chosen:
        lines = [line for card in lines for line in (card, "")]
    lines += ["", ""] * ("after" in chosen)
    if "padded" in chosen:
        lines = [line.ljust(80) for line in lines]
    if "typeset" in chosen:
        looks = str.maketrans({"-": "\u2212", "5": "\uff15"})
        lines = [line.translate(looks) for line in lines]
    return lines, title, sorted(chosen)


def saved(rng, lines):
    """The lines as a file, in a random encoding, line end and packing; and that choice."""
    text = "".join(lines)
    encodings = ["utf-8", "utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"]
    encoding = rng.choice(encodings + (["cp037"] * 2 if text.isascii() else ["cp932"]))
    ends = ["\n", "\n", "\r\n", "\r"] + ["\x85"] * (encoding != "cp932")
    end = rng.choice(ends + [""] * ("\t" not in text and text.isascii()))
    text = "".join(line + end if end else line.ljust(80) for line in lines)
    if lines[-1] and rng.random() < 0.2:
        text = text.removesuffix(end)
    text += "\x1a" * (rng.random() < 0.2)
    pack = rng.choice([bytes] * 4 + [gzip.compress, bz2.compress, _xz])
    return pack(text.encode(encoding)), (encoding, end, pack.__name__)


def _xz(data):
    return lzma.compress(data, preset=0)


class Trickle(io.RawIOBase):
    """Bytes that arrive a few at a time, as from a pipe."""

    def __init__(self, data, size):
        self.data, self.size = io.BytesIO(data), size

    def read(self, _=-1):
        return self.data.read(self.size)


def items(data, piece=0, reader=read_stream, **options):
    """The problems and errors in a text or in bytes."""
    data = data.encode() if isinstance(data, str) else data
    stream = Trickle(data, piece) if piece else io.BytesIO(data)
    return list(reader(stream, ReadOptions(**options), "x.dat"))


def problem_of(data, **options):
    found = items(data, **options)
    assert [type(item).__name__ for item in found] == ["Problem"], list(map(str, found))
    return found[0]


def error_of(data, **options):
    """The message that refuses the one deck in `data`."""
    found = items(data, **options)
    assert [type(item) for item in found] == [InputError], found
    return str(found[0])


def checked(data, **options):
    return [str(item) for item in items(data, reader=check_stream, **options)]


def notes_of(problem):
    return [str(note) for note in problem.notes]


def edited(text, **cards):
    """`text` with some cards replaced: `c3="..."` is card 3, and None removes it."""
    lines = [cards.get(f"c{k}", line) for k, line in enumerate(text.splitlines(), 1)]
    return "".join(f"{line}\n" for line in lines if line is not None)
