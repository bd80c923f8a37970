cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace
from lpdeck.presolve cimport fixed_column, free_column, singleton_row

cdef double PRESOLVE_PIVOT
cdef int AT_LOWER, BASIC, DOUBLETON

cdef bint reduce(Workspace space, int i) except -1
cdef void undo(Trail trail, Values values) noexcept
