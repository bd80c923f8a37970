cimport cython

from lpdeck.formats.deck.number cimport Number, chars
from lpdeck.memory.native cimport Arena, doubles, ints

cdef long HEADER, VARIABLES, ROWS, MATRIX, TRIPLETS, SEQUENCE_START, SEQUENCE_END, MAX_PER_KIND

@cython.final
cdef class Card:
    cdef Arena arena
    cdef Number number
    cdef doubles values
    cdef ints first, last
    cdef bytes block, expanded
    cdef chars text
    cdef long indent, margin, start, end, opening, section, reads
    cdef long long rows, columns, item, ordinal, fatal, misaligned, serial, series, exponents
    cdef bint lettered_comments, blank, comment, quiet, sequenced, rising, by_rows, unbroken
    cdef list findings
    cdef dict counts

    cdef int clear(self) except -1
    @cython.locals(text=chars, p=long)
    cdef long take(self, long offset) except -1
    @cython.locals(p=long, column=long)
    cdef int _undo_indent(self) noexcept
    cdef bint opens_with_number(self) noexcept
    @cython.locals(word=bytes)
    cdef bint may_be_title(self) except -1
    cdef bint is_empty(self) noexcept
    cdef bint is_code(self, long k) noexcept
    cdef bint is_count(self, long k) noexcept
    cdef long largest_index(self, long k) noexcept
    cdef bint is_faulty(self, long k) except -1
    cdef bint ends_in_group(self, long count, long size) noexcept
    @cython.locals(border=long)
    cdef bint has_sequence_field(self) noexcept
    @cython.locals(p=long, last=long)
    cdef bint is_blank(self, long k) noexcept
    cdef int forget(self, str kind) except -1
    @cython.locals(line=bytes, shift=long)
    cdef void realign(self, list ends) except *
    cdef int expand_tabs(self) except -1
    cdef int replace(self, bytes line) except -1
    @cython.locals(p=long, last=long)
    cdef bint is_ascii(self, long width) noexcept
    @cython.locals(text=chars, p=long, c=cython.uchar, following=cython.uchar, rest=bytes)
    cdef bint _is_comment(self) except -1
    @cython.locals(section=long, item=cython.longlong, column=cython.longlong, length=long)
    cdef void flag(self, str kind, long k, long first, long last, double one, double other) except *
    cdef bint _has_indices(self, long k) noexcept
    cdef int flag_field(self, str kind, long k, double other) except -1
    cdef void count_exponent(self, long k) except *
    @cython.locals(text=chars, first=long, last=long, p=long, serial=cython.longlong,
                   series=cython.longlong, ceiling=cython.longlong, wrapped=bint)
    cdef void check_sequence(self) except *
