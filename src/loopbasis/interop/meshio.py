"""meshio's meshes, which Gmsh files are read into as well."""

from loopbasis.io.gmsh import from_meshio as convert

__all__ = ["convert"]
