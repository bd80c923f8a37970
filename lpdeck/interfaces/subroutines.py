"""LPCORE and LPFILE, called as section 8 of the report describes, less the work arrays."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from contextlib import closing
from numbers import Integral
from typing import TYPE_CHECKING, Any

import numpy as np

from lpdeck.errors import ProblemError
from lpdeck.interfaces.arguments import sparse_columns, vector
from lpdeck.memory.scratch import Scratch, Spool
from lpdeck.problem import (
    MAX_COUNT,
    Problem,
    SparseColumns,
    altered,
    finite,
    numbers,
    packed_columns,
)
from lpdeck.solution import OPTIMAL
from lpdeck.solving.solve import solve

if TYPE_CHECKING:
    import os
    from collections.abc import Iterator

    from numpy.typing import ArrayLike

    from lpdeck.problem import FloatArray
    from lpdeck.solution import Solution

# LPFILE holds this many entries of A at a time, or one column if that is longer.
BLOCK_ENTRIES = 1 << 16


def lpcore(
    ncons: int,
    nvar: int,
    eps: float,
    ixtype: ArrayLike,
    xlow: ArrayLike,
    xup: ArrayLike,
    ineq: ArrayLike,
    c: ArrayLike,
    beta: ArrayLike,
    a: Any,
    ipmax: int | None = None,
    *,
    digits: int | None = None,
) -> tuple[int, FloatArray | None]:
    """Maximise `c @ x`, where row i of `a @ x` is = (`ineq` 0) or <= (`ineq` 2) `beta[i]`.

    `ixtype` 0: x = 0. 1: xlow <= x <= xup. 2: x >= 0. 3: free. The arrays count from 0 and have
    no dummy first element; `a` is `ncons` by `nvar`, dense or SciPy sparse. `eps` is what counts
    as zero, and `ipmax` limits the iterations. `digits` is as for `solve`.

    Returns IOPT (1 optimal, 2 infeasible, 3 unbounded, 4 stopped) and XSOLUT: the optimum
    followed by x, or None unless IOPT is 1.
    """
    skeleton = _without_matrix(ncons, nvar, eps, ixtype, xlow, xup, ineq, c, beta)
    limit = _limit(ipmax)
    matrix, rows = sparse_columns("a", a, nvar)
    _check_shape((rows, nvar), ncons, nvar)
    return _outputs(solve(altered(skeleton, matrix=matrix), max_iterations=limit, digits=digits))


def lpfile(
    ncons: int,
    nvar: int,
    eps: float,
    ixtype: ArrayLike,
    xlow: ArrayLike,
    xup: ArrayLike,
    ineq: ArrayLike,
    c: ArrayLike,
    beta: ArrayLike,
    a: Any,
    ipmax: int | None = None,
    *,
    scratch: str | os.PathLike[str] | None = None,
    digits: int | None = None,
) -> tuple[int, FloatArray | None]:
    """`lpcore` with A and the eta vectors in scratch files, in the folder `scratch`.

    `a` may also be a memory map, or a generator or other iterable of the `nvar` columns. It goes
    to disk a few columns at a time. A list or tuple holds rows, as for `lpcore`.
    """
    skeleton = _without_matrix(ncons, nvar, eps, ixtype, xlow, xup, ineq, c, beta)
    limit = _limit(ipmax)
    problem = altered(skeleton, matrix=_spooled(_blocks(a, ncons, nvar), nvar, Scratch(scratch)))
    return _outputs(
        solve(problem, max_iterations=limit, digits=digits, storage="file", scratch=scratch)
    )


def _outputs(solution: Solution) -> tuple[int, FloatArray | None]:
    if solution.iopt != OPTIMAL or solution.x is None or solution.objective is None:
        return solution.iopt, None
    return OPTIMAL, np.concatenate(([solution.objective], solution.x))


def _without_matrix(
    ncons: int,
    nvar: int,
    eps: float,
    ixtype: ArrayLike,
    xlow: ArrayLike,
    xup: ArrayLike,
    ineq: ArrayLike,
    c: ArrayLike,
    beta: ArrayLike,
) -> Problem:
    """The problem with A still empty."""
    m, n = _count("ncons", ncons), _count("nvar", nvar)
    types = _codes("ixtype", vector("ixtype", ixtype, n, "variable"), (0, 1, 2, 3))
    senses = _codes("ineq", vector("ineq", ineq, m, "row"), (0, 2))
    lower = finite("xlow", np.where(types == 1, vector("xlow", xlow, n, "variable"), 0.0))
    upper = finite("xup", np.where(types == 1, vector("xup", xup, n, "variable"), 0.0))
    if (lower > upper).any():
        j = np.argmax(lower > upper)
        raise ProblemError(f"xlow[{j}] is {lower[j]}, above xup[{j}], which is {upper[j]}")
    rhs = finite("beta", vector("beta", beta, m, "row"))
    if eps is None:
        raise ProblemError("eps must be a number; the report suggests 1e-4")
    return Problem(
        finite("c", vector("c", c, n, "variable")),
        SparseColumns(np.zeros(n + 1, np.int32), np.zeros(0, np.int32), np.zeros(0)),
        np.where(senses == 0, rhs, -np.inf),
        rhs,
        np.where(types == 3, -np.inf, lower),
        np.where(types >= 2, np.inf, upper),
        maximize=True,
        eps=eps,
    )


def _count(what: str, value: int) -> int:
    if not isinstance(value, Integral) or value < 0:
        raise ProblemError(f"{what} is {value!r}; expected a whole number, 0 or more")
    return int(value)


def _limit(ipmax: int | None) -> int | None:
    return None if ipmax is None else _count("ipmax", ipmax)


def _codes(what: str, values: FloatArray, allowed: tuple[int, ...]) -> FloatArray:
    unknown = np.flatnonzero(~np.isin(values, allowed))
    if len(unknown):
        k = unknown[0]
        raise ProblemError(f"{what}[{k}] is {values[k]:g}; expected one of {allowed}")
    return values


def _check_shape(shape: tuple[int, ...], ncons: int, nvar: int) -> None:
    if shape != (ncons, nvar):
        raise ProblemError(f"a has shape {shape}; expected ncons by nvar, ({ncons}, {nvar})")


def _blocks(a: Any, ncons: int, nvar: int) -> Iterator[SparseColumns]:
    """A in blocks of adjacent columns, each checked."""
    width = max(1, BLOCK_ENTRIES // max(ncons, 1))
    if isinstance(a, Iterable) and not isinstance(a, Sequence) and not hasattr(a, "shape"):
        yield from _streamed_blocks(a, ncons, nvar, width)
    elif isinstance(a, np.ndarray):
        _check_shape(a.shape, ncons, nvar)
        for first in range(0, nvar, width):
            yield _packed(numbers("a", a[:, first : first + width].T), first)
    else:  # nested lists and sparse matrices are in memory already
        matrix, rows = sparse_columns("a", a, nvar)
        _check_shape((rows, nvar), ncons, nvar)
        yield matrix


def _streamed_blocks(
    columns: Iterable[ArrayLike], ncons: int, nvar: int, width: int
) -> Iterator[SparseColumns]:
    block, count = np.empty((min(width, nvar), ncons)), 0
    for column in columns:
        if count == nvar:
            raise ProblemError(f"a has more columns than nvar, which is {nvar}")
        place = count % width
        block[place] = vector(f"column {count} of a", column, ncons, "row")
        count += 1
        if place + 1 == width or count == nvar:
            yield _packed(block[: place + 1], count - place - 1)
    if count < nvar:
        raise ProblemError(f"a ends after {count} columns, but nvar is {nvar}")


def _packed(columns: FloatArray, first: int) -> SparseColumns:
    """The nonzeros of `columns`, whose rows are the columns of A from `first` on."""
    column, row = np.nonzero(columns)
    value = columns[column, row]
    if not np.isfinite(value).all():
        p = np.argmin(np.isfinite(value))
        raise ProblemError(f"a[{row[p]}, {first + column[p]}] is {value[p]}")
    return packed_columns(column, row, value, len(columns))


def _spooled(blocks: Iterable[SparseColumns], nvar: int, scratch: Scratch) -> SparseColumns:
    start, done = np.zeros(nvar + 1, np.int32), 0
    with closing(Spool(scratch, np.int32)) as index, closing(Spool(scratch, np.float64)) as value:
        for block in blocks:
            if value.count + len(block.value) > MAX_COUNT:
                raise ProblemError(f"a has more than {MAX_COUNT:,} nonzeros")
            start[done : done + len(block.start)] = block.start + value.count
            done += len(block.start) - 1
            index.append(block.index)
            value.append(block.value)
        return SparseColumns(start, index.finish(), value.finish())
