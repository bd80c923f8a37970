cimport cython
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints

@cython.final
cdef class CandidateList:
    cdef Arena arena
    cdef int size, target, scans
    cdef Py_ssize_t count
    cdef bint valid
    cdef double cutoff
    cdef doubles merit
    cdef ints listed, members
    cdef void invalidate(self) noexcept
    @cython.locals(joins=int)
    cdef void changed(self, ints indices, int count) noexcept
    cdef void set(self, int i, double merit) noexcept
    cdef int best(self) noexcept
    cdef int scan(self) noexcept
    @cython.locals(stays=int)
    cdef int best_member(self) noexcept
    @cython.locals(first=double, second=double, count=Py_ssize_t, ties=Py_ssize_t)
    cdef void rebuild(self) noexcept

@cython.final
cdef class Heap:
    cdef Arena arena
    cdef doubles key
    cdef ints item
    cdef int count
    cdef void heapify(self, int count) noexcept
    cdef int pop(self) noexcept
    @cython.locals(child=Py_ssize_t)
    cdef void sift_down(self, int i, double key, int item) noexcept
