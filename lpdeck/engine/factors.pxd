cimport cython
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.inverse.product_form cimport Inverse
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.engine.scaling cimport Scaling
from lpdeck.engine.vector cimport Vector

cdef double LU_THRESHOLD
cdef int BASIC

@cython.final
cdef class BasisFactors:
    cdef Arena arena
    cdef Inverse inverse
    cdef Vector vector
    cdef int size, rows_added
    cdef ints row, column, row_position, column_position
    cdef doubles row_scale, column_scale
    cdef void add_row(self, int i, int position, double scale) noexcept
    cdef void add_column(self, int j, int position, double scale) noexcept
    @cython.locals(source=ints, target=ints)
    cdef void solve(self, doubles values, bint transposed)

@cython.locals(size=int, end=int)
cpdef BasisFactors kernel_factors(Answer answer, Meter meter)
