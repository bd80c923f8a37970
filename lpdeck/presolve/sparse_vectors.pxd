cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles, ints

@cython.final
cdef class SparseVectors:
    cdef Arena arena
    cdef int size, remaining, front, queue_length
    cdef Py_ssize_t used, capacity
    cdef ints start, end, limit, index, twin, removed, stale, queued, queue
    cdef doubles value, lower, upper
    cdef int length(self, int k) noexcept
    cdef double largest(self, int k) noexcept
    cdef void mark_changed(self, int k) noexcept
    cdef int pop_changed(self) noexcept
    cdef void mark_neighbours(self, int k, SparseVectors transposed) noexcept
    cdef void delete_entry(self, int k, int p, SparseVectors transposed) noexcept
    cdef void remove(self, int k, SparseVectors transposed) noexcept
    cdef int append(self, int k, int index, double value, SparseVectors transposed) except -1
    cdef void relocate(self, int k, SparseVectors transposed)
