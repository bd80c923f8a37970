"""Many problems, with results in input order: in this process, in a pool or on a cluster."""
