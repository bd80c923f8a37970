cimport cython
from lpdeck.memory.native cimport Arena, doubles

cdef double inf, nan
cdef int PLUS, MINUS, POINT, ZERO, NINE, LOWER_CASE, LETTER_D, LETTER_E, EXACT_DIGITS, EXACT_POWER
cdef Arena ARENA
cdef doubles POWERS

@cython.locals(mantissa="long long", scale=int, exponent=int)
cdef double value(bytes text, Py_ssize_t p, Py_ssize_t end) except? -1
