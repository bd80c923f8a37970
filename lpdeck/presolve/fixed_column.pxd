cimport cython
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace

cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC, FIXED_COLUMN

cdef bint reduce(Workspace space, int j) except -1
cdef void fix(Workspace space, int j, double x)
cdef void undo(Trail trail, Values values) noexcept
