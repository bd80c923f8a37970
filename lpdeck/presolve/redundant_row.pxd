cimport cython
from lpdeck.presolve.workspace cimport Workspace

cdef double INFINITY

@cython.locals(above=bint, below=bint)
cdef bint reduce(Workspace space, int i) noexcept
