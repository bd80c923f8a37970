cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace

cdef double INFINITY, PRESOLVE_PIVOT
cdef int AT_LOWER, AT_ZERO, BASIC, SLACK_COLUMN

cdef bint reduce(Workspace space, int j) except -1
cdef void undo(Trail trail, Values values) noexcept
