cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles
from lpdeck.engine.model cimport Model

cdef double FAR_COLUMN_BOUND, FAR_ROW_BOUND, INFINITY, NOISE

@cython.locals(noisy=bint, far=bint)
cpdef Model tidied(Model model)
@cython.locals(restored=bint, down=double, up=double)
cpdef bint restore_bounds(Model tidy, Model model, below, above) except -1
@cython.locals(restored=bint)
cpdef bint restore_matrix(Model tidy, Model model) except -1
cdef bint is_far(Model model, int j, double bound) noexcept
cdef doubles row_sizes(Model model) except *
cdef void copy_without_noise(Model model, Model tidy)
