cimport cython

from lpdeck.formats.deck.builder cimport ProblemBuilder
from lpdeck.formats.deck.card cimport Card
from lpdeck.memory.native cimport Arena, doubles, ints

cdef long FIRST_CAPACITY, MOST_REPEATS, MAX_COUNT

@cython.final
cdef class Triplets:
    cdef Card card
    cdef Arena arena
    cdef dict repeated
    cdef bint ended
    cdef long count, capacity, row, column
    cdef ints latest, earlier, columns
    cdef doubles values

    @cython.locals(k=long, role=long, value=double)
    cdef int take(self, long count) except -1
    cdef long _index(self, long k) except -1
    cdef int _add(self, long k) except -1
    @cython.locals(seen=ints, row=long, p=long, column=long)
    cdef dict pass_to(self, ProblemBuilder builder)
