"""Names that differ only in case, blanks or stars: two variables, or one and a slip?"""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from collections.abc import Sequence

    from lpdeck.problem import FloatArray, SparseColumns
    from lpdeck.text.remarks import Remarks

_MAX_SLIPS = 3  # more such pairs are a way of naming


def warn_of_twins(
    names: Sequence[str],
    cost: FloatArray,
    matrix: SparseColumns,
    reach: int,
    lines: Sequence[int],
    remarks: Remarks,
) -> None:
    """A slip splits off at most `reach` of a variable's entries, so the two share no row."""
    text = "\n".join(names)
    bare = text.replace(" ", "").replace("*", "")
    if len(bare) == len(text) and text in (text.upper(), text.lower()):
        return
    folded = bare.lower().split("\n")
    if not 0 < len(folded) - len(set(folded)) <= _MAX_SLIPS:
        return

    def rows(j: int) -> set[int]:
        entries = matrix.index[matrix.start[j] : matrix.start[j + 1]].tolist()
        return {*entries, -1} if cost[j] else {*entries}

    first: dict[str, int] = {}
    for j, name in enumerate(folded):
        if (twin := first.setdefault(name, j)) != j and rows(j).isdisjoint(rows(twin)):
            slip, meant = sorted((j, twin), key=lambda k: len(rows(k)))
            if len(rows(slip)) <= reach:
                how = "in case" if names[j].lower() == names[twin].lower() else "by a blank or star"
                template = f"{{}} and {{}} differ only {how}, and are two variables; is that meant?"
                remarks.warn(lines[slip], template, names[slip], names[meant])
