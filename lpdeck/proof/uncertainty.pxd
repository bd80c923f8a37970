from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles
from lpdeck.proof.original_lp cimport DoubleDouble, OriginalLP

cpdef of_rows(OriginalLP w, DoubleDouble x, bint ray)
cdef double of_bound(OriginalLP w, int j, double value) noexcept
cpdef of_columns(OriginalLP w, DoubleDouble y, bint farkas)
