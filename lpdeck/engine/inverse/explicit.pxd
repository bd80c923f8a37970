cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles
from lpdeck.engine.report1976.pricing cimport RowPricing
from lpdeck.engine.vector cimport Vector

cdef double MAX_INTEGER
cdef int MAX_SIZE

@cython.final
cdef class ExplicitInverse:
    cdef Arena arena
    cdef int size
    cdef readonly bint exact, exact_costs
    cdef double largest_cost, longest_column, largest_entry, largest_eta
    cdef doubles entry, sums
    cdef void begin(self, RowPricing matrix)
    cdef void check_growth(self) noexcept
    cdef void ftran(self, Vector vector) noexcept
    cdef void btran(self, Vector vector) noexcept
    cdef void store_result(self, Vector vector) noexcept
    cdef void update(self, Vector column, int position) noexcept
