"""MPS files, fixed and free: a compiled scanner under a reader, and a writer."""
