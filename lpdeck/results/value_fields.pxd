cimport cython

cdef Py_ssize_t WIDTH, PER_LINE
cdef unsigned char NEWLINE, MINUS, POINT, ZERO
cdef double QUICK_LIMIT, TIE_MARGIN

cpdef tuple format_values(list numbers, bint fortran)
@cython.locals(units=long)
cdef long _units(double value) except -2
cdef int _put(bytearray text, Py_ssize_t end, long units, bint negative) except -1
