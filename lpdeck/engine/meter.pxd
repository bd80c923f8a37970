cimport cython

cdef bint COMPILED

@cython.final
cdef class Meter:
    cdef readonly object watch
    cdef readonly long long iterations
    cdef long long limit
    cdef readonly double work
    cdef double interval, next_look
    cdef bint logging, tracing, report_due
    cdef void spend(self, double work)
    cdef void begin_iteration(self)
    cdef void report(self, str method, int phase, double objective, double infeasibility)
