cimport cython
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.lines cimport Lines
from lpdeck.presolve.trail cimport Trail, Values
from lpdeck.presolve.workspace cimport Workspace
from lpdeck.presolve cimport fixed_column

cdef int BASIC, FORCING_ROW

cdef bint reduce(Workspace space, int i) except -1
cdef bint meets(Workspace space, double activity, double bound) noexcept
cdef void undo(Trail trail, Values values) noexcept
