cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.proof cimport digits
from lpdeck.proof.digits cimport Digits

cdef double INFINITY
cdef int BINARY, DECIMAL, UNSEEN

cdef double sum_error(double first, double second, double total) noexcept

@cython.final
cdef class DoubleDouble:
    cdef Arena arena
    cdef int size
    cdef doubles high, low
    cdef void put(self, int k, double high, double low) noexcept
    cdef void add(self, int k, double amount) noexcept
    cpdef rounded(self, double factor)

@cython.final
cdef class OriginalLP:
    cdef readonly object problem
    cdef Arena arena
    cdef readonly Digits digits
    cdef int m, n
    cdef ints start, index, kind
    cdef doubles value, tail, cost, lower, upper, terms
    cdef readonly double sense
    cdef double constant, high, low, size
    cdef DoubleDouble activity
    cdef void load_bounds(self, int first, int count, lower, upper)
    cpdef DoubleDouble extended(self, values)
    cdef void place(self, DoubleDouble vector, int k, double value) noexcept
    cdef double excess(self, DoubleDouble vector, int k, double bound) noexcept
    cdef bint has_tails(self, int j) noexcept
    cdef void multiply(self, DoubleDouble x) noexcept
    cdef void begin_sum(self, double value) noexcept
    cdef void add_product(self, double a, double tail, double high, double low) noexcept
    cdef double price(self, int j, double cost, DoubleDouble y) noexcept
    cdef double quick_price(self, int j, double cost, DoubleDouble y) noexcept
    cpdef row_sizes(self)
    cpdef row_shares(self)
