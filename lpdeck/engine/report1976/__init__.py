"""The pivots of the 1976 program."""
