cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.model cimport Model

cdef double FAR_COLUMN_BOUND, FAR_ROW_BOUND, INFINITY, NEGLIGIBLE
cdef int BASIC

@cython.locals(tiny=bint, far=bint)
cpdef Model tidied(Model model)
@cython.locals(down=double, up=double)
cpdef bint violates_far_bound(Model tidy, Model model, below, above) except -1
@cython.locals(free=bint)
cpdef restore_bounds(Model tidy, Model model, Answer answer, double cap)
cdef bint is_far(Model model, int j, double bound) noexcept
