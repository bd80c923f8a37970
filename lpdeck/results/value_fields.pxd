cimport cython

cdef Py_ssize_t WIDTH, PER_LINE
cdef double QUICK_LIMIT, TIE_MARGIN

@cython.locals(count=Py_ssize_t, text=bytearray, end=Py_ssize_t, k=Py_ssize_t,
               value=double, units=long, overflowed=bint)
cpdef tuple format_values(list numbers, bint fortran)

@cython.locals(size=double, scaled=double, units=long)
cdef long _units(double value) except -2

@cython.locals(point=Py_ssize_t)
cdef int _put(bytearray text, Py_ssize_t end, long units, bint negative) except -1

cdef int _put_zero(bytearray text, Py_ssize_t end) except -1
