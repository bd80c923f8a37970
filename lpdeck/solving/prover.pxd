cimport cython
from lpdeck.proof.verify cimport Verifier
from lpdeck.proof.original_lp cimport OriginalLP
from lpdeck.solving.refinement cimport Refiner

cdef int INFEASIBLE, OPTIMAL, UNBOUNDED

@cython.final
cdef class Prover:
    cdef readonly Verifier verifier
    cdef readonly object fault
    @cython.locals(iopt=int)
    cpdef prove(self, Refiner refiner)
