cimport cython
from lpdeck.engine.meter cimport Meter

cdef double WORK_RATIO

@cython.final
cdef class Rational:
    cdef object problem, simplex
    cdef Meter meter
    cdef double left, objective
    cdef int phase
