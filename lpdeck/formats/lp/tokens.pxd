cimport cython
from lpdeck.formats.common cimport numerals
from lpdeck.memory.native cimport Arena, ints

cdef int NOTHING, NAME, NUMBER, SIGN, RELATION, COLON, TIMES, OTHER, GREATER, EQUAL
cdef int ROWS, UNSUPPORTED, FREE, RING
cdef int NEWLINE, BACKSLASH, POINT, MINUS, OPENING, CLOSING, LETTER_E, LOWER_CASE
cdef int BLANK, STOP, DIGIT, OPERATOR, BRACKET, UNRESERVED, INITIAL
cdef set OPENERS
cdef dict RESERVED

@cython.final
cdef class Tokenizer:
    cdef readonly object source_text
    cdef Arena arena
    cdef ints traits, kind_of, kinds, meanings, start, end
    cdef bytes text
    cdef readonly int line_number, kind, meaning
    cdef int at
    cdef Py_ssize_t first, position
    cdef readonly bint opens_line
    cdef bint begun
    cpdef void advance(self)
    cpdef int peek(self, int count) noexcept
    cdef int peek_meaning(self, int count) noexcept
    cdef void next_line(self)
    cdef void look_ahead(self)
    @cython.locals(byte=int)
    cdef void scan(self, int slot)
    cdef Py_ssize_t past_digits(self, Py_ssize_t p) except -1
    cdef Py_ssize_t past_number(self, Py_ssize_t p) except -1
    @cython.locals(p=Py_ssize_t, last=Py_ssize_t, traits=int)
    cdef Py_ssize_t past_name(self, int slot, Py_ssize_t first) except -1
    cdef bint is_highs_name(self) except -1
    @cython.locals(p=Py_ssize_t)
    cdef Py_ssize_t highs_name_end(self) except -1
    cdef bint is_highs_label(self) except -1
    cdef void extend_to_name(self)
    cpdef int keyword(self) except -1
    cdef bint is_phrase(self) except -1
    cdef bint is_indented(self) except -1
    cdef double value(self) except? -1
    cpdef str word(self)
    cdef str rest(self, Py_ssize_t p)
