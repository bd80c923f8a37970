cimport cython
from libc.math cimport fabs as abs
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport fixed_column, free_column, rules, singleton_row

cdef double PRESOLVE_PIVOT
cdef int AT_LOWER, BASIC

cdef void reduce(WorkingLP lp, int i)
@cython.locals(at_lower=bint)
cdef void undo(PostsolveStack stack, Values values) noexcept
