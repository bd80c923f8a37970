"""Values that a printout numbers: by a label, as in `X(  1)=  14.41`, or in an index column."""

import re
from contextlib import suppress
from itertools import pairwise

from lpdeck.audit.printout import PrintedNumber, Printout

_LABEL = re.compile(
    r"""(?<![A-Z]) (?P<name> [A-Z][A-Z_]*+ ) \s*+ (?: NO\.\s*+ )?
    (?P<open> [(\[]\s*+ )? (?P<index> \d{1,9}+ ) (?!\.\d) \s*+ (?(open) [)\]] ) \s*+
    (?P<sign> [=:] )?""",
    re.VERBOSE | re.IGNORECASE,
)
_SOLUTION = re.compile(r"X|XSOL\w*|VAR(IABLE)?")
_INDEXED = re.compile(
    r"""[\s,;|(]*+ (?P<index> \d{1,9}+ ) (?: \s*+[):=|,] | (?=[-+\s]) ) [\s=]*+
    (?P<value> [^\s,;|]* [.*] [^\s,;|]* )  # a point or stars tell it from an index""",
    re.VERBOSE,
)
# As in `J= 3  X= 14.41`.
_CAPTION = re.compile(r"(?i)(?<![A-Z_])(?:[IJK]|NO\.?|X|X\([IJK]\)|VALUE) *=")
_UNSEEN = 0.005  # the most that a MAIN is taken to leave out as zero, unless EPS is more
_WORD = re.compile(r"[^\s,;|]+")


def is_solution(name: str) -> bool:
    return bool(_SOLUTION.fullmatch(name))


def labelled(text: str) -> list[tuple[str, int, re.Match[str]]]:
    """The name, the number and the word of each value, if the line starts with a label."""
    # Only the solution's usual name may go without brackets and without `=`.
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
            pairs.append((int(pair["index"]), pair["value"]))
            end = pair.end()
        if pairs and not line[end:].strip(" \t,;|"):
            return pairs
    return []


def readings(printed: Printout, n: int, eps: float) -> dict[str, list[PrintedNumber]]:
    """Each way to read the values of n variables, the likeliest first, by what it assumes.

    If there is none, a ValueError says what the printout has instead.
    """
    plain = printed.x[:n] if n in printed.possible_ends else printed.x
    found = {"": plain} if len(plain) == n else {}
    name = next(filter(is_solution, printed.numbered), next(iter(printed.numbered), None))
    # Beside a whole list of plain values, another label is a remark, and an index may be a value.
    if name is not None and not (found and name and not is_solution(name)):
        try:
            return _numbered(printed.numbered[name], name, printed, n, eps)
        except ValueError:
            if name or not found:
                raise
    # Whole values look like indices, so only the whole list can show that the two alternate.
    indices = [number.value for number in printed.x[::2] if number.rounding == 0.5]
    if 0 < 2 * len(indices) == len(printed.x) and all(j < k for j, k in pairwise(indices)):
        pairs = [*zip(map(int, indices), printed.x[1::2], strict=True)]
        with suppress(ValueError):
            alternating = "every other number is an index" if len(pairs) < n else ""
            for assumed, values in _numbered(pairs, "", printed, n, eps).items():
                found[" and ".join(filter(None, (alternating, assumed)))] = values
    if not plain:
        raise ValueError("no values below OPTIMAL SOL= or a heading such as X(J)")
    if not found:
        raise ValueError(f"{len(plain):,} value{'s' * (len(plain) != 1)}")
    return found


def _numbered(
    pairs: list[tuple[int, PrintedNumber]], name: str, printed: Printout, n: int, eps: float
) -> dict[str, list[PrintedNumber]]:
    """The 1976 program's arrays start with the optimum, so a MAIN may count variables from 2."""
    values = dict(pairs)
    if len(values) < len(pairs):
        twice = next(j for j, k in pairwise(sorted(j for j, _ in pairs)) if j == k)
        raise ValueError(f"two values numbered {twice}")
    least, most = min(values), max(values)
    if len(values) == n == most - least + 1 and least <= 2:
        return {"": _filled(pairs, least, n, eps)}
    if name == "XSOLUT" and (1 not in values or _is_optimum(values[1], printed)):
        return {"": _filled([pair for pair in pairs if pair[0] != 1], 2, n, eps)}
    found = {} if least > 1 and most == n + 1 else {"": _filled(pairs, 1, n, eps)}
    try:
        found["its variables count from 2"] = _filled(pairs, 2, n, eps)
    except ValueError:
        if not found:
            raise
    return found


def _filled(
    pairs: list[tuple[int, PrintedNumber]], first: int, n: int, eps: float
) -> list[PrintedNumber]:
    """The values of the n variables from `first` on, where one that is left out is zero."""
    values, wanted = dict(pairs), range(first, first + n)
    if strays := [j for j in values if j not in wanted]:
        raise ValueError(f"a value numbered {strays[0]}")
    missing = [j for j in wanted if j not in values]
    # A list that has zeros too should be whole, unless it is that of the basic variables.
    has_gap = missing and missing[-1] - missing[0] < len(missing)
    if has_gap and any(number.value == 0 for number in values.values()):
        raise ValueError(f"no value numbered {missing[0]}")
    zero = PrintedNumber(0.0, max(eps, min([_UNSEEN, *(number.rounding for _, number in pairs)])))
    return [values.get(j, zero) for j in wanted]


def _is_optimum(number: PrintedNumber, printed: Printout) -> bool:
    optimum = printed.objective
    assert optimum is not None
    return not abs(number.value - optimum.value) > number.rounding + optimum.rounding
