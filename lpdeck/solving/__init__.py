"""`solve`: the one sequence of steps from a Problem to a proved Solution."""
