cimport cython
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace

cdef int AT_LOWER, BASIC, DUPLICATE_ROW

cdef bint reduce(Workspace space, int kept, int i, double ratio) except -1
@cython.locals(at_lower=bint)
cdef void undo(Trail trail, Values values) noexcept
