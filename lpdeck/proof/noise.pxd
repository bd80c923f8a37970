cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.proof.digits cimport Digits
from lpdeck.proof.original_lp cimport OriginalLP

cdef double INFINITY, MEANT, NOISE_GAP, NOISE_SHARE, NOISE_SIZE

cdef double level(double usual) noexcept
cpdef bint has_tiny_numbers(OriginalLP written) noexcept

@cython.final
cdef class Noise:
    cdef OriginalLP written
    cdef doubles usual
    cdef readonly int count
    cdef readonly double largest
    cdef void meet(self, int column, int row, double size, int turn) noexcept
    cdef bint shows_small_units(self, double bound, int row) noexcept
    @cython.locals(least=int)
    cdef bint looks_computed(self, double value) noexcept
    cdef bint is_noise(self, double value, int column, int row) noexcept
    cpdef copy_rest(self, cost, start, index, value)
