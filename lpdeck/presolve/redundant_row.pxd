cimport cython
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double INFINITY

@cython.locals(above=bint, below=bint)
cdef bint reduce(WorkingLP lp, int i) noexcept
