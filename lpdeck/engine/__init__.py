"""The simplex methods and the basis inverse they share. No text."""
