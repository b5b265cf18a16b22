"""The algorithms of Borradaile, Chambers, Fox and Nayyeri. docs/paper.md maps the paper to them."""

from loopbasis.paper.mssp.queries import MultipleSourceShortestPaths, face_distances

__all__ = ["MultipleSourceShortestPaths", "face_distances"]
