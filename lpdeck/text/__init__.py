"""Bytes, encodings, packing, atomic files, messages, and numbers as text."""
