"""The solver behind the calling conventions of others: the 1976 subroutines, and SciPy."""
