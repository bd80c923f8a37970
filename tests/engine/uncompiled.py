"""The engine's .py sources as plain Python, in any build.

A compiled class hides its cdef members, so a test of one part of the engine runs its source
instead. These copies import each other and stay out of `sys.modules`, so no other test sees them.
"""

import builtins
from functools import cache
from pathlib import Path
from types import ModuleType

import numpy as np

import lpdeck
from lpdeck.solution import AT_LOWER, AT_UPPER, BASIC

TOLERANCE = 1e-7


@cache
def source(name):
    """The module `lpdeck.<name>`, from its .py file."""
    path = Path(lpdeck.__file__).parent.joinpath(*name.split("."))
    path = path / "__init__.py" if path.is_dir() else path.with_suffix(".py")
    module = ModuleType(f"lpdeck.{name}")
    module.__builtins__ = vars(builtins) | {"__import__": _import}
    exec(compile(path.read_text(encoding="utf-8"), path, "exec"), vars(module))
    return module


def _import(name, globals=None, locals=None, fromlist=(), level=0):
    if not name.startswith(("lpdeck.engine", "lpdeck.memory", "lpdeck.presolve")):
        return __import__(name, globals, locals, fromlist, level)
    name = name.removeprefix("lpdeck.")
    module = source(name)
    for member in fromlist:
        if not hasattr(module, member):
            setattr(module, member, source(f"{name}.{member}"))
    return module


def new_meter():
    return source("engine.meter").Meter(source("engine.watch").Watch(), None)


def model_of(problem):
    return source("engine.model").model_of(problem, source("memory.native").Arena())


def state_of(problem, basic=None, at_upper=()):
    """A factorised basis with its values, unscaled. By default the slacks are basic."""
    m, n = problem.shape
    status = np.full(n + m, AT_LOWER)
    status[list(at_upper)] = AT_UPPER
    status[list(range(n, n + m) if basic is None else basic)] = BASIC
    state = source("engine.state").State(model_of(problem), new_meter())
    state.primal_tolerance = state.dual_tolerance = TOLERANCE
    state.start_from(status.tolist())
    state.refresh_values()
    state.refresh_duals(False)
    return state


def matrix_of(model):
    """[A I], with a column for every variable."""
    matrix = np.c_[np.zeros((model.m, model.n)), np.eye(model.m)]
    columns = np.repeat(np.arange(model.n), np.diff(model.start))
    matrix[np.asarray(model.index), columns] = model.value
    return matrix
