cimport cython

from lpdeck.formats.deck.card cimport Card
from lpdeck.formats.deck.layout cimport Layout
from lpdeck.formats.deck.number cimport Number, chars

cdef long HEADER, VARIABLES, ROWS, MATRIX, SEQUENCE_START, SEQUENCE_END, LARGEST_EXPONENT

@cython.final
cdef class FixedFields:
    cdef Card card
    cdef Number number
    cdef bint zero_counts, decimal_comma, by_commas, writes_zeros
    cdef bytes zeros
    cdef Layout zeros_layout
    cdef long long zeros_points

    @cython.locals(text=chars, zeros=chars, start=long, length=long, k=long, differs=cython.uchar)
    cdef bint repeats_zeros(self, Layout layout, long count) except -1
    @cython.locals(text=chars, start=long, end=long, first=long, last=long, k=long, examined=bint,
                   nonzero=bint)
    cdef void split(self, Layout layout, long count) except *
    @cython.locals(p=long)
    cdef int _separator(self, Layout layout, long k, long count) noexcept
    @cython.locals(tab=long, k=long)
    cdef void _split_at_tab_stops(self, Layout layout, long count) except *
    @cython.locals(first=long, padded=bint)
    cdef bint _has_decimal_comma(self, Layout layout, long k, long full) except -1
    @cython.locals(text=chars, p=long, full=long, k=long)
    cdef int _split_at_commas(self, Layout layout, long count) except -1
    @cython.locals(first=long, last=long, is_count=bint, zeros=bint, valid=bint, value=double,
                   has_blanks=bint, possible=bint)
    cdef void _field(self, Layout layout, long k, long padding) except *
    @cython.locals(touches=bint, goes_on=bint)
    cdef void _check_exponent(self, Layout layout, long k, bint padded) except *
    @cython.locals(lone=bint)
    cdef void _check_pushed_code(self, long k, long last) except *
    cdef int _check_across_fields(self, Layout layout, long k, long count) except -1
    @cython.locals(border=long, beyond=long)
    cdef bint _runs_on(self, Layout layout, long k) noexcept
    cdef bint _has_plain_point(self, long k) noexcept
    @cython.locals(text=chars, p=long, first=long, touching=bint, spare=bint, cut=bint)
    cdef void _check_rest(self, Layout layout, long count, long border) except *
    cdef bint _is_sequence(self, Layout layout, long count, long first, long last) noexcept
    cdef bint _may_belong(self, long count, long first) noexcept
    cdef bint _needs_last_field(self, long count) noexcept
    @cython.locals(last=long)
    cdef bint _could_fill_blank(self, long count, long first) noexcept
    @cython.locals(k=long)
    cdef bint _any_blank(self, long count) noexcept

@cython.locals(p=long)
cdef bint _is_zero(chars text, long first, long last) noexcept
@cython.locals(p=long, digits=bint)
cdef bint _is_numeric(chars text, long first, long last) noexcept
cdef bint _holds_point(chars text, long first, long last) noexcept
cdef bint _continues_number(chars text, long p) noexcept
