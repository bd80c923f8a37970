from libc.math cimport fabs as abs
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double INFINITY

cdef void reduce(WorkingLP lp, int j) noexcept
