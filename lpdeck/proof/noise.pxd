cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.proof.written cimport Written

cdef double MEANT, NOISE_GAP, NOISE_OF_LONG, NOISE_OF_SHORT

@cython.locals(tiny=bint)
cpdef bint has_tiny_numbers(Written written) noexcept

@cython.final
cdef class Noise:
    cdef Written written
    cdef doubles usual
    cdef readonly int count
    cdef readonly double largest
    cdef void meet(self, int column, int row, double size, int turn) noexcept
    cdef bint is_noise(self, double value, int column, int row) noexcept
    cpdef copy_rest(self, cost, start, index, value)
