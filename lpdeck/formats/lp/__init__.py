"""Files in CPLEX LP format: a compiled reader, and a writer."""
