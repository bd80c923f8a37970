cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words

@cython.final
cdef class Lines:
    cdef Arena arena
    cdef int size, remaining, front, waiting
    cdef Py_ssize_t used, room
    cdef ints start, end, limit, index, twin, removed, stale, queued, queue
    cdef doubles value, lower, upper
    cdef int length(self, int k) noexcept
    cdef double largest(self, int k) noexcept
    cdef void touch(self, int k) noexcept
    cdef int next_touched(self) noexcept
    cdef void touch_across(self, int k, Lines across) noexcept
    cdef void cut(self, int k, int p, Lines across) noexcept
    cdef void remove(self, int k, Lines across) noexcept
    cdef int append(self, int k, int index, double value, Lines across) except -1
    cdef void relocate(self, int k, Lines across)
