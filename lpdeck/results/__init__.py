"""Answers out: the 1976 layout, tables and JSON."""
