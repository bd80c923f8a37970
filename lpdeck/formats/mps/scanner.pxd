cimport cython
from lpdeck.formats.mps.line cimport MpsLine
from lpdeck.formats.mps.model cimport MpsModel

cdef int COLUMNS, BOUNDS, NAME, SECOND_VALUE

@cython.final
cdef class MpsScanner:
    cdef MpsModel model
    cdef MpsLine line
    cdef Py_ssize_t position
    cdef bint may_be_fixed, may_be_free, aligned, spaced
    @cython.locals(continuous=bint)
    cpdef bint scan(self) except -1
    cdef bint admit_column(self) noexcept
    cdef bint interpret(self) except -1
    cdef bint commit_to_fixed(self) except -1
    cdef bint fits_columns(self) except -1
    cdef bint fits_words(self) except -1
