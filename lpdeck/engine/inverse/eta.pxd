cimport cython
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.engine.vector cimport Vector

@cython.final
cdef class EtaFile:
    cdef Arena arena
    cdef int count, max_count, end
    cdef Py_ssize_t capacity
    cdef ints start, index
    cdef doubles value
    cdef void clear(self) noexcept
    @cython.locals(end=Py_ssize_t)
    cdef void open(self, Vector vector, int extra)
    cdef void append(self, int i, double amount) noexcept
    cdef void close(self)
    cdef double ordered_dot(self, int k, doubles x) noexcept
    @cython.locals(p=Py_ssize_t, end=Py_ssize_t)
    cdef double dot(self, int k, doubles x) noexcept
    cdef void add_to(self, int k, double factor, doubles x) noexcept
    cdef void add_and_mark(self, int k, double factor, Vector vector) noexcept
