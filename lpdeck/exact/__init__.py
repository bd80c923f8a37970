"""The simplex method in rational arithmetic. It imports nothing of the engine."""
