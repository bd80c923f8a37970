"""--jobs: the same bytes as one process, whatever happens to the workers."""

import gzip
import multiprocessing
import os
import signal
import time
from pathlib import Path

import numpy as np
import pytest

from lpdeck.batch import dispatch
from lpdeck.batch.bundle import Bundle
from lpdeck.problem import Problem
from tests.batch.support import forks, outcome, stack
from tests.cli.support import (
    BROKEN,
    DECKS,
    FIGURE16,
    FIGURE17,
    INFEASIBLE,
    completed,
    files,
    linux_only,
    random_deck,
    receive,
    records,
    send,
    started,
    tiny,
    wait_until,
)

pytestmark = forks
RIGGED = {"module": "tests.batch.eager"}


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(") ")[2][0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("flags", ["", "--layout fortran", "--sensitivity --explain --trace"])
def test_a_stream_prints_the_same(eager, sent, flags):
    cards = stack(30) + BROKEN + INFEASIBLE + tiny(750000) + stack(20)
    assert outcome("-j", 3, *flags.split(), cards=cards) == outcome(*flags.split(), cards=cards)
    assert len(sent) > 1 and max(len(bundle.tasks) for bundle in sent) > 3


@pytest.mark.parametrize("storage", ["core", "file"])
def test_files_of_every_kind_print_the_same(tmp_path, eager, sent, storage):
    paths = files(tmp_path, a=tiny(1), few=stack(2), many=stack(12), bad=BROKEN, empty="")
    (tmp_path / "z.gz").write_bytes(gzip.compress(FIGURE16.encode()))
    paths += [tmp_path / "missing", "-", tmp_path / "z.gz", DECKS / "farm.mps"]
    expected = outcome(*paths, cards=stack(3))
    scratch = tmp_path / "scratch"
    scratch.mkdir()
    flags = ["--storage", "file", "--scratch", scratch] * (storage == "file")
    assert outcome("-j", 2, *flags, *paths, cards=stack(3)) == expected
    matrices_sent = any(isinstance(task, Problem) for bundle in sent for task in bundle.tasks)
    assert sent and matrices_sent == (storage == "core")
    assert not list(scratch.iterdir())


def test_short_runs_and_light_decks_start_no_worker(tmp_path, sent):
    assert outcome("-j", 2, DECKS / "figure16.dat") == (0, FIGURE17)
    assert outcome("-j", 2, cards=random_deck(np.random.default_rng(0), 20, 20))[0] == 0
    assert outcome("-j", 2, *files(tmp_path, a=stack(3), b=stack(4)))[0] == 0
    assert outcome("-j", 2, *files(tmp_path, a=tiny(1) * 600))[0] == 0
    assert outcome("-j", 2, cards=tiny(1) * 600)[0] == 0
    assert not sent


def test_heavy_decks_in_a_pipe_and_many_files_go_to_workers(tmp_path, sent, monkeypatch):
    monkeypatch.setattr(dispatch, "BUNDLE_WEIGHT", 5000)
    monkeypatch.setattr(dispatch, "_STARTUP_WEIGHT", 10_000)
    cards = random_deck(np.random.default_rng(0), 40, 40) * 8
    assert outcome("-j", 2, cards=cards) == outcome(cards=cards)
    assert sum(len(bundle.solvable()) for bundle in sent) >= 4
    sent.clear()
    paths = files(tmp_path, **{name: tiny(1) for name in "abcdef"})
    assert outcome("-j", 2, *paths) == outcome(*paths)
    assert sum(len(bundle.solvable()) for bundle in sent) == 6


def test_spawned_workers_print_the_same(eager, sent, monkeypatch):
    """As on Windows and macOS, where the job itself is pickled."""
    get_context = multiprocessing.get_context
    monkeypatch.setattr(multiprocessing, "get_context", lambda _=None: get_context("spawn"))
    flags = "--solution-format", "(3F8.2)", "--set", "cost:X1=2"
    assert outcome("-j", 2, *flags, cards=stack(30)) == outcome(*flags, cards=stack(30))
    assert len(sent) == 2


def test_reading_does_not_run_far_ahead_of_a_slow_bundle(tmp_path, eager, sent, monkeypatch):
    run_bundle, deliver, ahead = Bundle.run, dispatch._Dispatcher._deliver, []

    def slow_at_first(bundle, job):
        time.sleep(0.3 if bundle.tasks[0].name == "SLOW" else 0)
        return run_bundle(bundle, job)

    def counting(*arguments):
        ahead.append(len(sent) - len(ahead))
        deliver(*arguments)

    monkeypatch.setattr(dispatch, "BUNDLE_WEIGHT", 2000)
    monkeypatch.setattr(dispatch, "_MAX_UNDELIVERED", 2)
    monkeypatch.setattr(Bundle, "run", slow_at_first)
    monkeypatch.setattr(dispatch._Dispatcher, "_deliver", counting)
    assert outcome("-j", 2, *files(tmp_path, a=tiny(1, "SLOW") + tiny(2) * 80))[0] == 0
    assert len(sent) > 10 and max(ahead) <= 5


@linux_only
def test_a_dying_worker_costs_one_deck(tmp_path):
    fatal = tiny(0, "FATAL")
    paths = files(
        tmp_path,
        alone=fatal,
        good=tiny(1),
        few=tiny(2) + fatal + tiny(3),
        many=tiny(4) * 240 + fatal + tiny(5),
    )
    code, out, err = completed("solve", "--json", "-j", 2, *paths, **RIGGED)
    objectives = [line.get("objective") for line in records(out)]
    assert objectives == [None, 1, 2, None, 3, *[4] * 240, None, 5]
    assert code == 1 and err.count("its worker died") == len(err.splitlines()) == 3


@linux_only
def test_a_deck_that_kills_its_worker_in_a_lone_stack_costs_only_itself(tmp_path):
    paths = files(tmp_path, a=tiny(4) * 240 + tiny(0, "FATAL") + tiny(5) * 30)
    code, out, err = completed("solve", "--json", "-j", 2, *paths, **RIGGED)
    assert [line.get("objective") for line in records(out)] == [*[4] * 240, None, *[5] * 30]
    assert code == 1 and err.count("(FATAL): its worker died") == len(err.splitlines()) == 1


@linux_only
def test_a_worker_killed_in_a_solve_is_replaced():
    with started("solve", "-j", 2, **RIGGED) as process:
        send(process, FIGURE16)
        assert receive(process, FIGURE17) == FIGURE17
        send(process, tiny(1, "LONG"))
        os.kill(int(process.stderr.readline().split()[-1]), signal.SIGKILL)
        assert "(LONG): its worker died" in process.stderr.readline()
        assert process.communicate(FIGURE16) == (FIGURE17, "")
        assert process.returncode == 1


@linux_only
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGKILL])
def test_workers_end_with_the_command(number):
    with started("solve", "-j", 2, start_new_session=True, **RIGGED) as process:
        send(process, FIGURE16)
        receive(process, FIGURE17)
        send(process, tiny(1, "LONG"))
        worker = int(process.stderr.readline().split()[-1])
        assert worker != process.pid
        # A terminal sends Ctrl-C to the whole group.
        (os.killpg if number == signal.SIGINT else os.kill)(process.pid, number)
        assert process.wait(10) == -number
        wait_until(lambda: not is_running(worker))
        assert process.stderr.read() == ""
