cimport cython

from lpdeck.formats.deck.card cimport Card
from lpdeck.formats.deck.store cimport Store

@cython.final
cdef class Values:
    cdef Card card
    cdef Store store
    cdef double code, cost, low
    cdef long place
    cdef bint has_gap

    @cython.locals(k=long, role=long, value=double)
    cdef int variables(self, long count, long place, bint readable) except -1
    @cython.locals(value=double)
    cdef int _check_bound(self, long k, long count, bint upper) except -1
    @cython.locals(k=long)
    cdef int rows(self, long count, long place) except -1
    @cython.locals(k=long)
    cdef int coefficients(self, long count) except -1
