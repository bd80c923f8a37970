cimport cython
from lpdeck.memory.native cimport Arena, ints

cdef long long BITS, SEED
cdef unsigned char NEWLINE

@cython.final
cdef class NameTable:
    cdef Arena arena
    cdef bytearray pool
    cdef readonly int count
    cdef Py_ssize_t capacity
    cdef ints offset, digest, slot
    cpdef int find(self, bytes text, Py_ssize_t start, Py_ssize_t end) except -2
    @cython.locals(first=Py_ssize_t)
    cdef bint matches(self, int k, bytes text, Py_ssize_t start, Py_ssize_t end) except -1
    cpdef int add(self, bytes text, Py_ssize_t start, Py_ssize_t end) except -1
    cdef void insert(self, int k) noexcept
    cdef void grow(self)
    cdef void rehash(self) noexcept

@cython.locals(digest="long long")
cdef int digest_of(bytes text, Py_ssize_t start, Py_ssize_t end) except -1
