"""MPS files, fixed and free: a compiled scanner under a reader, and a writer."""

from lpdeck.formats.mps.reader import read_mps

__all__ = ["read_mps"]
