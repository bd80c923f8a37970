cimport cython
from libc.math cimport fabs as abs
from lpdeck.presolve cimport fixed_column
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double INFINITY, PRESOLVE_DUAL_MARGIN, PRESOLVE_HUGE

@cython.locals(up=bint, down=bint)
cdef double unlocked_direction(WorkingLP lp, int j) noexcept
cdef void fix_towards(WorkingLP lp, int j, double direction)
cdef void bound_duals(WorkingLP lp) noexcept
cdef double min_term(WorkingLP lp, int i, double a) noexcept
cdef void propagate(WorkingLP lp, int j, double sign) noexcept
cdef bint has_strict_sign(WorkingLP lp, int j, double sign) noexcept
cdef void reduce(WorkingLP lp, int j)
