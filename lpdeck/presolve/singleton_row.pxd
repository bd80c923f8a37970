cimport cython
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport fixed_column, rules

cdef double INFINITY
cdef int AT_LOWER, AT_UPPER, BASIC

cdef void reduce(WorkingLP lp, int i)
@cython.locals(raised=bint, lowered=bint)
cdef bint tighten(WorkingLP lp, int j, double first, double second) noexcept
cdef int at_tightened_bound(PostsolveStack stack, Values values) noexcept
@cython.locals(at_lower=bint)
cdef void undo(PostsolveStack stack, Values values) noexcept
