"""Warnings about variables whose names differ only in case, blanks or stars."""

from collections.abc import Sequence

from lpdeck.problem import FloatArray, SparseColumns
from lpdeck.text.messages import LineMessages

_MAX_TYPOS = 3  # more such pairs than this are a naming convention


def warn_of_similar_names(
    names: Sequence[str],
    cost: FloatArray,
    matrix: SparseColumns,
    per_line: int,
    lines: Sequence[int],
    messages: LineMessages,
) -> None:
    """Warn where one of two such names looks like a typo.

    A typo on one line moves at most `per_line` entries to a new variable, which then shares no row
    with the intended one.
    """
    text = "\n".join(names)
    bare = text.replace(" ", "").replace("*", "")
    if len(bare) == len(text) and text in (text.upper(), text.lower()):
        return
    folded = bare.lower().split("\n")
    if not 0 < len(folded) - len(set(folded)) <= _MAX_TYPOS:
        return

    def rows(j: int) -> set[int]:
        entries = matrix.index[matrix.start[j] : matrix.start[j + 1]].tolist()
        return {*entries, -1} if cost[j] else {*entries}

    first: dict[str, int] = {}
    for j, name in enumerate(folded):
        if (other := first.setdefault(name, j)) != j and rows(j).isdisjoint(rows(other)):
            typo, intended = sorted((j, other), key=lambda k: len(rows(k)))
            if len(rows(typo)) <= per_line:
                in_case = names[j].lower() == names[other].lower()
                how = "in case" if in_case else "by a blank or star"
                template = f"{{}} and {{}} differ only {how}, and are two variables; is that meant?"
                messages.warn(lines[typo], template, names[typo], names[intended])
