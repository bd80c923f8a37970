cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.presolve.sparse_vectors cimport SparseVectors

cdef double PRESOLVE_CANCELLED
cdef int MAX_PROBES

@cython.final
cdef class ParallelFinder:
    cdef SparseVectors vectors
    cdef doubles weight, scattered
    cdef ints bucket, chain, key
    cdef Py_ssize_t mask
    cdef double ratio
    @cython.locals(seed=cython.longlong)
    cdef void draw_weights(self, int width) noexcept
    cdef void clear(self) noexcept
    cdef int match(self, int k) noexcept
    cdef void insert(self, int k) noexcept
    @cython.locals(parallel=bint)
    cdef bint is_multiple(self, int k, int other) noexcept
