"""The arguments of one `CALL LPCORE`, read as a Problem. Errors use the MAIN's own subscripts."""

from typing import IO, NamedTuple

import numpy as np

from lpdeck.errors import ProblemError
from lpdeck.interfaces.subroutines import BLOCK_ENTRIES, INEQS, IXTYPES, bounds_by_type
from lpdeck.problem import MAX_COUNT, FloatArray, Problem, SparseColumns, adopt, packed_columns

SINGLE_DIGITS = 24  # DIGITS of a single-precision REAL
# A double read as a REAL, or the reverse, gives an EPS outside this range for any usual value.
MIN_EPS, MAX_EPS = 1e-100, 1.0
SAME_FLAGS = (
    "if the MAIN's value is right, give the same flags for REAL and INTEGER, such as "
    "-fdefault-real-8, to the MAIN and to $(lpdeck fortran-flags)"
)


class Header(NamedTuple):
    ncons: int
    nvar: int
    eps: float
    single: bool


def read_header(stream: IO[bytes]) -> Header:
    *sizes, eps, digits = _read(stream, 6).tolist()
    ncons, nvar, mp, np_ = map(int, sizes)
    if not (0 <= ncons < mp and 0 < nvar < np_):
        raise ProblemError(
            f"NCONS is {ncons}, NVAR {nvar}, MP {mp} and NP {np_}; "
            "expected 0 <= NCONS < MP and 0 < NVAR < NP"
        )
    single = digits == SINGLE_DIGITS
    eps = float(str(np.float32(eps))) if single else eps
    if not (eps == 0 or MIN_EPS < eps < MAX_EPS):
        raise ProblemError(f"EPS is {eps}; expected a small number such as 1E-4; {SAME_FLAGS}")
    return Header(ncons, nvar, eps, single)


def read_problem(stream: IO[bytes], header: Header) -> Problem:
    m, n = header.ncons, header.nvar
    codes, reals = _read(stream, n + m), _read(stream, 3 * n + m)
    matrix = _read_matrix(stream, header)
    reals = _shortest_decimals(reals) if header.single else reals
    ixtype, ineq, beta = codes[:n], codes[n:], reals[3 * n :]
    xlow, xup, c = reals[:n], reals[n : 2 * n], reals[2 * n : 3 * n]
    _check_codes("IXTYPE", ixtype, IXTYPES)
    _check_codes("INEQ", ineq, INEQS)
    if not np.isfinite(reals).all():
        k = int(np.isfinite(reals).argmin())
        array = min(k // n, 3)
        name = ("XLOW", "XUP", "C", "BETA")[array]
        raise ProblemError(f"{name}({k - array * n + 2}) is {reals[k]}")
    if (xlow > xup).any():
        j = (xlow > xup).argmax()
        raise ProblemError(f"XLOW({j + 2}) is {xlow[j]}, above XUP({j + 2}), which is {xup[j]}")
    bounds = bounds_by_type(ixtype, xlow, xup, ineq, beta)
    return adopt(c, matrix, *bounds, maximize=True, eps=header.eps)


def _read(stream: IO[bytes], count: int) -> FloatArray:
    data = stream.read(8 * count)
    if len(data) < 8 * count:
        raise EOFError
    return np.frombuffer(data)


def _read_matrix(stream: IO[bytes], header: Header) -> SparseColumns:
    """Only the nonzeros of each block are kept."""
    m, n = header.ncons, header.nvar
    places, values = [np.zeros(0, np.intp)], [np.zeros(0)]
    for first in range(0, m * n, BLOCK_ENTRIES):
        block = _read(stream, min(BLOCK_ENTRIES, m * n - first))
        (nonzero,) = block.nonzero()
        places.append(first + nonzero)
        values.append(_shortest_decimals(block[nonzero]) if header.single else block[nonzero])
    column, row = np.divmod(np.concatenate(places), max(m, 1))
    value = np.concatenate(values)
    if len(value) > MAX_COUNT:
        raise ProblemError(f"A has more than {MAX_COUNT:,} nonzeros")
    if not np.isfinite(value).all():
        p = np.isfinite(value).argmin()
        raise ProblemError(f"A({row[p] + 2},{column[p] + 2}) is {value[p]}")
    return packed_columns(column, row, value, n)


def _shortest_decimals(reals: FloatArray) -> FloatArray:
    """A REAL stands for the shortest decimal that names it: 0.1, and not 0.100000001490116."""
    return reals.astype(np.float32).astype("S16").astype(np.float64)


def _check_codes(name: str, codes: FloatArray, allowed: tuple[int, ...]) -> None:
    if not set(codes.tolist()).issubset(allowed):
        k = np.isin(codes, allowed).argmin()
        raise ProblemError(f"{name}({k + 2}) is {codes[k]:.0f}; expected one of {allowed}")
