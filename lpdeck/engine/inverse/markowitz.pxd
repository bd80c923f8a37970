cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.engine.inverse.pivots cimport Pivots
from lpdeck.engine.meter cimport Meter

cdef double DENSE_SWITCH, SINGULAR, TINY
cdef int SEARCH_LIMIT

@cython.final
cdef class ActiveVectors:
    cdef Arena arena
    cdef bint has_values
    cdef int size
    cdef Py_ssize_t end, total_capacity
    cdef ints start, length, capacity, index, next, previous
    cdef doubles value
    cdef void clear(self, int longest) noexcept
    cdef void relocate(self, int vector, int capacity)
    @cython.locals(p=Py_ssize_t)
    cdef int find(self, int vector, int wanted) noexcept
    cdef void delete(self, int vector, int p) noexcept
    cdef void link(self, int vector) noexcept
    cdef void unlink(self, int vector) noexcept

@cython.final
cdef class Nucleus:
    cdef Pivots pivots
    cdef Meter meter
    cdef ActiveVectors columns, rows
    cdef doubles largest, multiplier, dense
    cdef ints seen, dense_row, dense_slot
    cdef Py_ssize_t nonzeros, dense_capacity
    cdef int pivot_row, pivot_slot
    cdef double work
    cdef void eliminate(self, double threshold)
    cdef double min_pivot(self, int slot, double threshold) noexcept
    cdef void search(self, double threshold, int left) noexcept
    cdef void pivot(self, int row, int slot)
    @cython.locals(begin=Py_ssize_t, end=Py_ssize_t)
    cdef void subtract(self, int slot, double entry, Py_ssize_t first)
    cdef void drop_cancelled(self, int slot) noexcept
    cdef void scatter(self, Py_ssize_t left)
    cdef void eliminate_dense(self, Py_ssize_t left)
