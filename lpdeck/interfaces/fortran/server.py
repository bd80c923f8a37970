"""The process that answers a linked program's calls, over a socket.

All numbers are doubles, and the arrays have no dummy first element.

    request   NCONS, NVAR, MP, NP, EPS, DIGITS(EPS), IXTYPE, INEQ, XLOW, XUP, C, BETA, A by columns
    reply     IOPT, an exit status, the bytes in a text; that text, for standard error; PAI; XSOLUT

The program stops after the text if the status is not 0. XSOLUT comes only with IOPT 1. Any change
to a request needs a new PROTOCOL, and the start of a reply must stay as it is, to say so.
"""

import os
import select
import socket
import struct
import sys
import threading
from contextlib import suppress
from typing import IO, TYPE_CHECKING

import numpy as np

from lpdeck.engine.meter import Meter
from lpdeck.engine.model import model_of
from lpdeck.engine.report1976.rule import ReportRule
from lpdeck.engine.watch import Watch
from lpdeck.errors import LpdeckError
from lpdeck.interfaces.fortran import PROTOCOL
from lpdeck.interfaces.fortran.arguments import read_header, read_problem
from lpdeck.memory.native import Arena
from lpdeck.problem import FloatArray, Problem
from lpdeck.solution import INFEASIBLE, OPTIMAL, STOPPED, Solution
from lpdeck.solving.solve import solve
from lpdeck.text.diagnostics import printable

if TYPE_CHECKING:
    from lpdeck.interfaces.fortran.saving import DeckFolder

SAVE = "LPDECK_SAVE"
MAX_NOTES = 10  # a study of thousands of cases may have a note for each
REFUSED, NO_VERDICT = 1, 3  # as the command's exit codes
_SINGLE = np.finfo(np.float32)


def serve(protocol: int, descriptor: int) -> None:
    """Answer calls until one fails, or the program hangs up."""
    server = Server()
    threading.Thread(target=server.exit_on_hang_up, args=[descriptor], daemon=True).start()
    with socket.socket(fileno=descriptor) as link, suppress(EOFError, ConnectionError):
        link.setblocking(True)
        if protocol != PROTOCOL:
            text = "error: LPCORE: this program was linked with another version of lpdeck; link it"
            return link.sendall(_reply(STOPPED, REFUSED, f"{text} again\n"))
        with link.makefile("rb") as requests:
            while not server.failed:
                link.sendall(server.reply(requests))


class Server:
    def __init__(self) -> None:
        self.calls = self.notes = 0
        self.failed = False
        self.saving = threading.Lock()  # held while a file is unfinished
        self.folder: DeckFolder | None = None

    def exit_on_hang_up(self, descriptor: int) -> None:
        """The program may be killed during a long solve, when nothing reads the socket."""
        if sys.platform != "win32":
            watched = select.poll()
            watched.register(descriptor, select.POLLHUP)
            watched.poll()
            with self.saving:
                os._exit(0)

    def reply(self, requests: IO[bytes]) -> bytes:
        self.calls += 1
        try:
            header = read_header(requests)
            problem = read_problem(requests, header)
            self.save(problem)
            solution = solve(problem)
            if solution.iopt == STOPPED:
                return self.failure(NO_VERDICT, f"no verdict: {solution.reason}")
            outputs = _outputs(problem, solution)
            outputs = _as_reals(outputs) if header.single else outputs
        except LpdeckError as error:
            return self.failure(REFUSED, str(error))
        except MemoryError:
            return self.failure(REFUSED, "out of memory")
        return _reply(solution.iopt, 0, self.notes_of(solution)) + outputs.tobytes()

    def save(self, problem: Problem) -> None:
        if path := os.environ.get(SAVE):
            from lpdeck.interfaces.fortran.saving import DeckFolder

            try:
                with self.saving:
                    self.folder = self.folder or DeckFolder(path)
                    self.folder.save(problem)
            except OSError as error:
                place = f"the folder {printable(path)}, which {SAVE} names"
                raise LpdeckError(f"cannot save in {place}: {error.strerror}") from None

    def notes_of(self, solution: Solution) -> str:
        text = ""
        for note in solution.notes:
            self.notes += 1
            if self.notes <= MAX_NOTES:
                text += f"{note.level}: LPCORE, call {self.calls}: {note.text}\n"
            elif self.notes == MAX_NOTES + 1:
                text += f"note: LPCORE: no more notes are shown; set {SAVE}, and solve its decks\n"
        return text

    def failure(self, status: int, reason: str) -> bytes:
        self.failed = True
        return _reply(STOPPED, status, f"error: LPCORE, call {self.calls}: {reason}\n")


def _reply(iopt: int, status: int, text: str) -> bytes:
    encoded = text.encode(errors="backslashreplace")
    return struct.pack("3d", iopt, status, len(encoded)) + encoded


def _outputs(problem: Problem, solution: Solution) -> FloatArray:
    """PAI, and XSOLUT if there is an optimum. Adding 0 turns -0 into 0."""
    if solution.iopt == OPTIMAL:
        assert not (solution.duals is None or solution.objective is None or solution.x is None)
        return np.concatenate(([1.0], solution.duals, [solution.objective], solution.x)) + 0.0
    objective_row = 0.0 if solution.iopt == INFEASIBLE else 1.0  # it has no part in phase 1
    return np.concatenate(([objective_row], _last_multipliers(problem, solution))) + 0.0


def _last_multipliers(problem: Problem, solution: Solution) -> FloatArray:
    """Without an optimum, those with which the 1976 rule stops, if it reaches this verdict."""
    if solution.method == "report":
        rule = ReportRule(model_of(problem, Arena()), Meter(Watch(), None), problem.eps or 0.0)
        if rule.run().iopt == solution.iopt:
            return np.array(rule.multipliers())
    return np.zeros(problem.shape[0]) if solution.farkas is None else -solution.farkas


def _as_reals(values: FloatArray) -> FloatArray:
    """Within the range of single precision, so that the MAIN meets no overflow or underflow."""
    sizes = np.abs(values)
    if sizes.max() > _SINGLE.max:
        raise LpdeckError(
            f"the answer holds {values[sizes.argmax()]:.6g}, which is too large for a REAL; "
            "compile with -fdefault-real-8"
        )
    return np.where(sizes < _SINGLE.tiny, 0.0, values)
