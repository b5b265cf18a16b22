"""Graphs embedded in surfaces, and meshes seen as such."""
