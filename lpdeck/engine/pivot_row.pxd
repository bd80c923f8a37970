cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.engine.vector cimport Vector

cdef double TINY

@cython.final
cdef class PivotRow:
    cdef Model model
    cdef Meter meter
    cdef int count
    cdef bint prices_basic
    cdef double full_work
    cdef ints index, start, split, column
    cdef doubles value, sums, entry
    cdef void arrange(self, ints left_out) noexcept
    cdef inline void append(self, int j, ints end) noexcept
    cdef void exchange(self, int entering, int leaving) noexcept
    cdef void move(self, int j, Py_ssize_t place, int to) noexcept
    @cython.locals(count=Py_ssize_t, touched=Py_ssize_t)
    cdef void compute(self, Vector y, ints row_at, doubles side) noexcept
    cdef void add_rows(self, Vector y, ints row_at) noexcept
    cdef double entry_of(self, int j) noexcept
