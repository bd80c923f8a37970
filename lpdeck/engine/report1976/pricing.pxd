cimport cython
from lpdeck.memory cimport native
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.model cimport Model

@cython.final
cdef class RowPricing:
    cdef Model model
    cdef doubles reduced_cost, cost, entry
    cdef ints start, column
    cdef void load(self, doubles scale, doubles row_factor) noexcept
    cdef void price(self, doubles prices) noexcept
