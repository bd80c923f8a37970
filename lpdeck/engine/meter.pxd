cimport cython

cdef bint COMPILED
cdef double INFINITY

@cython.final
cdef class Meter:
    cdef readonly object watch
    cdef public object method
    cdef readonly long long iterations
    cdef long long limit
    cdef readonly double work, began, ceiling
    cdef double interval, next_check
    cdef readonly bint logging, tracing, report_due
    cpdef restart(self, watch, max_iterations, method)
    cpdef set_ceiling(self, double ceiling)
    cpdef void spend(self, double work)
    cpdef void begin_iteration(self)
    cpdef void report(self, str method, int phase, double objective, double infeasibility)
