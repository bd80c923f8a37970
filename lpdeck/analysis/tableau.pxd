cimport cython
from libc.math cimport fabs as abs
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.model cimport Model
from lpdeck.engine.scaling cimport Scaling
from lpdeck.engine.state cimport State
from lpdeck.memory.native cimport doubles, ints

cdef double CANCELLED, INFINITY, SINGULAR
cdef int LONG_CHAIN

@cython.final
cdef class Tableau:
    cdef Model model
    cdef Scaling scaling
    cdef State state
    cdef ints position, folded, open, was_open, known
    cdef doubles rate, least, most
    cdef double down, up
    cdef int open_count, stamp
    @cython.locals(close=bint)
    cpdef bint adopt(self, solution) except -1
    cpdef tuple cost_interval(self, int j)
    cpdef tuple rhs_interval(self, int i)
    cdef void find(self, int k, bint is_row)
    cpdef follow_chains(self, bint is_row)
    cdef bint extend(self, int k, int before, double multiple, bint is_row) except -1
    cdef void fold(self, int e, double rate, bint is_row) noexcept
    cdef void limit(self, double slack, double rate) noexcept

cdef bint is_close(double value, double refined) noexcept
