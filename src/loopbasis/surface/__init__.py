"""Meshes seen as surfaces."""
