cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles

cdef double SPLITTER

cdef double sum_error(double first, double second, double total) noexcept
cdef double product_error(double first, double second, double product) noexcept
cdef double product_tail(double a, double tail, double high, double low, double product) noexcept

@cython.final
cdef class Sum:
    cdef readonly double high, low, terms
    cpdef void begin(self, double high, double low) noexcept
    cpdef void add_product(self, double a, double tail, double high, double low) noexcept

@cython.final
cdef class DoubleDouble:
    cdef readonly Arena arena
    cdef int size
    cdef doubles high, low
    cdef void put(self, int k, double high, double low) noexcept
    cpdef void add(self, int k, double amount) noexcept
    cdef void add_product(self, int k, double a, double tail, double high, double low) noexcept
    cdef void normalise(self) noexcept
    cpdef rounded(self, double divisor=*)
