cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.vector cimport Vector

cdef double TINY
cdef int SHORT_ETA

@cython.final
cdef class TriangularFactor:
    cdef Arena arena
    cdef int size, count, eta_count
    cdef Py_ssize_t capacity
    cdef bint ascending
    cdef ints start, listed, source, target
    cdef words occupied
    cdef doubles value
    @cython.locals(etas=Py_ssize_t)
    cdef void load(self, ints sources, ints targets, doubles values, Py_ssize_t count)
    @cython.locals(word=cython.ulonglong, pending=cython.ulonglong, w=long)
    cdef void solve_hypersparse(self, Vector vector) noexcept
    cdef void solve_dense(self, doubles x) noexcept
