"""A basis near the optimum, from a first-order estimate, for when pivoting is slow."""
