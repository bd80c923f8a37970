cimport cython

@cython.final
cdef class Certificate:
    cdef public int iopt, worst_row
    cdef public object fault, objective, x, row_activity, duals, reduced_costs, farkas, ray, exact
    cdef public double margin, primal_infeasibility, dual_infeasibility, gap
