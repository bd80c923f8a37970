cimport cython
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace
from lpdeck.presolve cimport fixed_column

cdef double INFINITY
cdef int AT_LOWER, AT_UPPER, BASIC, SINGLETON_ROW

cdef bint reduce(Workspace space, int i) except -1
cdef bint tighten(Workspace space, int j, double first, double second) noexcept
cdef int held_by_new_bound(Trail trail, Values values) noexcept
cdef void undo(Trail trail, Values values) noexcept
