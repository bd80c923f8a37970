"""Arenas, scratch files and native code."""
