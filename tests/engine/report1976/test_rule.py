"""The 1976 rule: where it is right we stop where it does, and where it is wrong we say so."""

import csv
import io
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import lpdeck
from lpdeck import Problem
from lpdeck.formats.deck.punch import punch_deck
from tests.formats.models import dense
from tests.models import FAST, INF, every_setting, highs_verdict

FAULTS = Path(__file__).with_name("faults")
CASES = list(csv.DictReader((FAULTS / "cases.csv").read_text().splitlines()))
WOULD_HAVE = {
    "small-pivot-looks-unbounded.dat": "would have reported IOPT=3",
    "small-gain-looks-infeasible.dat": "would have reported IOPT=2",
    "small-cost-hides-a-ray.dat": "would have reported IOPT=1 with OPTIMAL VAL=-2.4000",
}


@every_setting
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["file"])
def test_fault_decks(case, settings):
    solution = lpdeck.solve(lpdeck.read(FAULTS / case["file"]), **settings)
    assert solution.iopt == int(case["iopt"])
    if solution.iopt == 1:
        assert solution.objective == pytest.approx(float(case["optimum"]), abs=1e-4)
    said = " ".join(note.text for note in solution.notes)
    expected = case["says"].replace("eps", "EPS")
    if settings["method"] in ("auto", "report"):
        expected = WOULD_HAVE.get(case["file"], expected)
    assert expected in said if expected else not said


def test_a_poor_optimum_is_improved_and_told():
    problem = Problem([5e-5], [[1]], -INF, 1000, maximize=True, eps=1e-4)
    solution = lpdeck.solve(problem)
    assert solution.x.tolist() == [1000]
    assert "IOPT=1 with OPTIMAL VAL=0.0000" in solution.notes[0].text


def test_the_decks_own_eps_steers_the_rule():
    problem = Problem([5e-5], [[1]], -INF, 1000, maximize=True, eps=1e-6)
    solution = lpdeck.solve(problem)
    assert (solution.x.tolist(), solution.notes) == ([1000], ())


@pytest.mark.parametrize(
    ("upper", "x"), [(INF, [1, 0, 0]), ([2, 4, 3], [0, 1, 0]), ([2, 4, 4], [0, 1, 0])]
)
def test_the_largest_scaled_cost_enters_and_the_first_on_a_tie(upper, x):
    problem = Problem([1, 1, 1], [[1, 1, 1]], -INF, 1, 0, upper, maximize=True, eps=1e-4)
    assert lpdeck.solve(problem).x.tolist() == x


def test_the_largest_pivot_wins_among_degenerate_rows():
    steps = []
    problem = Problem([1], [[1], [3], [2]], -INF, 0, maximize=True, eps=1e-4)
    lpdeck.solve(problem, on_step=steps.append)
    assert [(step.entering, step.position, step.length) for step in steps] == [(0, 1, 0)]


def deck_with_ties(seed):
    """Coefficients and costs of 0, 1 and -1, so that many vertices are optimal."""
    rng = np.random.default_rng(seed)
    m, n = rng.integers(2, 12), rng.integers(4, 20)
    matrix = rng.integers(-1, 2, (m, n)) * (rng.random((m, n)) < 0.6)
    kind = rng.choice(4, n, p=(0.05, 0.55, 0.35, 0.05))
    lower = np.where(kind == 1, rng.integers(-2, 3, n), 0)
    width = 2 ** rng.integers(0, 3, n) * (kind != 0)
    rhs = matrix @ (lower + rng.integers(0, width + 1))
    equal = rng.random(m) < 0.4
    return Problem(
        rng.choice([-1, 0, 0, 1], n) * (kind == 1),
        matrix,
        np.where(equal, rhs, -INF),
        rhs + rng.integers(0, 2, m) * ~equal,
        np.where(kind == 3, -INF, lower),
        np.where(kind >= 2, INF, lower + width),
        maximize=True,
        eps=1e-4,
    )


@pytest.fixture(scope="module")
def listing(shared, tmp_path_factory):
    """The optimum and x that the report's program prints, or None."""
    if not shutil.which("gfortran"):
        pytest.skip("gfortran is not installed")
    program = tmp_path_factory.mktemp("listing") / "lpcore"
    flags = ["-std=legacy", "-w", "-ffp-contract=off", "-fdefault-real-8"]
    subprocess.run(["gfortran", *flags, shared / "report/lpcore.f", "-o", program], check=True)

    def printed(problem):
        cards = io.StringIO()
        punch_deck(problem, cards)
        done = subprocess.run([program], input=cards.getvalue(), capture_output=True, text=True)
        words = done.stdout.replace("OPTIMAL SOL=", "").partition("VAL=")[2].split()
        return np.array(words, dtype=float) if words else None

    return printed


def test_ties_end_on_the_vertex_of_the_listing(listing):
    count = 150 if FAST else 40
    compared = elsewhere = 0
    for seed in range(count):
        problem = deck_with_ties(seed)
        old = listing(problem)
        if old is None or not abs(old[0] - highs_verdict(problem).optimum) <= 1e-4:
            continue
        solution = lpdeck.solve(problem)
        assert solution.x == pytest.approx(old[1:], abs=1e-4), seed
        assert not solution.notes
        compared += 1
        elsewhere += not np.allclose(lpdeck.solve(problem, method="dual").x, old[1:], atol=1e-4)
    assert compared > 0.9 * count
    assert elsewhere > 0.2 * count  # or else these decks would tell no rule from another


@pytest.mark.parametrize("seed", range(10))
def test_the_traced_etas_multiply_to_the_inverse_of_the_scaled_basis(seed):
    problem, steps = deck_with_ties(seed), []
    lpdeck.solve(problem, on_step=steps.append)
    m, n = problem.shape
    width = problem.column_upper - problem.column_lower
    columns = np.c_[dense(problem) * np.where((width > 0) & (width < INF), width, 1), np.eye(m)]
    inverse, head = np.eye(m), list(range(n, n + m))
    for step in steps:
        if step.leaving is not None:
            assert head[step.position] == step.leaving
            head[step.position] = step.entering
            pivot = np.eye(m)
            pivot[:, step.position] = [step.eta.get(i, 0) for i in range(m)]
            inverse = pivot @ inverse
    assert inverse @ columns[:, head] == pytest.approx(np.eye(m))
