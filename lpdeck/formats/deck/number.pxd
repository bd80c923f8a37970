cimport cython

from lpdeck.memory.native cimport Arena, doubles

ctypedef const unsigned char* chars

cdef long EXACT_DIGITS, EXACT_POWER, HUGE_EXPONENT

@cython.final
cdef class Number:
    cdef Arena arena
    cdef doubles powers
    cdef readonly double value
    cdef long long points
    cdef int mark
    cdef long begin, end, exponent
    cdef bint has_exponent, lettered, inner_blank, out_of_range

    @cython.locals(p=long, point=long, digits=cython.ulonglong, negative=bint, value=double)
    cdef bint plain(self, chars text, long first, long last) noexcept

    @cython.locals(p=long, c=int, start=long, digits=cython.longlong, count=long, fraction=long,
                   power=long, punched=bint)
    cpdef bint read(self, chars text, long first, long last, long padding, long decimals,
                    long scale, bint zeros) except -1

    @cython.locals(exponent=long, negative=bint)
    cdef bint _read_exponent(self, chars text, long p, long last, long padding, bint zeros) noexcept

cdef double _rounded(bytes mantissa, long power, bint zeros) except? -1
