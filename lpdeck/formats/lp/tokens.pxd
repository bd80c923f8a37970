cimport cython

from lpdeck.formats.common.numerals cimport Numerals
from lpdeck.memory.native cimport Arena, ints

cdef int NOTHING, NAME, NUMBER, SIGN, RELATION, COLON, TIMES, OTHER, GREATER, EQUAL
cdef int ROWS, UNREAD, FREE, RING
cdef int NEWLINE, BACKSLASH, POINT, MINUS, OPENING, CLOSING, LETTER_E, LOWER_CASE
cdef int BLANK, STOP, DIGIT, OPERATOR, BRACKET, UNRESERVED, INITIAL
cdef set OPENERS
cdef dict RESERVED

@cython.final
cdef class Tokens:
    cdef readonly object page
    cdef Numerals numerals
    cdef Arena arena
    cdef ints traits, kind_of, kinds, meanings, start, end
    cdef bytes text
    cdef readonly int number, kind, meaning
    cdef int at
    cdef Py_ssize_t first, position
    cdef readonly bint opens_line
    cdef bint begun
    cpdef void take(self)
    cpdef int ahead(self, int count) noexcept
    cdef int meaning_ahead(self, int count) noexcept
    @cython.locals(p=Py_ssize_t, slot=int)
    cdef void next_line(self)
    cdef void look_ahead(self)
    @cython.locals(p=Py_ssize_t, byte=int, kind=int)
    cdef void scan(self, int slot)
    cdef Py_ssize_t past_digits(self, Py_ssize_t p) except -1
    @cython.locals(exponent=Py_ssize_t)
    cdef Py_ssize_t past_number(self, Py_ssize_t p) except -1
    @cython.locals(p=Py_ssize_t, last=Py_ssize_t, traits=int)
    cdef Py_ssize_t past_name(self, int slot, Py_ssize_t first) except -1
    cdef bint is_odd_name(self) except -1
    @cython.locals(p=Py_ssize_t)
    cdef Py_ssize_t odd_end(self) except -1
    cdef bint is_odd_label(self) except -1
    cdef void widen(self)
    @cython.locals(section=int, following=int)
    cpdef int keyword(self) except -1
    @cython.locals(p=int)
    cdef bint is_phrase(self) except -1
    cdef bint is_indented(self) except -1
    cdef double value(self) except? -1
    cpdef str word(self)
    cdef str rest(self, Py_ssize_t p)
