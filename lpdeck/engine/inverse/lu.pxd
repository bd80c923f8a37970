cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport ints
from lpdeck.engine.inverse.pivots cimport Pivots
from lpdeck.engine.inverse.markowitz cimport Nucleus
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model

cdef double SINGULAR

@cython.final
cdef class Factoriser:
    cdef Model model
    cdef Meter meter
    cdef Pivots pivots
    cdef Nucleus nucleus
    cdef ints structural, column_length, row_length, row_start, row_slot, queue
    cdef int structural_count
    cdef Py_ssize_t row_capacity
    cdef bint factorise(self, ints basic_index, double threshold) except -1
    cdef void take_slacks(self, ints basic_index) noexcept
    @cython.locals(length=int)
    cdef int index_rows(self, ints basic_index) except -1
    @cython.locals(count=Py_ssize_t)
    cdef void take_column_singletons(self, ints basic_index) noexcept
    @cython.locals(count=Py_ssize_t)
    cdef void take_row_singletons(self, ints basic_index) noexcept
    @cython.locals(end=Py_ssize_t)
    cdef void load_nucleus(self, ints basic_index)
    cdef void renumber(self) noexcept
    @cython.locals(u=Py_ssize_t, e=Py_ssize_t)
    cdef void copy_triangular_part(self, ints basic_index, int triangular, int nonzeros)
