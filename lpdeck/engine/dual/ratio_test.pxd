cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport ints
from lpdeck.engine.selection cimport Heap
from lpdeck.engine.state cimport State

cdef double ACCEPTABLE_PIVOT, INFINITY

@cython.final
cdef class DualRatioTest:
    cdef State state
    cdef Heap heap
    cdef ints candidates, flips
    cdef int flip_count
    cdef int choose(self, double sign, double infeasibility) noexcept
    @cython.locals(count=Py_ssize_t, k=Py_ssize_t)
    cdef void collect_breakpoints(self, double sign, double slope) noexcept
