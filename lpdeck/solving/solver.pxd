cimport cython
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model, model_of
from lpdeck.engine.report1976.rule cimport ReportRule
from lpdeck.memory.native cimport Arena
from lpdeck.proof.original_lp cimport OriginalLP
from lpdeck.solving.prover cimport Prover
from lpdeck.solving.refinement cimport Refiner

cdef double CANCELLATION, FAR_ROW_BOUND
cdef int ROUNDS

@cython.final
cdef class Search:
    cdef readonly object problem
    cdef public object settings, method
    cdef readonly Meter meter
    cdef readonly Model model
    cdef readonly OriginalLP written
    cdef readonly Prover prover
    cdef readonly list tried
    cdef readonly Answer old
    cdef readonly bint cycled
    cdef object magnifier
    cdef int carried
    cpdef run(self, basis)
    @cython.locals(last=Refiner)
    cpdef bint is_plain(self)
    cpdef Answer as_in_1976(self)
    cdef Answer _first_answer(self, basis)
