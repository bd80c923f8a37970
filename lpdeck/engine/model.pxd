cimport cython
from lpdeck.memory.native cimport Arena, doubles, ints

@cython.final
cdef class Model:
    cdef readonly Arena arena
    cdef readonly int m, n
    cdef ints start, index
    cdef doubles value, cost, lower, upper
    cdef readonly double sense, offset
    cdef public double negligible
    cdef void allocate_matrix(self, Py_ssize_t nonzeros)
    cdef void load(self, problem)
    cpdef int nonzeros(self)
    cpdef int crossed(self)
    cdef double dot(self, int j, doubles y) noexcept

cpdef Model model_of(problem, Arena arena)
