cimport cython
from lpdeck cimport native
from lpdeck.native cimport Arena, doubles, ints, words
from lpdeck.engine.entries cimport Entries, Pivots
from lpdeck.engine.markowitz cimport Lines, Nucleus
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
    cdef Py_ssize_t row_room
    cdef bint factorise(self, ints head, double threshold) except -1
    cdef void take_slacks(self, ints head) noexcept
    cdef int index_rows(self, ints head) except -1
    cdef void take_column_singletons(self, ints head) noexcept
    cdef void take_row_singletons(self, ints head) noexcept
    cdef void load_nucleus(self, ints head)
    cdef void renumber(self) noexcept
    @cython.locals(row=int)
    cdef void copy_triangular_part(self, ints head, int triangular, int nonzeros)
