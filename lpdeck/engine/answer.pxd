cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.model cimport Model

cdef double INFINITY
cdef int AT_LOWER, AT_UPPER, AT_ZERO, BASIC, STOPPED

@cython.final
cdef class Answer:
    cdef readonly Model model
    cdef public int iopt
    cdef readonly object source
    cdef doubles x, y, ray
    cdef ints status
    cpdef point(self)
    cpdef double largest_value(self)
    cdef ints codes(self) except *
    cpdef basis(self)
    cpdef start_from(self, basis)

cdef int mirrored(int code) noexcept
