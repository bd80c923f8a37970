cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.presolve.sparse_vectors cimport SparseVectors

cdef double INFINITY
cdef int AT_LOWER, AT_UPPER

@cython.final
cdef class PostsolveStack:
    cdef Arena arena
    cdef doubles data
    cdef Py_ssize_t capacity, count, first, at
    cdef bint homogeneous
    cdef void open(self, Py_ssize_t entries)
    cdef void put(self, double number) noexcept
    cdef void put_entries(self, SparseVectors vectors, int k, int skipped) noexcept
    cdef void close(self, int rule) noexcept
    cdef int reopen(self, Py_ssize_t end) noexcept
    cdef double number(self) noexcept
    cdef int integer(self) noexcept
    cdef double cost(self) noexcept
    cdef double bound(self) noexcept
    cdef double dot(self, doubles vector) noexcept

@cython.final
cdef class Values:
    cdef Arena arena
    cdef doubles x, reduced_cost, y
    cdef ints column_status, row_status
    cdef int bound_status(self, bint at_lower) noexcept
