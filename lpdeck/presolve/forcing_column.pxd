cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace

cdef double INFINITY
cdef int AT_ZERO, BASIC, FORCING_COLUMN

cdef void remove(Workspace space, int j, double direction)
cdef void undo(Trail trail, Values values) noexcept
