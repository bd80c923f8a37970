"""Files in CPLEX LP format: a reader and a writer."""

from lpdeck.formats.lp.reader import read_lp

__all__ = ["read_lp"]
