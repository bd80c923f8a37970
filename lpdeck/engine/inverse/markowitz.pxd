cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.inverse.entries cimport Entries, Pivots
from lpdeck.engine.meter cimport Meter

cdef double SINGULAR, TINY, DENSE
cdef int SEARCHED

@cython.final
cdef class Lines:
    cdef Arena arena
    cdef bint valued
    cdef int size
    cdef Py_ssize_t end, room
    cdef ints start, length, capacity, index, after, before
    cdef doubles value
    cdef void clear(self, int longest) noexcept
    cdef void place(self, int line, int capacity)
    @cython.locals(p=Py_ssize_t)
    cdef int find(self, int line, int wanted) noexcept
    cdef void delete(self, int line, int p) noexcept
    cdef void file(self, int line) noexcept
    cdef void unfile(self, int line) noexcept

@cython.final
cdef class Nucleus:
    cdef Arena arena
    cdef Pivots pivots
    cdef Meter meter
    cdef Lines columns, rows
    cdef doubles largest, multiplier, dense
    cdef ints seen, dense_row, dense_slot
    cdef Py_ssize_t nonzeros, dense_room
    cdef int pivot_row, pivot_slot
    cdef double work
    cdef void eliminate(self, double threshold)
    cdef double least_pivot(self, int slot, double threshold) noexcept
    cdef void search(self, double threshold, int left) noexcept
    cdef void pivot(self, int row, int slot)
    @cython.locals(begin=Py_ssize_t, end=Py_ssize_t)
    cdef void subtract(self, int slot, double entry, Py_ssize_t first)
    cdef void drop_cancelled(self, int slot) noexcept
    cdef void spread(self, Py_ssize_t left)
    cdef void eliminate_dense(self, Py_ssize_t left)
