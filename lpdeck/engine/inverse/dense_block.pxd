cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints
from lpdeck.engine.inverse.pivots cimport Pivots, Triplets
from lpdeck.engine.vector cimport Vector

cdef double COLUMN_WORK, ENTRY_WORK, TINY

@cython.final
cdef class DenseBlock:
    cdef Arena arena
    cdef Py_ssize_t first, size, capacity
    cdef doubles entry
    cdef ints border
    @cython.locals(filled=bint)
    cdef void extract(self, Pivots pivots)
    cdef Py_ssize_t best_size(self, Pivots pivots) noexcept
    cdef void absorb(self, Triplets entries) noexcept
    cdef double solve(self, Vector vector, bint ascending, bint transposed) noexcept
