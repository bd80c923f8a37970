from libc.math cimport fabs as abs
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport dominated_column, rules

cdef double INFINITY, PRESOLVE_HUGE
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC

cdef void reduce(WorkingLP lp, int x, int z, double ratio)
cdef double nonbasic_value(double lower, double upper) noexcept
cdef int nonbasic_status(double lower, double upper) noexcept
cdef void merge(WorkingLP lp, int x, int z, double ratio)
cdef void undo(PostsolveStack stack, Values values) noexcept
