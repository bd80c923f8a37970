"""Netlib, Chinneck's infeasible set and Kennington. A slow build takes the small files alone."""

import csv
import os
from pathlib import Path

import pytest

import lpdeck
from lpdeck.memory.native import COMPILED
from tests.models import FAST, Case, assert_proved, assert_solves

pytestmark = pytest.mark.slow

LARGEST_BYTES = 10**9 if FAST else 30_000 if COMPILED else 3_000


def files(folder, largest=LARGEST_BYTES):
    """As parameters, so the folder is looked up before the `shared` fixture can be."""
    root = os.environ.get("LPDECK_SHARED")
    paths = sorted(Path(root, "lp", folder).resolve().glob("*.mps.gz")) if root else []
    small = [path for path in paths if path.stat().st_size <= largest]
    return pytest.mark.parametrize("path", small, ids=lambda path: path.name.split(".")[0])


def case_of(path):
    rows = csv.DictReader(path.with_name("optima.csv").read_text().splitlines())
    (optimum,) = (float(row["optimum"]) for row in rows if row["file"] == path.name)
    return Case(lpdeck.read(path), 1, optimum)


def assert_optimum(case, solution):
    assert_solves(case, solution)
    assert solution.objective == pytest.approx(case.optimum, rel=1e-7)


@files("netlib")
def test_netlib_by_the_dual_and_again_from_its_basis(path):
    case = case_of(path)
    solution = lpdeck.solve(case.problem, method="dual")
    assert_optimum(case, solution)
    again = lpdeck.solve(case.problem, basis=solution.basis)
    assert_optimum(case, again)
    assert again.iterations == 0


@files("netlib", min(LARGEST_BYTES, 150_000))
def test_netlib_by_the_primal(path):
    case = case_of(path)
    assert_optimum(case, lpdeck.solve(case.problem, method="primal"))


@files("netlib", min(LARGEST_BYTES, 15_000))
@pytest.mark.parametrize("method", ["report", "primal", "dual"])
def test_small_netlib_without_presolve(path, method):
    case = case_of(path)
    assert_optimum(case, lpdeck.solve(case.problem, method=method, presolve=False))


@files("infeasible")
@pytest.mark.parametrize("method", ["primal", "dual"])
def test_infeasible(path, method):
    problem = lpdeck.read(path)
    solution = lpdeck.solve(problem, method=method)
    # cplex2 is feasible to within rounding, so that either verdict has a proof.
    assert solution.iopt in ((1, 2) if path.name.startswith("cplex2") else (2,)), solution.reason
    assert_proved(problem, solution)


@files("kennington")
def test_kennington(path):
    case = case_of(path)
    assert_optimum(case, lpdeck.solve(case.problem))


@files("infeasible")
def test_infeasible_exactly(path):
    solution = lpdeck.solve(lpdeck.read(path), exact=True)
    assert (solution.iopt, solution.proof) == (2, "exact")
