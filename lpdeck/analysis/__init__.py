"""What follows from an answer: ranges, conflicts and sweeps."""
