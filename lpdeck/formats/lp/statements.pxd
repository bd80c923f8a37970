cimport cython
from libc.math cimport fabs as abs
from lpdeck.formats.lp.model cimport LpModel
from lpdeck.formats.lp.tokens cimport Tokenizer

cdef double inf, nan, INFINITE, INFINITE_TO_ALL
cdef int NOTHING, NAME, NUMBER, SIGN, RELATION, COLON, TIMES, LESS, GREATER, EQUAL, MINUS
cdef int MAXIMIZE, MINIMIZE, BOUNDS, SEMI, FREE, INFINITY, NOT_A_NUMBER, MAX_TERMS

@cython.final
cdef class StatementParser:
    cdef Tokenizer tokens
    cdef LpModel model
    cdef object messages
    cdef double lower, upper
    cdef str label(self)
    cdef bint at_variable(self, bint within_term) except -1
    cdef int find(self) except -2
    cdef int add_column(self) except -1
    cdef double sign(self) except 0
    @cython.locals(more=bint, numbered=bint)
    cdef double expression(self) except? -1
    cdef double coefficient(self) except? -1
    cdef bint term(self, double value, bint repeated) except -1
    cdef void require_finite(self, double value)
    cdef bint is_limit(self, int count) noexcept
    cdef int after_limit(self) noexcept
    @cython.locals(value=double)
    cdef void limit(self, int relation)
    cdef int left_limit(self) except -1
    cdef void right_limit(self, int left, str wanted)
    cdef void row(self)
    cpdef int declared(self) except -1
    cdef void bound(self)

cdef int mirrored(int relation) noexcept
