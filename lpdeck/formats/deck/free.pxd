cimport cython

from lpdeck.formats.deck.card cimport Card
from lpdeck.formats.deck.number cimport Number, chars

cdef long HEADER, VARIABLES, MATRIX, SEQUENCE_START, SEQUENCE_END
cdef int END, EMPTY, NUMBER, WORD

@cython.final
cdef class FreeFields:
    cdef Card card
    cdef Number number
    cdef bint decimal_comma, tab_cells, mark_is_sure, open, empties, spaced, delimited
    cdef int mark
    cdef long at, first, last, filled, comma_first, comma_last
    cdef long long comma_item

    cdef int reset(self, bint decimal_comma, bint tab_cells) noexcept
    cdef int rewind(self) noexcept
    @cython.locals(k=long, kind=int)
    cdef void split(self, long count, long capacity) except *
    @cython.locals(gap=long, p=long)
    cdef bint _may_stop(self, long k, long count) noexcept
    cdef int store_next(self, long k) except -1
    @cython.locals(cells=long, count=long, numbers=long, kind=int, is_damaged=bint, _=long)
    cdef long count_values(self) except -1
    @cython.locals(k=long, kind=int, is_end=bint)
    cdef bint store_triplet(self) except -1
    cdef int store(self, int kind, long k) except -1
    @cython.locals(text=chars, p=long)
    cdef int _look_for_decimals(self, long k) noexcept
    cdef int _check_split_decimal(self) except -1
    cdef bint _is_whole(self, long k) noexcept
    cdef bint _looks_whole(self) noexcept
    @cython.locals(comma=long, grouped=bint)
    cdef void _check_mark(self, long k) except *
    @cython.locals(taken=long, first=long, last=long, zeros=bint, kind=int)
    cdef int finish(self, long count, long capacity) except -1
    cdef int _check_sequence(self) except -1
    @cython.locals(count=long, filled=long, kind=int)
    cdef long count_cells(self) except -1
    @cython.locals(text=chars, end=long, p=long, quoted=bint, follows_number=bint)
    cdef int cell(self) except -1
    cdef bint _read_cell(self) except -1
    @cython.locals(border=long)
    cdef long _data_end(self) noexcept
    @cython.locals(text=chars)
    cdef long _past_blanks(self, long p, long end) noexcept
    cdef bint _is_delimiter(self, unsigned char c) noexcept
