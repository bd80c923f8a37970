"""The dual simplex method."""
