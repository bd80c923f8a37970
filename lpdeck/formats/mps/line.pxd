cimport cython
from lpdeck.formats.common cimport numerals
from lpdeck.memory.native cimport Arena, ints

cdef int ROWS, BOUNDS, TYPE, OWNER, NAME, VALUE, SECOND_NAME, SECOND_VALUE, FIELDS
cdef int CARD_WIDTH, SEQUENCE_COLUMN, MAX_WORDS
cdef int NEWLINE, BLANK, DOLLAR, STAR, LOWER_CASE

@cython.final
cdef class MpsLine:
    cdef Arena arena
    cdef bytes text
    cdef int first, last, words
    cdef bint spaced
    cdef ints word_start, word_end, word_left, word_right, start, end, field_at
    cdef Py_ssize_t split(self, Py_ssize_t p) except -1
    cdef bint is_comment(self) except -1
    cdef bint drop_remark(self) except -1
    cdef bint has(self, int field) noexcept
    cdef void clear(self) noexcept
    cdef bint by_column(self, int section) noexcept
    cdef bint has_required_fields(self, int section) noexcept
    cdef bint by_word(self, int section, bint named) noexcept
    cdef int code(self) except -1
    cdef double number(self, int field) except? -1
    cdef str word(self, int field)
    cpdef str whole(self)
    cdef str between(self, Py_ssize_t start, Py_ssize_t end)
