cimport cython

from lpdeck.formats.deck.card cimport Card
from lpdeck.formats.deck.builder cimport ProblemBuilder
from lpdeck.memory.native cimport doubles

@cython.final
cdef class ValueChecker:
    cdef Card card
    cdef ProblemBuilder builder
    cdef double code, cost, low
    cdef long card_offset
    cdef bint has_blank

    @cython.locals(k=long, role=long, value=double)
    cdef int variables(self, long count, long card_offset, bint readable) except -1
    @cython.locals(value=double)
    cdef int _check_bound(self, long k, long count, bint upper) except -1
    @cython.locals(k=long)
    cdef int rows(self, long count, long card_offset) except -1
    @cython.locals(k=long, unbroken=bint, item=cython.longlong, values=doubles)
    cdef int coefficients(self, long count) except -1
