from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles
from lpdeck.proof.written cimport Extended, Written

cpdef of_rows(Written w, Extended x, bint ray)
cdef double of_bound(Written w, int j, double value) noexcept
cpdef of_columns(Written w, Extended y, bint farkas)
