import io
import re
from math import inf

import numpy as np
import pytest

from lpdeck.errors import InputError, ProblemError
from lpdeck.formats.mps.basis import read_basis, write_basis
from lpdeck.formats.writing import write
from lpdeck.problem import Problem, altered
from lpdeck.solution import AT_LOWER, AT_UPPER, AT_ZERO, BASIC, Basis
from lpdeck.solving.solve import solve
from tests.formats.models import needs_clp, random_problem, read, run

PROBLEM = Problem(
    np.ones(5), np.ones((3, 5)), [-inf, 1, 1], [2, 2, 2], [0, 0, 0, 0, -inf], [9, 9, 9, 9, inf]
)
BASIS = Basis(
    np.array([BASIC, AT_UPPER, BASIC, AT_LOWER, AT_ZERO]), np.array([AT_UPPER, BASIC, AT_LOWER])
)
TEXT = """\
NAME
 XU X1        R1
 UL X2        _dummy_
 XL X3        R3
ENDATA
"""


def codes(basis):
    return basis.columns.tolist(), basis.rows.tolist()


def text_of(basis, problem):
    out = io.StringIO()
    write_basis(basis, problem, out)
    return out.getvalue()


def basis_in(text, problem=PROBLEM):
    return read_basis(io.BytesIO(text.encode()), problem)


def test_the_written_file():
    assert text_of(BASIS, PROBLEM) == TEXT


@pytest.mark.parametrize(
    "text",
    [
        TEXT,
        "* from elsewhere\nNAME x VALUES\n xu X1 R1 1.5\nUL X2\n LL X4\n XL X3 R3 2\nENDATA\n",
        TEXT.replace("XU", "XL"),  # a <= row has no lower bound to be at
    ],
)
def test_reading(text):
    assert codes(basis_in(text)) == codes(BASIS)


@pytest.mark.parametrize(
    "names",
    [
        ("A 1", "A", "1", "A1", "B"),
        ("a long name", "a_long_name", "x\ny", "", "NAME"),
        ("same",) * 5,
    ],
)
def test_awkward_names(names):
    problem = altered(PROBLEM, column_names=names, row_names=names[:3])
    assert codes(basis_in(text_of(BASIS, problem), problem)) == codes(BASIS)


@pytest.mark.parametrize(
    ("old", "new", "line", "says"),
    [
        ("X3", "X9", 4, "no column 'X9'"),
        ("R3", "R9", 4, "no row 'R9'"),
        ("R3", "R1", 4, "row 'R1' is listed twice"),
        ("X3", "X2", 4, "column 'X2' is listed twice"),
        ("R3", "", 4, "needs a column and a row"),
        ("UL", "ZZ", 3, "XU, XL, UL or LL"),
        ("ENDATA\n", "", 4, "ends before ENDATA"),
    ],
)
def test_faults(old, new, line, says):
    with pytest.raises(InputError, match=says) as caught:
        basis_in(TEXT.replace(old, new))
    assert caught.value.line == line


@pytest.mark.parametrize(
    "basis",
    [None, BASIS._replace(rows=[0]), BASIS._replace(rows=[0, 7, 1]), BASIS._replace(rows=[0] * 3)],
)
def test_what_is_no_basis_is_not_written(basis):
    with pytest.raises(ProblemError):
        text_of(basis, PROBLEM)


def exchange_with_clp(problem, model, folder):
    """Each solver starts from the other's optimal basis, and needs no iteration."""
    ours, theirs = folder / "ours.bas", folder / "theirs.bas"
    solution = solve(problem)
    write_basis(solution.basis, problem, ours)
    log = run("clp", model, "-presolve", "off", "-basisI", ours, "-primalS")
    assert re.search(r"Optimal objective \S+ - 0 iterations", log), log
    run("clp", model, "-presolve", "off", "-dualS", "-basisO", theirs)
    again = solve(problem, basis=read_basis(theirs, problem))
    assert (again.iterations, again.objective) == (0, pytest.approx(solution.objective))


@needs_clp
@pytest.mark.parametrize("seed", range(8))
def test_exchange_with_clp(seed, tmp_path):
    problem = altered(random_problem(seed, maximize=False), constant=0.0)
    write(problem, tmp_path / "model.mps")
    exchange_with_clp(problem, tmp_path / "model.mps", tmp_path)


@needs_clp
@pytest.mark.parametrize("name", ["afiro", "boeing2", "forplan"])
def test_exchange_with_clp_on_netlib(name, shared, tmp_path):
    model = shared / f"lp/netlib/{name}.mps.gz"
    exchange_with_clp(read(model), model, tmp_path)
