cimport cython
from lpdeck.memory.native cimport ints
from lpdeck.engine cimport answer as codes
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.model cimport Model
from lpdeck.presolve cimport (
    doubleton, duplicate_column, duplicate_row, fixed_column, forcing_column, forcing_row,
    free_column, rules, singleton_row, slack_column, tight_row,
)
from lpdeck.presolve.postsolve_stack cimport PostsolveStack, Values
from lpdeck.presolve.working_lp cimport WorkingLP

cdef double INFINITY
cdef int AT_ZERO, BASIC, INFEASIBLE, UNBOUNDED

@cython.final
cdef class PresolvedLP:
    cdef readonly Model model
    cdef Model original
    cdef PostsolveStack stack
    cdef ints row_of, column_of
    cdef void compress(self, WorkingLP lp)
    cpdef Answer postsolve(self, Answer reduced)
    @cython.locals(free=bint)
    cdef Values expand(self, Answer reduced)
    cdef Values expand_farkas(self, Answer reduced)
    cdef Values undo(self, Values values, bint homogeneous)
