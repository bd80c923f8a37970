"""The verifier and exact arithmetic. Nothing here imports the engine."""
