"""Values that a printout numbers: by a label, as in `X(  1)=  14.41`, or in an index column."""

import re
from collections.abc import Sequence
from itertools import pairwise

from lpdeck.audit.printout import PrintedNumber, Printout

# Only the solution's usual name may go without brackets and without `=`.
_LABEL = re.compile(
    r"(?i)(?<![A-Z])(?P<name>[A-Z][A-Z_]*+)\s*+(?P<open>[(\[]\s*+)?(?P<index>\d{1,9}+)(?!\.\d)"
    r"\s*+(?(open)[)\]])\s*+(?P<sign>[=:])?"
)
_SOLUTION = re.compile(r"X|XSOL\w*|VAR(IABLE)?")
_INDEXED = re.compile(
    r"[\s,;|(]*+(\d{1,9}+)(?:\s*+[):=|,]|(?=[-+\s]))[\s=]*+([^\s,;|]*[.*][^\s,;|]*)"
)
_UNSEEN = 0.005  # the most that a MAIN is taken to leave out as zero, unless EPS is more
_WORD = re.compile(r"[^\s,;|]+")


def is_solution(name: str) -> bool:
    return bool(_SOLUTION.fullmatch(name))


def labelled(text: str) -> list[tuple[str, int, re.Match[str]]]:
    """The name, the number and the word of each value, if the line starts with a label."""
    labels = [
        label
        for label in _LABEL.finditer(text)
        if label["open"] or label["sign"] or is_solution(label["name"].upper())
    ]
    if not labels or text[: labels[0].start()].strip(" \t\f|") not in ("", "0", "1", "+"):
        return []
    ends = [*(label.start() for label in labels[1:]), len(text)]
    return [
        (label["name"].upper(), int(label["index"]), word)
        for label, end in zip(labels, ends, strict=True)
        if (word := _WORD.search(text, label.end(), end))
    ]


def indexed(text: str) -> list[tuple[int, str]]:
    """The number and the word of each value, if the line holds nothing but such pairs."""
    for line in (text, text[1:]) if text.startswith(("0", "1", "+")) else (text,):
        pairs, end = [], 0
        while pair := _INDEXED.match(line, end):
            pairs.append((int(pair[1]), pair[2]))
            end = pair.end()
        if pairs and not line[end:].strip(" \t,;|"):
            return pairs
    return []


def solution_in(printed: Printout, n: int, eps: float) -> list[PrintedNumber]:
    """The printed values of n variables. A ValueError says what the printout has instead."""
    plain = printed.x[:n] if n in printed.possible_ends else printed.x
    for name in sorted(printed.numbered, key=lambda name: (not is_solution(name), bool(name)))[:1]:
        try:
            return _in_order(printed.numbered[name], name, n, eps)
        except ValueError:
            if len(plain) != n or name:
                raise
    if len(plain) != n:
        raise ValueError(f"{len(plain):,} value{'s' * (len(plain) != 1)}")
    return plain


def _in_order(
    pairs: Sequence[tuple[int, PrintedNumber]], name: str, n: int, eps: float
) -> list[PrintedNumber]:
    """The values of n variables, where one that is left out is zero."""
    values = dict(pairs)
    if len(values) < len(pairs):
        twice = next(j for j, k in pairwise(sorted(j for j, _ in pairs)) if j == k)
        raise ValueError(f"two values numbered {twice}")
    # The 1976 program's XSOLUT(1) is the optimum, so its variables count from 2.
    first = min(values)
    if not (len(values) == n == max(values) - first + 1 and first <= 2):
        first = 2 if name == "XSOLUT" else 1
    if name == "XSOLUT" and first == 2:
        values.pop(1, None)
    if strays := [j for j in values if not first <= j < first + n]:
        raise ValueError(f"a value numbered {strays[0]}")
    missing = [j for j in range(first, first + n) if j not in values]
    # A list that has zeros too should be whole, unless it is that of the basic variables.
    has_gap = missing and missing[-1] - missing[0] < len(missing)
    if has_gap and any(number.value == 0 for number in values.values()):
        raise ValueError(f"no value numbered {missing[0]}")
    zero = PrintedNumber(0.0, max(eps, min(_UNSEEN, *(number.rounding for _, number in pairs))))
    return [values.get(j, zero) for j in range(first, first + n)]
