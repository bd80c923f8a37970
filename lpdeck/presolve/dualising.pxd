cimport cython
from libc.math cimport fabs as abs
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.model cimport Model

cdef double INFINITY, LONG_ROW, SHORT_ROW, TALL
cdef int AT_LOWER, AT_UPPER, BASIC

@cython.locals(count=int)
cpdef int dual_rows(Model model) noexcept
cpdef bint is_tall(Model model) noexcept
@cython.locals(others=int)
cpdef bint is_covering_or_packing(Model model) noexcept
cdef bint is_boxed(Model model, int j) noexcept
cdef double base_bound(Model model, int j) noexcept

@cython.final
cdef class Dualised:
    cdef Model original
    cdef readonly Model model
    cdef void transpose(self)
    cdef void add_vectors(self)
    @cython.locals(below=bint)
    cdef double min_reduced_cost(self, int j) noexcept
    cdef double max_reduced_cost(self, int j) noexcept
    @cython.locals(nonbasic=bint)
    cpdef Answer complementary_basis(self, Answer dual)
