"""--scheduler against a real Dask scheduler and two workers, all on loopback."""

import json
import socket
import subprocess
import sys
from contextlib import ExitStack
from importlib.util import find_spec

import pytest

from lpdeck.batch.cluster import ClusterError, solve_bundle
from lpdeck.memory.native import COMPILED
from tests.cli.support import (
    BROKEN,
    DECKS,
    FIGURE16,
    FIGURE17,
    ROOT,
    completed,
    receive,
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

        send(bereft, FIGURE16)
        assert receive(bereft, FIGURE17) == FIGURE17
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
    done = run("solve", "--scheduler", "tcp://127.0.0.1:1", cards=FIGURE16)
    assert done.exit_code == 1 and "lpdeck[cluster]" in done.stderr


def test_a_worker_refuses_work_from_another_version():
    with pytest.raises(ClusterError, match="a worker has lpdeck"):
        solve_bundle("0.0", b"")
