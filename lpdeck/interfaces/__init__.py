"""The calling conventions of others: Python files, the 1976 subroutines, and SciPy."""
