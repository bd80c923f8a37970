from libc.math cimport fabs as abs
from lpdeck.presolve.workspace cimport Workspace

cdef double INFINITY

cdef bint reduce(Workspace space, int j) noexcept
