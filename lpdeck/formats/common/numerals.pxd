cimport cython

from lpdeck.memory.native cimport Arena, doubles

cdef double inf, nan
cdef int PLUS, MINUS, POINT, ZERO, NINE, LOWER_CASE, LETTER_D, LETTER_E, EXACT_DIGITS, EXACT_POWER

@cython.final
cdef class NumeralParser:
    cdef Arena arena
    cdef doubles power
    @cython.locals(first=Py_ssize_t, mark=Py_ssize_t, point=int, digits=int)
    @cython.locals(mantissa="long long", scale=int, exponent=int, sign=double)
    cpdef double value(self, bytes text, Py_ssize_t p, Py_ssize_t end) except? -1
