"""The simplex methods, and the basis inverse that they share. Nothing here reads or prints."""
