"""Compiled building blocks that the methods share. Importing any of them imports Numba."""
