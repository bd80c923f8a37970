cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles
from lpdeck.engine.activity cimport Activities
from lpdeck.engine.state cimport State

cdef double IMPLIED_MARGIN, INFINITY, MAX_IMPLIED_BOUND
cdef int PASSES

@cython.final
cdef class ImpliedBounds:
    cdef State state
    cdef Activities activities
    cdef doubles lower, upper
    @cython.locals(missing=Py_ssize_t)
    cdef bint find(self) except -1
    cdef void impose(self) noexcept
    cdef int bound_column(self, int j) noexcept
