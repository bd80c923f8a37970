"""The benchmark's checks and arithmetic, on made-up times."""

import shutil

import numpy as np
import pytest

import lpdeck
from tests.benchmarks import results
from tests.benchmarks.__main__ import main
from tests.benchmarks.results import Run
from tests.benchmarks.solvers import WARM_UP

PROBLEM = lpdeck.Problem([1, 2], [[1, 1]], row_lower=1)


def faults(optimum=None, **answers):
    runs = {
        solver: Run(answer)
        if isinstance(answer, str)
        else Run("optimal", x=np.array(answer, float))
        for solver, answer in answers.items()
    }
    results.check(PROBLEM, runs, optimum)
    return [solver for solver, run in runs.items() if run.fault]


@pytest.mark.parametrize("wrong", [[0, 1], [-1, 1], [1], "infeasible", "stopped"])
def test_the_odd_answer_out_is_at_fault(wrong):
    assert faults(lpdeck=wrong, HiGHS=[1, 0], CLP=[1, 0]) == ["lpdeck"]


def test_a_known_optimum_outweighs_the_majority():
    assert faults(1.0, lpdeck=[0, 1], HiGHS=[0, 1], CLP=[1, 0]) == ["lpdeck", "HiGHS"]


def test_ratios_leave_out_wrong_answers_and_name_the_losses():
    def runs(ours, theirs, fault=None):
        return {
            "lpdeck": Run("optimal", ours, 1, 30),
            "CLP": Run("optimal", theirs, 1, 60, None, fault),
        }

    table = {"won": runs(1, 8), "lost": runs(4, 2), "void": runs(9, 1, "wrong")}
    text = results.summary(table, ["lpdeck", "CLP"])
    assert "geometric mean 0.50, total 0.50 (5.000 s / 10.000 s), peak memory 0.50" in text
    assert "the faster peer: geometric mean 0.50, worst 2.00" in text
    assert "on 1 of 3\n  lost                     2.00\n! CLP on void: wrong" in text
    assert results.profile(table, "lpdeck") == [1, 1, 2]
    assert results.profile(table, "CLP") == [1, 8]


@pytest.mark.slow
def test_a_whole_run(tmp_path, capsys):
    shutil.copy(WARM_UP, tmp_path)
    (tmp_path / "optima.csv").write_text("file,optimum\nfarm.mps,58243.555556\n")
    picture = tmp_path / "profile.png"
    assert main([str(tmp_path), "--decks", "1", "--repeats", "1", "--picture", str(picture)]) == 0
    assert capsys.readouterr().out.count("every answer holds") == 2
    assert picture.read_bytes().startswith(b"\x89PNG")
