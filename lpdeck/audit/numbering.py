"""Values that a printout numbers: by a label, as in `X(  1)=  14.41`, or in an index column."""

import re
from itertools import pairwise

from lpdeck.audit.printout import PrintedNumber, Printout

# Only the solution's usual name may go without brackets and without `=`.
_LABEL = re.compile(
    r"(?i)(?<![A-Z])(?P<name>[A-Z][A-Z_]*+)\s*+(?:NO\.\s*+)?(?P<open>[(\[]\s*+)?"
    r"(?P<index>\d{1,9}+)(?!\.\d)\s*+(?(open)[)\]])\s*+(?P<sign>[=:])?"
)
_SOLUTION = re.compile(r"X|XSOL\w*|VAR(IABLE)?")
_INDEXED = re.compile(
    r"[\s,;|(]*+(\d{1,9}+)(?:\s*+[):=|,]|(?=[-+\s]))[\s=]*+([^\s,;|]*[.*][^\s,;|]*)"
)
_CAPTION = re.compile(r"(?i)\b(?:[IJK]|NO\.?|X|X\([IJK]\)|VALUE) *=")  # as in `J= 3  X= 14.41`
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
    text = _CAPTION.sub(" ", text)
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
    name = next(filter(is_solution, printed.numbered), next(iter(printed.numbered), None))
    # Beside a whole list of plain values, another label is a remark, and an index may be a value.
    if name is not None and (len(plain) != n or not name or is_solution(name)):
        try:
            return _in_order(printed, name, n, eps)
        except ValueError:
            if name or len(plain) != n:
                raise
    if len(plain) != n:
        raise ValueError(f"{len(plain):,} value{'s' * (len(plain) != 1)}")
    return plain


def _in_order(printed: Printout, name: str, n: int, eps: float) -> list[PrintedNumber]:
    """The values of n variables, where one that is left out is zero."""
    values = dict(pairs := printed.numbered[name])
    if len(values) < len(pairs):
        twice = next(j for j, k in pairwise(sorted(j for j, _ in pairs)) if j == k)
        raise ValueError(f"two values numbered {twice}")
    first = min(values)
    if not (len(values) == n == max(values) - first + 1 and first <= 2):
        first = 1
        # The 1976 program's XSOLUT(1) is the optimum, so its variables count from 2.
        if name == "XSOLUT" and (1 not in values or _is_optimum(values[1], printed)):
            first = 2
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


def _is_optimum(number: PrintedNumber, printed: Printout) -> bool:
    optimum = printed.objective
    assert optimum is not None
    return not abs(number.value - optimum.value) > number.rounding + optimum.rounding
