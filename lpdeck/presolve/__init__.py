"""Presolve: a file for each reduction, whose `reduce` applies it and whose `undo` postsolves it."""
