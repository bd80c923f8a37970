"""--scheduler against a real Dask scheduler and two workers, all on loopback."""

import json
import signal
import socket
import subprocess
import sys
from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from lpdeck.batch.cluster import run_work
from lpdeck.batch.executor import Ticket
from lpdeck.memory.native import COMPILED
from lpdeck.version import VERSION
from tests.cli.support import (
    BROKEN,
    DECKS,
    FIGURE16,
    FIGURE17,
    ROOT,
    completed,
    linux_only,
    receive,
    records,
    run,
    send,
    started,
    tiny,
    wait_until,
)

needs_dask = pytest.mark.skipif(
    not COMPILED or find_spec("distributed") is None,
    reason="runs in the compiled build, with the cluster extra",
)
# With an explicit host, Dask does not look for a route to the outside to learn its own address.
LOOPBACK = "--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


def start_scheduler(stack, folder):
    card = folder / "scheduler.json"
    flags = "--port", 0, "--scheduler-file", card
    scheduler = stack.enter_context(started("scheduler", *LOOPBACK, *flags, module="dask", **QUIET))
    wait_until(lambda: card.exists() and card.read_text().endswith("}"))
    return scheduler, json.loads(card.read_text())["address"]


def start_worker(stack, address, folder):
    """In a folder of its own, from where the command's relative paths lead nowhere."""
    flags = "--no-nanny", "--nthreads", 1, "--local-directory", folder
    flags += "--preload", "tests.batch.held_worker"
    return stack.enter_context(
        started("worker", address, *LOOPBACK, *flags, module="dask", cwd=folder, **QUIET)
    )


@needs_dask
@linux_only
@pytest.mark.slow
def test_a_batch_outlives_a_worker_but_not_the_scheduler(tmp_path, monkeypatch):
    paths = [path.relative_to(ROOT) for path in (DECKS / "figure16.dat", DECKS / "farm.mps")]
    stream = tiny(1, "HOLD") + BROKEN + "".join(map(tiny, range(500)))
    monkeypatch.chdir(ROOT)
    expected = run("solve", "--layout", "fortran", *paths, "-", cards=stream)
    with ExitStack() as stack:
        scheduler, address = start_scheduler(stack, tmp_path)
        workers = [start_worker(stack, address, tmp_path) for _ in range(2)]
        flags = "--scheduler", address
        batch = stack.enter_context(started("solve", "--layout", "fortran", *flags, *paths, "-"))
        bereft = stack.enter_context(started("solve", *flags))
        haste = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "2s"}
        stalled = stack.enter_context(started("solve", *flags, env=haste))
        send(batch, stream)

        held = tmp_path / "held"
        wait_until(lambda: held.exists() and held.read_text())
        (holder,) = (worker for worker in workers if worker.pid == int(held.read_text()))
        holder.kill()
        out, err = batch.communicate()
        assert (batch.returncode, out) == (1, expected.stdout)
        assert err.endswith(expected.stderr)

        basis = tmp_path / "farm.bas"
        run("solve", "--write-basis", basis, paths[1])
        warm = "--json", "--read-basis", "-", paths[1]
        _, out, _ = completed("solve", *flags, *warm, cards=basis.read_text())
        assert json.loads(out)["iterations"] == 0

        code, _, err = completed("solve", *flags, cards=tiny(1, "FAIL"))
        assert code == 1 and len(err.splitlines()) == 1
        assert "cannot run the batch: a worker failed with " in err and "Awkward: locked" in err

        for command in (bereft, stalled):
            send(command, FIGURE16)
            assert receive(command, FIGURE17) == FIGURE17
        scheduler.send_signal(signal.SIGSTOP)
        _, err = stalled.communicate(FIGURE16)
        assert stalled.returncode == 1
        assert err.endswith(f"error: the scheduler at {address} did not answer within 2s\n")

        scheduler.kill()
        scheduler.wait()
        _, err = bereft.communicate(FIGURE16)
        assert bereft.returncode == 1 and "Traceback" not in err
        assert err.endswith(f"error: lost the scheduler at {address}\n")


@needs_dask
def test_no_scheduler_is_a_clear_error():
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        haste = {"DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "100ms"}
        code, _, err = completed("solve", "--scheduler", address, cards=FIGURE16, env=haste)
    assert code == 1 and len(err.splitlines()) == 1
    assert err.startswith(f"error: cannot reach a Dask scheduler at {address}")


def test_without_dask_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "dask", None)
    done = run("solve", "--scheduler", "none://unused", cards=FIGURE16)
    assert done.exit_code == 1 and "lpdeck[cluster]" in done.stderr


def test_a_worker_refuses_work_from_another_version():
    assert run_work("0.0", b"").startswith(f"a worker has lpdeck {VERSION}; ")


class Crowded:
    """A cluster whose one worker has all the work in its queue, and loses it all when it dies."""

    remote, workers = True, 4

    def __init__(self, job, *_):
        self.job, self.queue = job, []

    def submit(self, work):
        self.queue.append((work, Ticket()))
        return self.queue[-1][1]

    def busy(self):
        return bool(self.queue)

    def wait(self, seconds):
        if seconds:
            queue, self.queue = self.queue, []
            fatal = any(task.name == "FATAL" for work, _ in queue for task in work.solvable())
            for work, ticket in queue:
                ticket.complete(*((None, "killed") if fatal else (work.run(self.job),)))

    def close(self):
        pass


def test_a_deck_queued_behind_a_fatal_one_is_not_blamed(monkeypatch):
    monkeypatch.setattr("lpdeck.batch.cluster.Cluster", Crowded)
    monkeypatch.setattr("lpdeck.batch.dispatch.BUNDLE_WEIGHT", 1)  # a bundle for each deck
    cards = tiny(1) + tiny(0, "FATAL") + tiny(2) + tiny(3)
    done = run("solve", "--json", "--scheduler", "unused", cards=cards)
    assert [line.get("objective") for line in records(done.stdout)] == [1, None, 2, 3]
    assert done.stderr == "error: <stdin> (FATAL): its worker died (killed)\n"
