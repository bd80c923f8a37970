cimport cython

from lpdeck.memory.native cimport Arena, doubles, ints

cdef long FIRST_CAPACITY, BATCH
cdef double UNBOUNDED

@cython.final
cdef class ProblemBuilder:
    cdef object scratch
    cdef Arena arena
    cdef bint by_rows
    cdef long columns, rows, lines, column_capacity, row_capacity, batched, flushed
    cdef doubles cost, lower, upper, row_lower, row_upper, value
    cdef ints start, column_card, row_card, index
    cdef list builders

    cpdef int clear(self) except -1
    @cython.locals(j=long, capacity=long)
    cdef int add_variable(self, double ixtype, double cost, double low, double up, long card) except -1
    @cython.locals(i=long, capacity=long)
    cdef int add_row(self, double ineq, double beta, long card) except -1
    cdef int add_entry(self, long index, double value) except -1
    @cython.locals(length=long)
    cdef int add_unbroken(self, long long place, double value) except -1
    cdef int end_line(self) noexcept
    cdef int _flush(self) except -1
    @cython.locals(lines=long)
    cdef object problem(self, str name, double eps, str source, long long first)
    @cython.locals(k=long)
    cdef object _cards(self, ints cards, long count, long long first)
