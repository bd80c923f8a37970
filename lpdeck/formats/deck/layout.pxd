cimport cython

from lpdeck.memory.native cimport Arena, ints

@cython.final
cdef class Layout:
    cdef Arena arena
    cdef public Layout following
    cdef readonly long count, extent
    cdef object described
    cdef long label_end
    cdef bint ends_read
    cdef ints first, last, integer, decimals, scale, plain, zeros, blanks_auto

    cdef bint is_last(self, long count, long long due) noexcept
    @cython.locals(layout=Layout, cards=cython.longlong, values=cython.longlong,
                   length=cython.longlong, rounds=cython.longlong)
    cpdef object cards(self, long long due)

@cython.final
cdef class Layouts:
    cdef readonly Layout header, variable, row, matrix
    cdef readonly long header_values, most_fields, extent
    cdef readonly bint skip_column_1, has_labels
