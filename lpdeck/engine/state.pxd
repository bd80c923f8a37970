cimport cython
from libc.math cimport fabs as abs
from lpdeck.memory cimport native
from lpdeck.memory.native cimport Arena, doubles, ints, words
from lpdeck.engine.inverse.entries cimport Pivots
from lpdeck.engine.inverse.product_form cimport Inverse
from lpdeck.engine.meter cimport Meter
from lpdeck.engine.model cimport Model
from lpdeck.engine.pivot_row cimport PivotRow
from lpdeck.engine.vector cimport Vector

cdef double FRESH_PIVOT, INFINITY, LU_THRESHOLD, MAGNIFIED, PIVOT_MISMATCH
cdef double STRICT_LU_THRESHOLD, WORN_PIVOT
cdef int AT_UPPER, BASIC

@cython.final
cdef class State:
    cdef Model model
    cdef Meter meter
    cdef int m, total, free_count
    cdef double primal_tolerance, dual_tolerance, lu_threshold, refreshed_at
    cdef long long seed
    cdef doubles cost, lower, upper, value, side, reduced_cost, ray
    cdef doubles basic_value, basic_lower, basic_upper, row_weight, dual, spare
    cdef ints basic, head, spare_head
    cdef Inverse inverse
    cdef PivotRow row
    cdef Vector column, inverse_row, whole
    cdef double random(self) noexcept
    cdef void start_from(self, ints status)
    cdef void reset_row_weights(self) noexcept
    cdef void restore_costs(self) noexcept
    cdef void restore_bounds(self) noexcept
    cdef void apply_bounds(self) noexcept
    cdef void place(self, int j, bint at_upper) noexcept
    cdef bint is_free(self, int j) noexcept
    cdef void flip(self, int j) noexcept
    cdef void load_column(self, int entering)
    cdef double least_pivot(self) noexcept
    cdef bint pivots_agree(self, double by_row, double by_column) noexcept
    cdef void exchange(self, int position, int entering, double step, bint leaves_at_upper)
    cdef bint invert(self) except -1
    cdef doubles renumbered(self, doubles old) noexcept
    cdef void repair(self) noexcept
    cdef void refresh_values(self)
    cdef void refine_values(self)
    cdef void correct_values(self, double magnified)
    cdef void refresh_duals(self, bint refined) noexcept
    cdef void correct_duals(self, double magnified) noexcept
    cdef void turn_downhill(self, int j) noexcept
    cdef double primal_infeasibility(self) noexcept
    cdef double dual_infeasibility(self) noexcept
    cdef double objective(self) noexcept
    cdef void report(self, str method, int phase)
    cdef void trace(
        self, str method, int phase, int entering, int leaving, int position, list flipped,
        double step
    )
