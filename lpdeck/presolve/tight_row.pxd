cimport cython
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace

cdef double PRESOLVE_CLEAR
cdef int BASIC, TIGHT_ROW

cdef bint reduce(Workspace space, int i) except -1
cdef void undo(Trail trail, Values values) noexcept
