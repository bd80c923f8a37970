cimport cython
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words

@cython.final
cdef class Entries:
    cdef Arena arena
    cdef Py_ssize_t count, room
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
    cdef Entries lower, upper
    cdef void clear(self) noexcept
    cdef void take(self, int row, int slot, double reciprocal) noexcept
