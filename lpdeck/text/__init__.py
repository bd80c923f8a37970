"""Bytes, encodings, compression, atomic files, messages, and numbers as text."""
