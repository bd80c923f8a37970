cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.presolve.lines cimport Lines

cdef double PRESOLVE_CANCELLED
cdef int PROBES

@cython.final
cdef class ParallelLines:
    cdef Arena arena
    cdef Lines lines
    cdef doubles weight, spread
    cdef ints bucket, earlier, key
    cdef Py_ssize_t mask
    cdef double ratio
    @cython.locals(seed=cython.longlong)
    cdef void draw_weights(self, int width) noexcept
    cdef void clear(self) noexcept
    cdef int match(self, int k) noexcept
    cdef void file(self, int k) noexcept
    @cython.locals(alike=bint)
    cdef bint is_multiple(self, int k, int other) noexcept
