cimport cython
from libc.math cimport fabs as abs
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.model cimport Model
from lpdeck.engine.scaling cimport Scaling
from lpdeck.engine.state cimport State
from lpdeck.memory.native cimport doubles, ints

cdef double CANCELLED, INFINITY, SINGULAR

@cython.final
cdef class Tableau:
    cdef Model model
    cdef Scaling scaling
    cdef State state
    cdef ints position
    cdef double down, up
    @cython.locals(close=bint)
    cpdef bint adopt(self, solution) except -1
    cdef void limit(self, double room, double rate) noexcept
    cdef void keep_sign(self, int j, double rate) noexcept
    cpdef tuple cost_room(self, int j)
    cpdef tuple rhs_room(self, int i)

cdef bint is_close(double value, double refined) noexcept
