cimport cython
from libc.math cimport fabs as abs
from lpdeck.presolve cimport fixed_column
from lpdeck.presolve.workspace cimport Workspace

cdef double INFINITY, PRESOLVE_CLEAR, PRESOLVE_HUGE

@cython.locals(up=bint, down=bint)
cdef double open_direction(Workspace space, int j) noexcept
cdef bint fix_towards(Workspace space, int j, double direction) except -1
cdef void bound_duals(Workspace space) noexcept
cdef double least_term(Workspace space, int i, double a) noexcept
cdef void propagate(Workspace space, int j, double sign) noexcept
cdef bint is_clear_of_zero(Workspace space, int j, double sign) noexcept
cdef bint reduce(Workspace space, int j) except -1
