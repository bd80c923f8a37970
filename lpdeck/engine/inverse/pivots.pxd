cimport cython
from lpdeck.memory.native cimport Arena, doubles, ints

@cython.final
cdef class Triplets:
    cdef Arena arena
    cdef Py_ssize_t count, capacity
    cdef ints row, slot
    cdef doubles value
    cdef void reserve(self, Py_ssize_t more)
    cdef void append(self, int row, int slot, double value) noexcept

@cython.final
cdef class Pivots:
    cdef Arena arena
    cdef int size, count
    cdef ints row_position, slot_position, row_at
    cdef doubles reciprocal
    cdef Triplets lower, upper
    cdef void clear(self) noexcept
    cdef void record(self, int row, int slot, double reciprocal) noexcept
