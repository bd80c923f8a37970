"""Reductions that shrink a problem, each with its undo."""
