cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace

cdef double INFINITY, PRESOLVE_PIVOT
cdef int BASIC, FREE_COLUMN

cdef bint reduce(Workspace space, int j, int growth) except -1
cdef int only_blocker(Workspace space, int j, double direction) noexcept
@cython.locals(allowed=Py_ssize_t)
cdef bint stays_sparse(Workspace space, int i, int j, int growth) noexcept
cdef void substitute(Workspace space, int j, int place, bint at_lower)
cdef void undo(Trail trail, Values values) noexcept
