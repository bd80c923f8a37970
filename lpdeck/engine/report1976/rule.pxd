cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory.native cimport doubles, ints
from lpdeck.engine.answer cimport Answer
from lpdeck.engine.factors cimport BasisFactors
from lpdeck.engine.inverse.product_form cimport Inverse
from lpdeck.engine.inverse.explicit cimport ExplicitInverse
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.engine.report1976.pricing cimport RowPricing
from lpdeck.engine.vector cimport Vector

cdef double INFINITY
cdef int AT_LOWER, AT_UPPER, BASIC, INFEASIBLE, OPTIMAL, STOPPED, UNBOUNDED
cdef int FREE, MAX_ETA_ENTRIES, MAX_STEPS, POSITIVE, STEPS_PER_VARIABLE, UNIT, ZERO

@cython.final
cdef class ReportRule:
    cdef Model model
    cdef Meter meter
    cdef Inverse inverse
    cdef readonly ExplicitInverse explicit
    cdef RowPricing pricing
    cdef Vector prices, column
    cdef ints kind, basic_index, nonbasic, at_upper, checkpoint
    cdef doubles origin, scale, row_factor, beta, direction
    cdef double eps, step_sign, length
    cdef int phase, position, free_count
    cdef bint leaves_at_upper
    cdef readonly bint cycled
    cdef void reduce_to_types(self) noexcept
    cdef void fill_slot(self, int slot, int j, bint at_upper) noexcept
    cpdef Answer run(self)
    cdef double infeasibility(self, int position) noexcept
    cdef double total_infeasibility(self) noexcept
    @cython.locals(infeasible=bint)
    cdef void find_prices(self)
    cdef int choose_entering(self) noexcept
    cdef void ftran_column(self, int j)
    @cython.locals(minimum=double, upper=bint, degenerate=bint)
    cdef void choose_leaving(self, int first, int last) noexcept
    cdef void take_step(self, int slot)
    cdef bint has_cycled(self, int steps) noexcept
    cdef Answer answer(self, int iopt)
    cpdef BasisFactors factors(self)
    cdef double objective(self) noexcept
    cdef void report(self)
    cdef void trace(self, int slot, int entering, bint flips, double step)
