cimport cython

from lpdeck.formats.deck.card cimport Card
from lpdeck.formats.deck.fixed cimport FixedFields
from lpdeck.formats.deck.free cimport FreeFields
from lpdeck.formats.deck.layout cimport Layout, Layouts
from lpdeck.formats.deck.number cimport chars
from lpdeck.formats.deck.builder cimport ProblemBuilder
from lpdeck.formats.deck.triplets cimport Triplets
from lpdeck.formats.deck.values cimport ValueChecker

cdef long HEADER, VARIABLES, ROWS, MATRIX, TRIPLETS, DONE, SEQUENCE_START, MAX_SIZE
cdef long long UNCOUNTED
cdef double MAX_HEADER_EPS

@cython.final
cdef class Scanner:
    cdef object buffer, mode, labels
    cdef readonly bytes title_comment
    cdef readonly Layouts layouts
    cdef Layout layout
    cdef Card card
    cdef FixedFields fixed
    cdef FreeFields cells
    cdef ProblemBuilder builder
    cdef ValueChecker values
    cdef Triplets triplets
    cdef dict repeated
    cdef readonly bint has_triplets, trial
    cdef bint has_short_card
    cdef long block_index, offset, per_card, indent
    cdef bint is_plain, free, free_header, wrapped, realigned, tab_cells, drop_all, drop_second, blank_due
    cdef long long due, reads, first_card, blank_cards, blank_tail
    cdef double eps

    cdef (long long, long long) _matrix_reads(self, long long rows, long long columns) noexcept
    @cython.locals(count=long, at_end=bint)
    cpdef object scan(self, start, mode, str name, long long last_card, bint past_errors)
    cdef inline int _advance(self, long count) except -1
    cdef int _next_read(self) except -1
    cdef int _begin(self, mode) except -1
    @cython.locals(is_special=bint)
    cdef int _set_mode(self, mode) except -1
    cdef object _result(self, mode, str name)
    cdef int _move_to(self, position) except -1
    cdef object _position(self)
    cdef inline bint _take(self) except -1
    cdef bint _next_block(self) except -1
    @cython.locals(blank=bint)
    cdef inline bint _drops(self) except -1
    cdef bint _special_card(self, long count) except -1
    @cython.locals(is_named=bint)
    cdef int _take_labels(self) except -1
    @cython.locals(triplets=Triplets, _=long)
    cdef int _triplet_card(self, long count) except -1
    @cython.locals(fatal=cython.longlong, card_offset=long)
    cdef inline int _body_card(self, long count) except -1
    @cython.locals(by_columns=bint)
    cdef int _check_ending(self, long k) except -1
    @cython.locals(free=bint, text=chars)
    cdef bint _header_card(self) except -1
    @cython.locals(count=long, k=long, item=long, value=double)
    cdef void _read_header(self, bint free) except *
    cdef bint _is_header(self, bint free) except -1
    @cython.locals(count=long, due=long, fatal=long, _=long)
    cdef void _wrapped_card(self) except *
    @cython.locals(text=chars, free=bint, aligned=bint, fixed=bint, usual=bint, style=int,
                   free_eps=double)
    cdef str _header_likeness(self, bint expect_fixed)
    @cython.locals(first=long, second=long)
    cdef bint _is_aligned(self) noexcept
    @cython.locals(block=long, offset=long, ordinal=cython.longlong, passed=cython.longlong,
                   filled=cython.longlong, counted=cython.longlong, exhausted=bint)
    cpdef tuple seek_header(self, start, bint expect_fixed, long long due, long long last_card)
