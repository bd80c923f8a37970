from libc.math cimport fabs as abs
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport rules

cdef double INFINITY
cdef int AT_ZERO, BASIC

cdef void remove(WorkingLP lp, int j, double direction)
cdef void undo(PostsolveStack stack, Values values) noexcept
