"""A crash basis for when pivoting is slow: PDHG finds a point, and crossover makes it a basis."""
