from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP
from lpdeck.presolve cimport fixed_column, rules

cdef int BASIC

cdef bint reduce(WorkingLP lp, int i) except -1
cdef bint meets(WorkingLP lp, double activity, double bound) noexcept
cdef void undo(PostsolveStack stack, Values values) noexcept
