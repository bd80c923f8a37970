cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace
from lpdeck.presolve cimport dominated_column

cdef double INFINITY, PRESOLVE_HUGE
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC, DUPLICATE_COLUMN

cdef bint reduce(Workspace space, int x, int z, double ratio) except -1
cdef double resting(double lower, double upper) noexcept
cdef int resting_status(double lower, double upper) noexcept
cdef bint merge(Workspace space, int x, int z, double ratio) except -1
cdef void undo(Trail trail, Values values) noexcept
