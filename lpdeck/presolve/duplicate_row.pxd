cimport cython
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP

cdef int AT_LOWER, BASIC, DUPLICATE_ROW

cdef bint reduce(WorkingLP lp, int kept, int i, double ratio) except -1
@cython.locals(at_lower=bint)
cdef void undo(PostsolveStack stack, Values values) noexcept
