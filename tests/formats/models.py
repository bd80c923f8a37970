"""Random problems, and other solvers' views of a file, for the tests of MPS, LP and convert."""

import io
import random
import re
import shutil
import subprocess

import highspy
import numpy as np
import pytest

from lpdeck.errors import InputError
from lpdeck.formats.options import ReadOptions
from lpdeck.formats.reading import read_stream
from lpdeck.formats.writing import write_problem
from lpdeck.problem import Problem, SparseColumns

needs_glpsol = pytest.mark.skipif(not shutil.which("glpsol"), reason="glpsol is not installed")
needs_clp = pytest.mark.skipif(not shutil.which("clp"), reason="clp is not installed")

VECTORS = ("cost", "row_lower", "row_upper", "column_lower", "column_upper")


def read(file, **options):
    (result,) = read_stream(file, ReadOptions(**options), name="in")
    if isinstance(result, InputError):
        raise result
    return result


def parse(text, **options):
    return read(io.BytesIO(text.encode()), **options)


def refusal(text, **options):
    with pytest.raises(InputError) as caught:
        parse(text, **options)
    return caught.value


def written(problem, format, **options):
    out = io.StringIO()
    notes = write_problem(problem, out, format, **options)
    return out.getvalue(), notes


def said(notes):
    return "\n".join(map(str, notes))


def dense(problem):
    start, index, value = problem.matrix
    matrix = np.zeros(problem.shape)
    matrix[index, np.repeat(np.arange(problem.shape[1]), np.diff(start))] = value
    return matrix


def assert_same(got, expected):
    for vector in VECTORS:
        assert getattr(got, vector).tolist() == getattr(expected, vector).tolist(), vector
    assert np.array_equal(dense(got), dense(expected))
    assert (got.maximize, got.constant) == (expected.maximize, expected.constant)


def assert_damage_is_survived(texts, pieces, count, formats):
    """Texts with pieces put in at random give a valid problem or our error, and each happens."""
    rng = random.Random(0)
    outcomes = set()
    for _ in range(count):
        text = rng.choice(list(texts))
        for _ in range(rng.randint(1, 3)):
            cut = rng.randrange(len(text))
            text = text[:cut] + rng.choice(pieces) + text[cut + rng.randint(0, 5) :]
        try:
            got = parse(text, format=rng.choice(formats), relax=True)
        except InputError:
            outcomes.add("refused")
        else:
            outcomes.add("read")
            Problem(got.cost, got.matrix, *(getattr(got, vector) for vector in VECTORS[1:]))
    assert outcomes == {"read", "refused"}


def random_problem(seed, maximize=None):
    """Every kind of row and bound, in tenths, with an optimum."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(1, 10, 2)
    matrix = rng.integers(-9, 10, (m, n)) * (rng.random((m, n)) < 0.5)
    x = rng.integers(-3, 4, n)

    def box(centre):
        """Bounds around a point, and multipliers that they keep from running away."""
        kind = rng.integers(5, size=len(centre))  # lower, upper, both, fixed, free
        lower = 10 * centre - rng.integers(30, size=len(centre)) * (kind != 3)
        upper = 10 * centre + rng.integers(30, size=len(centre)) * (kind != 3)
        weights = rng.integers(3, size=len(centre)) * np.array([1, -1, 1, -1, 0])[kind]
        lower = np.where(np.isin(kind, (1, 4)), -np.inf, lower / 10)
        return lower, np.where(np.isin(kind, (0, 4)), np.inf, upper / 10), weights

    row_lower, row_upper, duals = box(matrix @ x)
    lower, upper, reduced = box(x)
    maximize = bool(rng.integers(2)) if maximize is None else maximize
    cost = (duals @ matrix + reduced) * (-0.5 if maximize else 0.5)
    constant = rng.integers(-1, 2) * 2.5
    return Problem(
        cost, matrix, row_lower, row_upper, lower, upper, maximize=maximize, constant=constant
    )


def highs(path=None):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    if path:
        assert solver.readModel(str(path)) != highspy.HighsStatus.kError
    return solver


def highs_with(problem):
    lp = highspy.HighsLp()
    lp.num_row_, lp.num_col_ = problem.shape
    lp.col_cost_, lp.offset_ = problem.cost.copy(), problem.constant
    lp.col_lower_, lp.col_upper_ = problem.column_lower.copy(), problem.column_upper.copy()
    lp.row_lower_, lp.row_upper_ = problem.row_lower.copy(), problem.row_upper.copy()
    matrix = lp.a_matrix_
    matrix.start_, matrix.index_, matrix.value_ = (part.tolist() for part in problem.matrix)
    lp.sense_ = highspy.ObjSense.kMaximize if problem.maximize else highspy.ObjSense.kMinimize
    solver = highs()
    solver.passModel(lp)
    return solver


def highs_reading(path):
    lp = highs(path).getLp()
    matrix = lp.a_matrix_
    return Problem(
        lp.col_cost_,
        SparseColumns(matrix.start_, matrix.index_, matrix.value_),
        lp.row_lower_,
        lp.row_upper_,
        lp.col_lower_,
        lp.col_upper_,
        maximize=lp.sense_ == highspy.ObjSense.kMaximize,
        constant=lp.offset_,
        row_names=lp.row_names_,
        column_names=lp.col_names_,
    )


def optimum(model):
    """HiGHS's optimum of a Problem or a file."""
    solver = highs_with(model) if isinstance(model, Problem) else highs(model)
    solver.run()
    assert solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getObjectiveValue()


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, errors="replace")
    assert done.returncode == 0, done.stdout
    return done.stdout


def glpsol_optimum(flag, path):
    answer = path.with_suffix(".sol")
    run("glpsol", flag, path, "--nopresol", "-w", answer)
    return float(re.search(r"^s bas \d+ \d+ f f (\S+)", answer.read_text(), re.MULTILINE)[1])
